package dev.packager.tool.engine;

import java.time.Duration;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Runs a backend on a thread of its own while the caller keeps time. V8 assumes more stack than a
 * Java thread has, and would crash the JVM on deep recursion in one of Maven's.
 */
final class SupervisedEngine implements JsEngine {
  private static final long STACK_BYTES = 32L << 20;

  /** Starting GraalJS and loading a compiler into it may outlast a short limit on calls. */
  private static final Duration LEAST_TO_LOAD = Duration.ofMinutes(2);

  private final BlockingQueue<Runnable> forCaller = new LinkedBlockingQueue<>();
  private final ExecutorService thread;
  private final Backend backend;
  private final Duration limit;
  private volatile @Nullable RuntimeException callbackFailure;
  private boolean stopped;

  SupervisedEngine(Callable<Backend> start, Duration limit) {
    this.limit = limit;
    thread =
        Executors.newSingleThreadExecutor(
            task -> {
              Thread created = new Thread(null, task, "packager-javascript", STACK_BYTES);
              created.setDaemon(true);
              return created;
            });
    try {
      backend = result(thread.submit(start));
    } catch (RuntimeException e) {
      thread.shutdown();
      throw e;
    }
  }

  @Override
  public void evaluate(String name, String script) {
    run(Executors.callable(() -> backend.evaluate(name, script)), limit);
  }

  @Override
  public void load(String name, String script) {
    run(
        Executors.callable(() -> backend.evaluate(name, script)),
        limit.compareTo(LEAST_TO_LOAD) > 0 ? limit : LEAST_TO_LOAD);
  }

  @Override
  public String call(String function, String... arguments) {
    return run(() -> backend.call(function, arguments), limit);
  }

  @Override
  public void define(String name, Callback callback) {
    run(
        Executors.callable(() -> backend.define(name, text -> onCaller(callback, text))),
        LEAST_TO_LOAD);
  }

  @Override
  public void reportRejectionsTo(String function) {
    run(Executors.callable(() -> backend.reportRejectionsTo(function)), LEAST_TO_LOAD);
  }

  private @Nullable String onCaller(Callback callback, String argument) {
    FutureTask<@Nullable String> task = new FutureTask<>(() -> callback.apply(argument));
    forCaller.add(task);
    try {
      return result(task);
    } catch (RuntimeException e) {
      callbackFailure = e;
      return null;
    }
  }

  private <T> T run(Callable<T> work, Duration allowed) {
    if (stopped) {
      throw new IllegalStateException("the engine has stopped");
    }
    FutureTask<T> task =
        new FutureTask<>(work) {
          @Override
          protected void done() {
            forCaller.add(this);
          }
        };
    callbackFailure = null;
    thread.execute(task);
    try {
      serveUntilDone(task, allowed);
      RuntimeException failure = callbackFailure;
      if (failure != null) {
        throw failure;
      }
      return result(task);
    } catch (JsException e) {
      if (e.stopped()) {
        close();
      }
      throw e;
    }
  }

  private void serveUntilDone(Runnable task, Duration allowed) {
    long deadline = System.nanoTime() + allowed.toNanos();
    try {
      for (long left = allowed.toNanos(); left > 0; left = deadline - System.nanoTime()) {
        Runnable next = forCaller.poll(left, TimeUnit.NANOSECONDS);
        if (task.equals(next)) {
          return;
        } else if (next != null) {
          next.run();
        }
      }
    } catch (InterruptedException e) {
      backend.interrupt();
      Thread.currentThread().interrupt();
      throw new JsException("was interrupted", true);
    }
    backend.interrupt();
    long millis = allowed.toMillis();
    throw new JsException(
        "did not finish in " + (millis % 1000 == 0 ? millis / 1000 + " s" : millis + " ms"), true);
  }

  private static <T> T result(Future<T> future) {
    try {
      return future.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new JsException("was interrupted", true);
    } catch (ExecutionException e) {
      if (e.getCause() instanceof RuntimeException failure) {
        throw failure;
      } else if (e.getCause() instanceof OutOfMemoryError) {
        throw JsException.outOfMemory();
      }
      throw new IllegalStateException("the JavaScript engine failed", e.getCause());
    }
  }

  /** Returns at once; the engine's thread frees its memory. */
  @Override
  public void close() {
    if (!stopped) {
      stopped = true;
      // Wakes a script that is waiting for a callback which nobody will now run.
      thread.shutdownNow();
      Thread closer = new Thread(null, this::release, "packager-javascript", STACK_BYTES);
      closer.setDaemon(true);
      closer.start();
    }
  }

  private void release() {
    try {
      // A script that had not begun when it was first interrupted would run on.
      while (!thread.awaitTermination(1, TimeUnit.SECONDS)) {
        backend.interrupt();
      }
      backend.close();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
