package dev.packager.testrun;

import dev.packager.model.PackagerException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/**
 * How to run the tests.
 *
 * @param filter the value of {@code -Dtest}, or empty
 * @param browser a path or a command; {@code none} for the embedded engine; empty to look for one
 * @param timeout how long a test may run before the whole run is stopped
 * @param forbidsOnly whether a test that is marked {@code .only} fails the run
 * @param base where a relative {@code browser} starts
 * @param page where to write the page that runs the tests from disk
 */
public record TestOptions(
    String filter,
    boolean failIfNoTests,
    boolean ignoreFailures,
    boolean forbidsOnly,
    String browser,
    List<String> browserArguments,
    Duration timeout,
    Path base,
    Path page,
    Path reportsDirectory) {
  public TestOptions {
    if (timeout.toSeconds() < 1) {
      throw new PackagerException(
          "testTimeout must be at least 1",
          "Correct <testTimeout> or -Dpackager.testTimeout (in seconds).");
    }
  }
}
