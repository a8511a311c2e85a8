package dev.packager.npm.disk;

import static java.util.Objects.requireNonNull;

import dev.packager.model.PackagerException;
import dev.packager.model.SafeText;
import dev.packager.npm.VersionSpec;
import dev.packager.store.AtomicFiles;
import dev.packager.store.Sha256;
import dev.packager.store.TempFiles;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Unpacked libraries, shared by all projects. It needs no locks: a library is unpacked in a folder
 * of its own and appears by one rename, and whoever loses the race has made the same files.
 */
public final class LibraryStore {

  private final Path root;
  private @Nullable Path real;

  /** Writes a library's files into a folder. It may keep a download beside that folder. */
  public interface Filler {
    void fill(Path folder, Path download) throws IOException;
  }

  public LibraryStore(Path root) {
    this.root = root;
  }

  /** The store's folder, with no link in its path, since esbuild reports real paths. */
  public synchronized Path root() {
    if (real == null) {
      try {
        real = (Files.isDirectory(root) ? root : Files.createDirectories(root)).toRealPath();
      } catch (IOException e) {
        throw cannotWrite(e);
      }
    }
    return real;
  }

  /** Where a library is or would be. esbuild names variables after the last folder. */
  public Path folder(String name, String content) {
    if (!VersionSpec.isName(name)) {
      throw new PackagerException(
          SafeText.quote(name) + " is not the name of an npm library",
          "Correct the lock file, or regenerate it.");
    }
    return root()
        .resolve(Sha256.of(name + "\n" + content).substring(0, 32))
        .resolve("node_modules")
        .resolve(name);
  }

  /** Fills a {@link #folder}, unless that has been done. */
  public void put(Path folder, Filler filler) {
    if (Files.isDirectory(folder)) {
      return;
    }
    Path entry = root().resolve(root().relativize(folder).getName(0));
    Path temporary = TempFiles.newPath(root(), "unpacking", "");
    try {
      try {
        Path staged = temporary.resolve("entry");
        filler.fill(
            Files.createDirectories(staged.resolve(entry.relativize(folder))),
            temporary.resolve("download"));
        move(staged, entry, folder);
      } finally {
        AtomicFiles.deleteTree(temporary);
      }
    } catch (FileSystemException e) {
      throw cannotWrite(e);
    } catch (IOException | InvalidPathException e) {
      throw new PackagerException(
          "it cannot be unpacked: " + SafeText.printable(String.valueOf(e.getMessage())),
          "Check the free disk space. If its archive is at fault, use another version.");
    }
  }

  private static void move(Path staged, Path entry, Path folder) throws IOException {
    try {
      if (Files.isDirectory(entry)) {
        // Someone has deleted the library's own folder, and left those above it.
        Files.createDirectories(requireNonNull(folder.getParent()));
        AtomicFiles.move(staged.resolve(entry.relativize(folder)), folder);
      } else {
        AtomicFiles.move(staged, entry);
      }
    } catch (IOException e) {
      if (!Files.isDirectory(folder)) {
        throw Files.exists(entry)
            ? new FileSystemException(entry.toString(), null, entry + " is in the way; delete it")
            : e;
      }
    }
  }

  /** Deletes the temporary folders of builds that were killed. */
  public void removeAbandoned() {
    TempFiles.clear(root());
  }

  private PackagerException cannotWrite(IOException cause) {
    return new PackagerException(
        PackagerException.cannot("write to " + root, cause).diagnostics().get(0).message(),
        "Check its permissions and the free disk space, or set -Dpackager.cacheDirectory.");
  }
}
