package dev.packager.resolve;

import static java.util.Objects.requireNonNull;

import dev.packager.model.PackagerException;
import dev.packager.model.Units;
import java.net.URI;
import java.time.Duration;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/** Fetches packages into the cache: in parallel, each address once, with retries and progress. */
final class Downloads {
  private static final int PARALLEL = 8;
  private static final Duration PROGRESS_EVERY = Duration.ofSeconds(2);
  private static final Duration FIRST_WAIT = Duration.ofMillis(250);
  private static final Duration LONGEST_WAIT = Duration.ofMinutes(1);

  private final ResolveOptions options;
  private final PackageStore store;
  private final Map<URI, Future<PackageFile>> results = new HashMap<>();
  private final Map<URI, Long> received = new ConcurrentHashMap<>();

  private Downloads(ResolveOptions options, PackageStore store) {
    this.options = options;
    this.store = store;
  }

  /** Returns when every address has succeeded or failed. */
  static Downloads run(Collection<URI> urls, ResolveOptions options, PackageStore store) {
    Downloads downloads = new Downloads(options, store);
    ExecutorService threads = Executors.newFixedThreadPool(PARALLEL);
    try {
      for (URI url : urls) {
        downloads.results.computeIfAbsent(url, key -> threads.submit(() -> downloads.fetch(key)));
      }
      threads.shutdown();
      while (!threads.awaitTermination(PROGRESS_EVERY.toMillis(), TimeUnit.MILLISECONDS)) {
        downloads.received.forEach(
            (url, bytes) -> options.log().info("Downloading " + url + ": " + Units.bytes(bytes)));
      }
      return downloads;
    } catch (InterruptedException e) {
      throw interrupted();
    } finally {
      threads.shutdownNow();
    }
  }

  /** The package from one of the addresses, or the reason that it failed. */
  PackageFile get(URI url) {
    try {
      return requireNonNull(results.get(url)).get();
    } catch (InterruptedException e) {
      throw interrupted();
    } catch (ExecutionException e) {
      if (e.getCause() instanceof PackagerException failure) {
        throw failure;
      }
      throw new IllegalStateException("cannot download " + url, e);
    }
  }

  private PackageFile fetch(URI url) throws InterruptedException {
    if (options.offline()) {
      throw new PackagerException(
          "it must be downloaded, and Maven is offline", "Run once without -o.");
    }
    Http http = new Http(options.network(), options.limits());
    for (int attempt = 1; ; attempt++) {
      Duration wait;
      try {
        received.put(url, 0L);
        return store.add(out -> http.get(url, out, bytes -> received.put(url, bytes)));
      } catch (HttpFailure e) {
        wait = waitAfter(e, attempt);
        options.log().warn(url + ": " + e.reason + "; trying again in " + wait.toMillis() + " ms");
      } finally {
        received.remove(url);
      }
      Thread.sleep(wait.toMillis());
    }
  }

  private Duration waitAfter(HttpFailure failure, int attempt) {
    if (!failure.mayPass || attempt > options.limits().retries()) {
      String attempts = attempt == 1 ? "" : " (" + attempt + " attempts)";
      throw new PackagerException(failure.reason + attempts, failure.remedy);
    }
    if (failure.retryAfter.compareTo(LONGEST_WAIT) > 0) {
      throw new PackagerException(
          failure.reason
              + ", and the server asks for a wait of "
              + failure.retryAfter.toSeconds()
              + " s",
          "Build again after that.");
    }
    Duration backoff = FIRST_WAIT.multipliedBy(1L << Math.min(attempt - 1, 6));
    return Collections.max(List.of(backoff, failure.retryAfter));
  }

  private static PackagerException interrupted() {
    Thread.currentThread().interrupt();
    return new PackagerException("the downloads were interrupted", "Build again.");
  }
}
