package dev.packager.resolve;

import dev.packager.model.Diagnostic;
import dev.packager.model.PackagerException;
import dev.packager.model.SafeText;
import java.util.ArrayList;
import java.util.List;

/** Collects the failures of several dependencies, so that the user sees them all at once. */
final class Problems {
  private final List<Diagnostic> all = new ArrayList<>();

  /** Runs a step of one dependency; {@code url} is empty until it is known. */
  void attempt(String name, String spec, String url, Runnable step) {
    try {
      step.run();
    } catch (PackagerException e) {
      String subject =
          SafeText.quote(name)
              + " ("
              + SafeText.redact(spec)
              + ")"
              + (url.isEmpty() || url.equals(spec) ? "" : " from " + url);
      for (Diagnostic cause : e.diagnostics()) {
        all.add(
            Diagnostic.error("cannot resolve " + subject + ": " + cause.message(), cause.remedy()));
      }
    }
  }

  void throwIfAny() {
    PackagerException.throwIfErrors(all);
  }
}
