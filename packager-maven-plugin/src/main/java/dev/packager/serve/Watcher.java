package dev.packager.serve;

import dev.packager.model.Diagnostic;
import dev.packager.model.Log;
import dev.packager.model.PackagerException;
import io.methvin.watcher.DirectoryChangeEvent;
import io.methvin.watcher.DirectoryChangeListener;
import io.methvin.watcher.DirectoryWatcher;
import io.methvin.watcher.visitor.FileTreeVisitor;
import java.io.File;
import java.io.IOException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.LinkedHashSet;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.helpers.NOPLogger;

/**
 * Waits for changes to a build's input. It uses directory-watcher because the JDK's own service
 * only polls on macOS, every few seconds.
 */
public final class Watcher implements AutoCloseable {
  /** One save is several events, a fraction of a millisecond apart. */
  private static final long QUIET_MILLIS = 4;

  /** Many editors empty a file and then write it; the empty file is not worth an error. */
  private static final long REFILL_MILLIS = 100;

  /** A file that is written without pause must not hold the build back. */
  private static final long LONGEST_BURST_NANOS = TimeUnit.MILLISECONDS.toNanos(200);

  private final Path project;
  private final Log log;
  private final BlockingQueue<Path> changes = new LinkedBlockingQueue<>();
  private @Nullable WatchedPaths watched;
  private @Nullable DirectoryWatcher watcher;

  public Watcher(Path project, Log log) {
    this.project = project;
    this.log = log;
  }

  /** Watches these from now on. It costs nothing if they are the same as before. */
  public void watch(WatchedPaths next) {
    if (next.equals(watched)) {
      return;
    }
    try {
      DirectoryWatcher started =
          DirectoryWatcher.builder()
              .paths(next.folders(project))
              .fileHashing(false)
              .fileTreeVisitor((start, onFolder, onFile) -> visit(next, start, onFolder, onFile))
              .logger(NOPLogger.NOP_LOGGER)
              .listener(new Listener(next))
              .build();
      CompletableFuture<Void> running = started.watchAsync(Watcher::inBackground);
      if (running.isCompletedExceptionally()) {
        running.join();
      }
      // The old watcher stops only now, so that no change falls between the two.
      close();
      watcher = started;
      watched = next;
    } catch (IOException e) {
      throw cannotWatch(e);
    } catch (CompletionException e) {
      throw cannotWatch(Objects.requireNonNullElse(e.getCause(), e));
    }
  }

  private PackagerException cannotWatch(Throwable cause) {
    return new PackagerException(
        "cannot watch " + project + " for changes: " + cause.getMessage(),
        "On Linux, raise fs.inotify.max_user_watches and max_user_instances with sysctl.");
  }

  private static void inBackground(Runnable task) {
    Thread thread = new Thread(task, "packager-watch");
    thread.setDaemon(true);
    thread.start();
  }

  /** Walks only what matters, so that node_modules and target use up no watches. */
  private static void visit(
      WatchedPaths watched,
      Path start,
      FileTreeVisitor.Callback onFolder,
      FileTreeVisitor.Callback onFile)
      throws IOException {
    Files.walkFileTree(
        start,
        Set.of(FileVisitOption.FOLLOW_LINKS),
        Integer.MAX_VALUE,
        new SimpleFileVisitor<>() {
          @Override
          public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes)
              throws IOException {
            if (!watched.concerns(folder)) {
              return FileVisitResult.SKIP_SUBTREE;
            }
            onFolder.call(folder);
            return FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult visitFile(Path file, BasicFileAttributes attributes)
              throws IOException {
            onFile.call(file);
            return FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult visitFileFailed(Path file, IOException e) {
            // It has gone again, or the build will say why it cannot be read.
            return FileVisitResult.CONTINUE;
          }
        });
  }

  /** Waits for a change, and gives the paths that have changed since the last call. */
  public Set<Path> await() throws InterruptedException {
    Set<Path> changed = new LinkedHashSet<>();
    Path next = changes.take();
    long end = System.nanoTime() + LONGEST_BURST_NANOS;
    while (next != null) {
      changed.add(next);
      changes.drainTo(changed);
      next =
          end - System.nanoTime() > 0
              ? changes.poll(
                  isEmptyFile(next) ? REFILL_MILLIS : QUIET_MILLIS, TimeUnit.MILLISECONDS)
              : null;
    }
    return changed;
  }

  /** Whether nothing has changed since {@link #await} last returned, as far as is known. */
  public boolean isQuiet() {
    return changes.isEmpty();
  }

  private static boolean isEmptyFile(Path path) {
    File file = path.toFile();
    return file.isFile() && file.length() == 0;
  }

  @Override
  public void close() {
    try {
      if (watcher != null) {
        watcher.close();
      }
    } catch (IOException e) {
      log.debug("cannot stop watching: " + e);
    }
  }

  private final class Listener implements DirectoryChangeListener {
    private final WatchedPaths input;

    Listener(WatchedPaths input) {
      this.input = input;
    }

    @Override
    public void onEvent(DirectoryChangeEvent event) {
      if (event.eventType() == DirectoryChangeEvent.EventType.OVERFLOW) {
        changes.addAll(input.roots());
      } else if (input.concerns(event.path()) && !isFolderTouch(event)) {
        changes.add(event.path());
      }
    }

    /** Windows reports a folder as modified whenever anything in it is, input or not. */
    private boolean isFolderTouch(DirectoryChangeEvent event) {
      return event.eventType() == DirectoryChangeEvent.EventType.MODIFY
          && Files.isDirectory(event.path());
    }

    @Override
    public void onException(Exception e) {
      if (!(e instanceof NoSuchFileException)) {
        log.report(
            Diagnostic.warning(
                "a change may go unnoticed: " + e, "If it does, start packager:serve again."));
      }
      changes.add(project);
    }
  }
}
