package dev.packager.model;

import java.util.function.Supplier;

/** Where the stages report progress. Safe to call from any thread. */
public interface Log {
  void debug(String message);

  void info(String message);

  void warn(String message);

  void error(String message);

  /** Does a step of the build, and logs its time for {@code mvn -X}. */
  default <T> T timed(String step, Supplier<T> work) {
    long start = System.nanoTime();
    try {
      return work.get();
    } finally {
      debug("Step " + step + ": " + (System.nanoTime() - start) / 1_000_000 + " ms");
    }
  }

  default void report(Diagnostic diagnostic) {
    if (diagnostic.isError()) {
      error(diagnostic.toString());
    } else {
      warn(diagnostic.toString());
    }
  }
}
