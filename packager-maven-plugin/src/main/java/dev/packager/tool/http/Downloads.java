package dev.packager.tool.http;

import static java.util.Objects.requireNonNull;

import dev.packager.model.Log;
import dev.packager.model.PackagerException;
import dev.packager.model.Task;
import dev.packager.model.Units;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import java.util.function.LongConsumer;

/** Runs downloads in parallel, each once, and says how far the slow ones are. */
public final class Downloads<K, T> {
  private static final int PARALLEL = 8;
  private static final Duration PROGRESS_EVERY = Duration.ofSeconds(2);

  private final Map<K, Future<T>> results = new HashMap<>();
  private final Map<K, Long> received = new ConcurrentHashMap<>();

  private Downloads() {}

  /**
   * Returns when every download has succeeded or failed.
   *
   * @param keys what to download, each of which the log shows as its text
   * @param job is given a key, and what to tell of the bytes that have arrived
   */
  public static <K, T> Downloads<K, T> run(
      Collection<K> keys, Log log, BiFunction<K, LongConsumer, T> job) {
    Downloads<K, T> downloads = new Downloads<>();
    ExecutorService threads = Executors.newFixedThreadPool(PARALLEL);
    try {
      for (K each : keys) {
        downloads.results.computeIfAbsent(
            each, key -> threads.submit(() -> downloads.fetch(key, job)));
      }
      threads.shutdown();
      while (!threads.awaitTermination(PROGRESS_EVERY.toMillis(), TimeUnit.MILLISECONDS)) {
        downloads.received.forEach(
            (key, bytes) -> log.info("Downloading " + key + ": " + Units.bytes(bytes)));
      }
      return downloads;
    } catch (InterruptedException e) {
      throw interrupted();
    } finally {
      threads.shutdownNow();
    }
  }

  /** The result for one of the keys, or the reason that it failed. */
  public T get(K key) {
    return Task.await(requireNonNull(results.get(key)));
  }

  private T fetch(K key, BiFunction<K, LongConsumer, T> job) {
    try {
      received.put(key, 0L);
      return job.apply(key, bytes -> received.put(key, bytes));
    } catch (HttpFailure e) {
      throw new PackagerException(e.reason, e.remedy);
    } finally {
      received.remove(key);
    }
  }

  static PackagerException interrupted() {
    Thread.currentThread().interrupt();
    return new PackagerException("the downloads were interrupted", "Build again.");
  }
}
