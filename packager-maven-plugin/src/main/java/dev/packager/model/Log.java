package dev.packager.model;

/** Where the stages report progress. Safe to call from any thread. */
public interface Log {
  void debug(String message);

  void info(String message);

  void warn(String message);

  void error(String message);

  default void report(Diagnostic diagnostic) {
    if (diagnostic.isError()) {
      error(diagnostic.toString());
    } else {
      warn(diagnostic.toString());
    }
  }
}
