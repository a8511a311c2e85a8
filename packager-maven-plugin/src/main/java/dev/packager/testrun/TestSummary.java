package dev.packager.testrun;

import dev.packager.model.Log;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** Logs results in the shape that Surefire's users, and their CI's log parsers, know. */
final class TestSummary {
  private static final int MOST_FRAMES = 10;

  private TestSummary() {}

  static void log(Map<String, List<TestResult>> byModule, UnaryOperator<String> fileOf, Log log) {
    List<TestResult> all = new ArrayList<>();
    byModule.forEach(
        (module, results) -> {
          all.addAll(results);
          Tally tally = Tally.of(results);
          String time = ", Time elapsed: " + Tally.seconds(tally.millis()) + " s";
          line(
              tally,
              time + (tally.passed() ? "" : " <<< FAILURE!") + " -- in " + fileOf.apply(module),
              log);
        });
    log.info("");
    log.info("Results:");
    log.info("");
    problems("Failures:", all, true, log);
    problems("Errors:", all, false, log);
    line(Tally.of(all), "", log);
    log.info("");
  }

  private static void problems(
      String heading, List<TestResult> results, boolean assertions, Log log) {
    List<TestResult.Problem> problems =
        results.stream()
            .map(TestResult::problem)
            .filter(problem -> problem != null && problem.isAssertion() == assertions)
            .toList();
    if (problems.isEmpty()) {
      return;
    }
    log.error(heading);
    for (TestResult.Problem problem : problems) {
      StringBuilder text = new StringBuilder(problem.diagnostic().toString());
      // A single frame is the place that the diagnostic names already.
      if (problem.frames().size() > 1) {
        problem.frames().stream()
            .limit(MOST_FRAMES)
            .forEach(frame -> text.append("\n      at ").append(frame));
      }
      log.error(text.toString());
    }
    log.info("");
  }

  private static void line(Tally tally, String suffix, Log log) {
    if (!tally.passed()) {
      log.error(tally + suffix);
    } else if (tally.skipped() > 0) {
      log.warn(tally + suffix);
    } else {
      log.info(tally + suffix);
    }
  }
}
