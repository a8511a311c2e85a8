package dev.packager.store;

import java.io.File;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/**
 * Windows refuses to rename or delete a file while a virus scanner or an indexer has it open, which
 * soon passes.
 */
final class LockedFileRetry {
  private static final Duration PATIENCE =
      File.separatorChar == '\\' ? Duration.ofSeconds(10) : Duration.ZERO;

  /** A change on the disk. */
  interface Change {
    void run() throws IOException;
  }

  private LockedFileRetry() {}

  static void retrying(Change change) throws IOException {
    retrying(change, PATIENCE);
  }

  static void retrying(Change change, Duration patience) throws IOException {
    long waited = 0;
    for (long wait = 10; ; wait = Math.min(2 * wait, 500)) {
      try {
        change.run();
        return;
      } catch (FileSystemException e) {
        // A sharing violation has no class of its own.
        boolean mayBeHeld =
            e instanceof AccessDeniedException || e.getClass() == FileSystemException.class;
        if (!mayBeHeld || waited >= patience.toMillis() || Thread.currentThread().isInterrupted()) {
          throw e;
        }
      }
      LockSupport.parkNanos(Duration.ofMillis(wait).toNanos());
      waited += wait;
    }
  }
}
