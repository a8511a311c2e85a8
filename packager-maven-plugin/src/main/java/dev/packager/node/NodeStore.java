package dev.packager.node;

import dev.packager.model.PackagerException;
import dev.packager.npm.registry.NpmAccess;
import dev.packager.store.AtomicFiles;
import dev.packager.store.FileNames;
import dev.packager.store.FolderLock;
import dev.packager.tool.Platform;
import dev.packager.tool.http.Http;
import dev.packager.tool.http.Limits;
import dev.packager.tool.http.ProxyVariables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Objects;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/**
 * Finds a Node.js: on the PATH, else in the shared cache, else at the mirror. A release appears in
 * the cache by one rename, so a killed build leaves none half there.
 */
record NodeStore(Path cache, String mirrorUrl, NpmAccess access) {
  /** Unpacked, Node.js has some 200 MB. */
  private static final long MOST_BYTES = 1L << 30;

  Node get(NodeVersion wanted) {
    Node node = Node.onPath(access.environment());
    return node != null && wanted.allows(node.version(), node.lts()) ? node : managed(wanted);
  }

  /** One of our own, whatever the PATH has. */
  Node managed(NodeVersion wanted) {
    Node cached = cached(wanted);
    if (cached != null) {
      return cached;
    }
    Http usual = access.http().get();
    if (usual.offline()) {
      throw NodeUnavailableException.offline(wanted + " must be downloaded");
    }
    Limits limits =
        new Limits(
            MOST_BYTES,
            usual.limits().connect(),
            usual.limits().read(),
            usual.limits().retries(),
            usual.limits().busyWait());
    NodeMirror mirror =
        new NodeMirror(
            mirrorUrl,
            platform(),
            new Http(new ProxyVariables(usual, access.environment()), limits, false, usual.log()));
    return FolderLock.holding(
        folder().resolve(".lock"),
        () -> Objects.requireNonNullElseGet(cached(wanted), () -> download(wanted, mirror)));
  }

  private Path folder() {
    return cache.resolve("node").resolve(platform());
  }

  private static String platform() {
    return NodeMirror.platform(Platform.current(), Platform.isMusl());
  }

  private @Nullable Node cached(NodeVersion wanted) {
    return FileNames.in(folder()).stream()
        .filter(
            name ->
                name.matches("\\d+\\.\\d+\\.\\d+")
                    && (wanted.spec().startsWith("lts/") || wanted.allows(name, "")))
        // What other projects have asked for does not take the place of the pinned release.
        .sorted(
            Comparator.comparing((String name) -> !name.equals(NodeMirror.PINNED))
                .thenComparing(NodeMirror.NEWEST_FIRST))
        .map(name -> Node.in(folder().resolve(name), access.environment()))
        .filter(node -> node != null && wanted.allows(node.version(), node.lts()))
        .findFirst()
        .orElse(null);
  }

  private Node download(NodeVersion wanted, NodeMirror mirror) {
    String first =
        wanted.isExact()
            ? wanted.spec()
            : !wanted.spec().equals("node")
                    && wanted.allows(NodeMirror.PINNED, NodeMirror.PINNED_LTS)
                ? NodeMirror.PINNED
                : null;
    Node node = first == null ? null : unpack(first, mirror);
    if (node == null && !wanted.isExact()) {
      SortedMap<String, String> releases = mirror.releases();
      releases.entrySet().removeIf(release -> !wanted.allows(release.getKey(), release.getValue()));
      if (!wanted.spec().equals("node")
          && releases.values().stream().anyMatch(lts -> !lts.isEmpty())) {
        releases.values().removeIf(String::isEmpty);
      }
      node = releases.isEmpty() ? null : unpack(releases.firstKey(), mirror);
    }
    if (node == null) {
      throw mirror.lacks(wanted);
    }
    return node;
  }

  private @Nullable Node unpack(String version, NodeMirror mirror) {
    Path release = folder().resolve(version);
    // Only the lock's holder works here, so whatever it finds is a killed build's.
    Path work = folder().resolve(".unpacking");
    try {
      AtomicFiles.deleteTree(work);
      try {
        Path staged = Files.createDirectories(work.resolve("release"));
        if (!mirror.fetch(version, work.resolve("download"), staged)) {
          return null;
        }
        if (Node.in(staged, access.environment()) == null) {
          throw new NodeUnavailableException(
              "Node.js " + version + " for " + mirror.platform() + " does not run on this machine",
              "The system may be too old for it, or "
                  + cache
                  + " may be mounted noexec. Choose another <nodeVersion> or <cacheDirectory>, or put a Node.js on the PATH.");
        }
        AtomicFiles.deleteTree(release);
        AtomicFiles.move(staged, release);
      } finally {
        AtomicFiles.deleteTree(work);
      }
    } catch (IOException e) {
      throw PackagerException.cannot("unpack Node.js into " + release, e);
    }
    return Node.in(release, access.environment());
  }
}
