package dev.packager.npm;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.model.Content;
import dev.packager.model.Json;
import dev.packager.model.Log;
import dev.packager.model.PackagerException;
import dev.packager.npm.disk.LockedLibraries;
import dev.packager.npm.lock.Lock;
import dev.packager.store.Sha256;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * What a bill of materials says of a library besides its name.
 *
 * @param integrity its archive's hash, as in a lock; or empty
 * @param license as its package.json names it; or empty
 */
public record LibraryFacts(String integrity, String license) {
  /**
   * A licence that the lock lacks is read from the library, which is fetched for that. One that is
   * for some platforms only is never read, so that every machine gives the same answer.
   */
  static Map<String, LibraryFacts> of(
      LibraryGraph graph, Installation installed, LockedLibraries locked, Log log) {
    List<Lock.Entry> entries =
        graph.nodes().values().stream()
            .map(LibraryGraph.Node::locked)
            .filter(Objects::nonNull)
            .toList();
    Map<String, String> hashes = locked.hashes(entries, log);
    Map<String, Path> folders = new HashMap<>();
    List<Lock.Entry> absent = new ArrayList<>();
    for (Lock.Entry entry : entries) {
      if (!entry.license().isEmpty() || entry.isNative() || entry.source() == Lock.Source.GIT) {
        continue;
      }
      Path folder =
          entry.source() == Lock.Source.FOLDER
              ? installed.root().resolve(entry.place())
              : installed.find(entry.name());
      if (folder == null
          || (entry.source() != Lock.Source.FOLDER
              && !entry.version().equals(manifestIn(folder).get("version")))) {
        folder = locked.folder(entry.unpatched());
        absent.add(entry);
      }
      folders.put(entry.id(), folder);
    }
    locked.fetch(absent, log);
    Map<String, LibraryFacts> facts = new HashMap<>();
    graph
        .nodes()
        .forEach(
            (key, node) -> {
              Path folder = node.locked() == null ? null : folders.get(node.locked().id());
              if (node.jar() != null) {
                facts.put(
                    key,
                    new LibraryFacts(
                        hash(node.jar().artifact().jar()),
                        Library.licenseIn(node.jar().manifest())));
              } else if (node.locked() != null) {
                facts.put(
                    key,
                    new LibraryFacts(
                        hashes.getOrDefault(key, ""),
                        folder == null
                            ? node.locked().license()
                            : Library.licenseIn(manifestIn(folder))));
              }
            });
    return facts;
  }

  private static Map<String, Object> manifestIn(Path folder) {
    try {
      return Json.asMap(
          Json.parse(
              new String(Files.readAllBytes(folder.resolve(PackageJson.NAME)), UTF_8)
                  .replace("\uFEFF", "")));
    } catch (IOException unreadable) {
      return Map.of();
    }
  }

  private static String hash(Path jar) {
    try {
      return "sha256-"
          + Base64.getEncoder().encodeToString(HexFormat.of().parseHex(Sha256.of(Content.of(jar))));
    } catch (IOException e) {
      throw PackagerException.cannot("read " + jar, e);
    }
  }
}
