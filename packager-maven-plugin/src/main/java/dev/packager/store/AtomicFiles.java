package dev.packager.store;

import static java.util.Objects.requireNonNull;

import dev.packager.model.Content;
import dev.packager.model.PackagerException;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;

/** Writes files so that a reader, or a build after a kill, sees the old bytes or the new. */
public final class AtomicFiles {
  private AtomicFiles() {}

  /** Creates or replaces the file, and its folders. */
  public static void write(Path file, Content content) throws IOException {
    Path temporary = stage(file, content);
    try {
      move(temporary, file);
    } finally {
      Files.deleteIfExists(temporary);
    }
  }

  /** Renames a file or a folder in one step. */
  public static void move(Path from, Path to) throws IOException {
    LockedFileRetry.retrying(
        () -> {
          try {
            Files.move(from, to, StandardCopyOption.ATOMIC_MOVE);
          } catch (AccessDeniedException e) {
            // Windows says the same of a folder that is in the way, which no wait would mend.
            throw Files.isDirectory(to) ? new FileAlreadyExistsException(to.toString()) : e;
          }
        });
  }

  /** Writes the content to a new file beside the given one, ready to be renamed. */
  public static Path stage(Path file, Content content) throws IOException {
    Path folder = requireNonNull(file.toAbsolutePath().getParent());
    if (!Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
    // Files.createTempFile would make the result private to its owner, and seeds a SecureRandom.
    Path temporary = TempFiles.newPath(folder, "packager", ".tmp");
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
    // Java takes a junction of Windows for a folder. It goes at the first try, so its target is
    // never entered.
    try {
      deleteOne(folder);
    } catch (DirectoryNotEmptyException full) {
      try (DirectoryStream<Path> children = Files.newDirectoryStream(folder)) {
        for (Path child : children) {
          deleteTree(child);
        }
      }
      deleteOne(folder);
    }
  }

  private static void deleteOne(Path path) throws IOException {
    LockedFileRetry.retrying(
        () -> {
          try {
            Files.deleteIfExists(path);
          } catch (AccessDeniedException e) {
            // Windows will not delete a read-only file, and git makes its objects read-only.
            if (Files.isSymbolicLink(path) || !path.toFile().setWritable(true)) {
              throw e;
            }
            Files.delete(path);
          }
        });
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
      LockedFileRetry.retrying(() -> Files.deleteIfExists(file));
    } catch (IOException e) {
      throw PackagerException.cannot("delete " + file, e);
    }
  }
}
