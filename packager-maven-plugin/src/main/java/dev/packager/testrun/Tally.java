package dev.packager.testrun;

import java.util.List;
import java.util.Locale;

/** The counts of Surefire's summary line. */
record Tally(int tests, int failures, int errors, int skipped, long millis) {
  static Tally of(List<TestResult> results) {
    int failures = 0;
    int errors = 0;
    int skipped = 0;
    long millis = 0;
    for (TestResult result : results) {
      TestResult.Problem problem = result.problem();
      if (problem == null) {
        skipped += result.skipped() ? 1 : 0;
      } else if (problem.isAssertion()) {
        failures++;
      } else {
        errors++;
      }
      millis += result.millis();
    }
    return new Tally(results.size(), failures, errors, skipped, millis);
  }

  static String seconds(long millis) {
    return String.format(Locale.ROOT, "%.3f", millis / 1000.0);
  }

  boolean passed() {
    return failures + errors == 0;
  }

  @Override
  public String toString() {
    return "Tests run: "
        + tests
        + ", Failures: "
        + failures
        + ", Errors: "
        + errors
        + ", Skipped: "
        + skipped;
  }
}
