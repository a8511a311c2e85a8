package dev.packager.resolve;

import dev.packager.model.Content;
import dev.packager.model.PackagerException;
import dev.packager.model.SafeText;
import dev.packager.store.AtomicFiles;
import dev.packager.store.Sha256;
import dev.packager.tool.http.HttpFailure;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Fetches {@code remoteDependencies} for the tests, through the user's proxy. A page always gets
 * what is published now, so the tests do too; the last copy is kept for working offline.
 */
public record ScriptDownloads(ResolveOptions options) {
  /** The script at an http or https address. The exception says why it cannot be had. */
  public byte[] get(URI url) {
    Path copy = options.cacheDirectory().resolve("scripts").resolve(Sha256.of(url.toString()));
    if (options.http().offline()) {
      if (!Files.exists(copy)) {
        throw new PackagerException(
            "it must be downloaded, and Maven is offline", "Run once without -o.");
      }
      return Content.of(copy).bytes();
    }
    try {

      AtomicFiles.write(copy, out -> options.http().get(url, out, bytes -> {}));
    } catch (HttpFailure e) {
      if (!e.isOutage() || !Files.exists(copy)) {
        throw new PackagerException(e.reason, e.remedy);
      }
      options
          .log()
          .warn(SafeText.redact(url.toString()) + ": " + e.reason + "; using the last copy");
    } catch (IOException e) {
      throw PackagerException.cannot("write " + copy, e);
    }
    return Content.of(copy).bytes();
  }
}
