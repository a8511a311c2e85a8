package dev.packager.model;

import java.io.IOException;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;

/** Work that runs beside the caller, on a thread that never keeps the JVM alive. */
public final class Task<T> {
  private final FutureTask<T> future;

  private Task(Callable<T> work) {
    future = new FutureTask<>(work);
  }

  public static <T> Task<T> start(String name, Callable<T> work) {
    Task<T> task = new Task<>(work);
    Thread thread = new Thread(task.future, "packager-" + name);
    thread.setDaemon(true);
    thread.start();
    return task;
  }

  /** Work that is done when its result is first asked for, and once. */
  public static <T> Supplier<T> once(Callable<T> work) {
    FutureTask<T> future = new FutureTask<>(work);
    return () -> {
      future.run();
      return await(future);
    };
  }

  /** Interrupts the work. */
  public void cancel() {
    future.cancel(true);
  }

  /** Waits for the result, or throws what the work threw. */
  public T join() {
    return await(future);
  }

  public static <T> T await(java.util.concurrent.Future<T> future) {
    try {
      return future.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new PackagerException("the build was interrupted", "Run it again.");
    } catch (ExecutionException e) {
      if (e.getCause() instanceof RuntimeException unchecked) {
        throw unchecked;
      }
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      if (e.getCause() instanceof IOException io) {
        throw PackagerException.cannot("use " + io.getMessage(), io);
      }
      throw new IllegalStateException(e);
    }
  }
}
