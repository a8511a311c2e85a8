package dev.packager.pipeline;

import dev.packager.check.TypeCheck;
import dev.packager.model.Diagnostic;
import dev.packager.model.Log;
import dev.packager.model.PackagerException;
import dev.packager.model.Units;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Checks types while the development server runs. It only writes to the log, and no page waits. */
final class TypeWatch implements AutoCloseable {
  private final Log log;
  private final AtomicReference<@Nullable TypeBuild> next = new AtomicReference<>();
  private final ExecutorService thread =
      Executors.newSingleThreadExecutor(
          task -> {
            Thread created = new Thread(task, "packager-types");
            created.setDaemon(true);
            return created;
          });
  private List<Diagnostic> shown = List.of();
  private boolean isFirst = true;

  TypeWatch(Log log) {
    this.log = log;
  }

  /** Of the builds that come while a check runs, only the last is checked. */
  void check(TypeBuild build) {
    next.set(build);
    thread.execute(this::checkNext);
  }

  private void checkNext() {
    TypeBuild build = next.getAndSet(null);
    if (build == null) {
      return;
    }
    List<Diagnostic> errors;
    try {
      TypeCheck.Result result = build.check();
      errors = result.errors();
      if (isFirst) {
        result.notes().forEach(log::info);
        isFirst = false;
      }
    } catch (PackagerException e) {
      errors = e.diagnostics();
    } catch (UncheckedIOException e) {
      // A file went while it was read, and that change brings the next check.
      log.debug("The type check could not finish: " + e.getMessage());
      return;
    }
    if (!errors.equals(shown) && !thread.isShutdown()) {
      errors.forEach(log::report);
      log.info(errors.isEmpty() ? "No type errors" : Units.count(errors.size(), "type error"));
      shown = errors;
    }
  }

  @Override
  public void close() {
    thread.shutdownNow();
    try {
      // Its copy of the sources is removed as it ends.
      thread.awaitTermination(10, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
