package dev.packager.resolve;

import static java.util.Objects.requireNonNull;

import dev.packager.model.BrowserPackage;
import dev.packager.model.Content;
import dev.packager.model.Log;
import dev.packager.model.PackagerException;
import dev.packager.store.ContentCache;
import dev.packager.store.Sha256;
import dev.packager.tool.http.Downloads;
import dev.packager.tool.http.Http;
import dev.packager.tool.http.HttpFailure;
import dev.packager.tool.http.Limits;
import java.io.EOFException;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongConsumer;

/**
 * The packages on this machine, in the cache or in users' files. It hands out only checked ones.
 */
final class PackageStore {
  private final ContentCache cache;
  private final Path verdicts;
  private final Limits limits;
  private final int nesting;
  private final Http http;
  private final Log log;

  PackageStore(ResolveOptions options) {
    cache = new ContentCache(options.cacheDirectory().resolve("packages"));
    verdicts = options.cacheDirectory().resolve("checked");
    limits = options.http().limits();
    nesting = options.nesting();
    http = options.http();
    log = options.log();
  }

  /** The cached package with this hash, unless it is missing or damaged. */
  Optional<PackageFile> find(String sha256) {
    Path file = cache.path(sha256);
    if (cache.holds(sha256)) {
      return Optional.of(checked(file, sha256));
    }
    if (Files.exists(file)) {
      log.warn("The cached copy " + file + " is damaged, and will not be used");
    }
    return Optional.empty();
  }

  /** Fetches these packages into the cache. Each is then known by its first address. */
  Downloads<URI, PackageFile> download(Collection<Spec.Remote> specs) {
    Map<URI, URI> others = new LinkedHashMap<>();
    specs.forEach(spec -> others.put(spec.url(), spec.asWritten()));
    return Downloads.run(
        others.keySet(),
        log,
        (url, progress) -> {
          try {
            return fetch(url, progress);
          } catch (HttpFailure e) {
            // URIs that differ only in the case of their hosts are equal.
            URI other = requireNonNull(others.get(url));
            if (e.status != 404 || other.equals(url)) {
              throw e;
            }
            return fetch(other, progress);
          }
        });
  }

  private PackageFile fetch(URI url, LongConsumer progress) {
    return http.retrying(url, () -> add(out -> http.get(url, out, progress)));
  }

  /** Caches a download if it is a package. */
  private PackageFile add(Content download) {
    try {
      String sha256 = cache.put(download, this::check);
      return new PackageFile(cache.path(sha256), sha256, Files.size(cache.path(sha256)));
    } catch (EOFException e) {
      throw HttpFailure.cut(String.valueOf(e.getMessage()));
    } catch (IOException e) {
      throw new PackagerException(
          PackagerException.cannot("write to " + cache.folder(), e).diagnostics().get(0).message(),
          "Check its permissions and the free disk space, or set -Dpackager.cacheDirectory.");
    }
  }

  /** A package in a file, as it is now. */
  PackageFile open(Path file) {
    if (!Files.isRegularFile(file)) {
      throw new PackagerException(
          file + (Files.isDirectory(file) ? " is a folder" : " does not exist"),
          "Name the package's JSON file, and build that package first. A relative path starts at"
              + " the POM's folder.");
    }
    try {
      limits.checkSize(Files.size(file));
      return checked(file, Sha256.of(Content.of(file)));
    } catch (IOException e) {
      throw PackagerException.cannot("read " + file, e);
    }
  }

  private PackageFile checked(Path file, String sha256) {
    try {
      long size = Files.size(file);
      limits.checkSize(size);
      check(file, sha256);
      return new PackageFile(file, sha256, size);
    } catch (EOFException e) {
      throw PackageCheck.refusal(String.valueOf(e.getMessage()));
    } catch (IOException e) {
      throw PackagerException.cannot("read " + file, e);
    }
  }

  /** An empty file remembers a pass, so that an up-to-date build never loads a JSON parser. */
  private void check(Path file, String sha256) throws IOException {
    Path verdict = verdicts.resolve(sha256 + "-" + BrowserPackage.FORMAT + "-" + nesting);
    if (Files.exists(verdict)) {
      return;
    }
    PackageCheck.run(file, nesting);
    try {
      Files.createDirectories(verdicts);
      Files.write(verdict, new byte[0]);
    } catch (IOException e) {
      log.debug("Cannot write " + verdict + ": " + e);
    }
  }
}
