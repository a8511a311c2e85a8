package dev.packager.store;

import static java.util.Objects.requireNonNull;

import dev.packager.model.Content;
import dev.packager.model.PackagerException;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.ThreadLocalRandom;

/** Writes files so that a reader, or a build after a kill, sees the old bytes or the new. */
public final class AtomicFiles {
  private AtomicFiles() {}

  /** Creates or replaces the file, and its folders. */
  public static void write(Path file, Content content) throws IOException {
    Path temporary = stage(file, content);
    try {
      Files.move(temporary, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(temporary);
    }
  }

  /** Writes the content to a new file beside the given one, ready to be renamed. */
  public static Path stage(Path file, Content content) throws IOException {
    Path folder = requireNonNull(file.toAbsolutePath().getParent());
    if (!Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
    // Files.createTempFile would make the result private to its owner, and seeds a SecureRandom.
    long unique = ThreadLocalRandom.current().nextLong();
    Path temporary = folder.resolve(".packager-" + Long.toHexString(unique) + ".tmp");
    try (OutputStream out =
        new BufferedOutputStream(
            Files.newOutputStream(temporary, StandardOpenOption.CREATE_NEW), 1 << 16)) {
      content.writeTo(out);
    } catch (IOException | RuntimeException e) {
      Files.deleteIfExists(temporary);
      throw e;
    }
    return temporary;
  }

  /** Deletes a folder and all in it, if it exists. Links are removed, not followed. */
  public static void deleteTree(Path folder) throws IOException {
    if (Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS)) {
      try (DirectoryStream<Path> children = Files.newDirectoryStream(folder)) {
        for (Path child : children) {
          deleteTree(child);
        }
      }
    }
    try {
      Files.deleteIfExists(folder);
    } catch (AccessDeniedException e) {
      // Windows will not delete a read-only file, and git makes its objects read-only.
      if (!folder.toFile().setWritable(true)) {
        throw e;
      }
      Files.delete(folder);
    }
  }

  /** Writes a text, for a caller that has no more to say of a failure than its cause. */
  public static Path write(Path file, String text) {
    try {
      write(file, Content.of(text));
      return file;
    } catch (IOException e) {
      throw PackagerException.cannot("write " + file, e);
    }
  }

  /** Deletes a file, if it exists. */
  public static void delete(Path file) {
    try {
      Files.deleteIfExists(file);
    } catch (IOException e) {
      throw PackagerException.cannot("delete " + file, e);
    }
  }
}
