package dev.packager.store;

import dev.packager.model.Content;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;

/**
 * Files named by the SHA-256 of their bytes. It needs no locks: an entry appears by an atomic
 * rename, two writers of one name write the same bytes, and every read checks the hash.
 */
public record ContentCache(Path folder) {

  /** Looks at new content before it becomes an entry, and throws to keep it out. */
  @FunctionalInterface
  public interface Check {
    void accept(Path file, String sha256) throws IOException;
  }

  /** Where the entry is or would be. */
  public Path path(String sha256) {
    return folder.resolve(sha256);
  }

  /** Whether the entry exists and its bytes still have that hash. */
  public boolean holds(String sha256) {
    try {
      return Sha256.of(Content.of(path(sha256))).equals(sha256);
    } catch (IOException missingOrUnreadable) {
      return false;
    }
  }

  /** Stores the content, in place of a damaged entry if there is one, and returns its hash. */
  public String put(Content content, Check check) throws IOException {
    MessageDigest digest = Sha256.digest();
    Path staged =
        AtomicFiles.stage(path("new"), out -> content.writeTo(new DigestOutputStream(out, digest)));
    try {
      String sha256 = Sha256.hex(digest);
      check.accept(staged, sha256);
      try {
        AtomicFiles.move(staged, path(sha256));
      } catch (IOException e) {
        // Windows will not replace a file that another build is reading.
        if (!holds(sha256)) {
          throw e;
        }
      }
      TempFiles.clear(folder);
      return sha256;
    } finally {
      Files.deleteIfExists(staged);
    }
  }
}
