package dev.packager.testrun;

import dev.packager.model.Diagnostic;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How one test ended. A hook, or the loading of a module, has a result only if it failed.
 *
 * @param module the key of the test's module
 * @param problem null unless the test failed
 * @param output what it wrote to the console
 */
record TestResult(
    String module,
    String title,
    long millis,
    boolean skipped,
    @Nullable Problem problem,
    String output) {

  /**
   * What was thrown.
   *
   * @param diagnostic the message, at the innermost place in the project's own files
   * @param frames the stack in terms of source files
   */
  record Problem(String type, String message, Diagnostic diagnostic, List<String> frames) {
    /** As in Surefire, a failed assertion is a failure, and anything else an error. */
    boolean isAssertion() {
      return type.startsWith("AssertionError");
    }

    String trace() {
      StringBuilder trace = new StringBuilder(type + ": " + message);
      frames.forEach(frame -> trace.append("\n\tat ").append(frame));
      return trace.toString();
    }
  }
}
