package dev.packager.maven;

import dev.packager.model.Diagnostic;
import dev.packager.model.Log;
import dev.packager.model.PackagerException;
import java.util.List;
import org.apache.maven.plugin.MojoFailureException;

/** The one place where a failure crosses into Maven. */
final class Failures {
  private Failures() {}

  /** Logs each diagnostic once, and gives Maven a short summary to end on. */
  static MojoFailureException of(PackagerException e, Log log) {
    e.diagnostics().forEach(log::report);
    if (e.getCause() != null) {
      log.debug("Caused by " + e.getCause());
    }
    List<Diagnostic> errors = e.diagnostics().stream().filter(Diagnostic::isError).toList();
    String first =
        errors.isEmpty() ? "failed" : errors.get(0).toString().lines().findFirst().orElse("");
    return new MojoFailureException(
        errors.size() > 1 ? first + " (and " + (errors.size() - 1) + " more above)" : first);
  }
}
