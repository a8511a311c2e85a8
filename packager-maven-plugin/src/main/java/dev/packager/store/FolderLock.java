package dev.packager.store;

import static java.util.Objects.requireNonNull;

import dev.packager.model.PackagerException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.function.Supplier;

/**
 * Lets one thread of one process at a time do some work. The system frees the lock of a process
 * that is killed.
 */
public final class FolderLock {
  private FolderLock() {}

  /** Takes the lock's own file, which stays. */
  public static <T> T holding(Path file, Supplier<T> work) {
    // A JVM has one lock for a file, and each module of a build may load the plugin anew.
    synchronized (file.toAbsolutePath().toString().intern()) {
      try {
        Files.createDirectories(requireNonNull(file.getParent()));
        try (FileChannel channel =
            FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
          channel.lock();
          return work.get();
        }
      } catch (IOException e) {
        throw PackagerException.cannot("lock " + file, e);
      }
    }
  }
}
