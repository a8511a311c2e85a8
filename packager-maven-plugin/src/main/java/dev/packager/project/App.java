package dev.packager.project;

import dev.packager.model.Conventions;
import dev.packager.model.Diagnostic;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A project's layout and conventions, with its config files applied.
 *
 * @param publicFiles null if an app has turned them off
 * @param proxy the development server's routes, for {@link ProxyReader}
 * @param tests what the project says to its own test runner, for {@link TestFinder}
 */
public record App(
    Conventions conventions,
    @Nullable Path publicFiles,
    List<Object> proxy,
    Map<String, Object> tests,
    String nodeEnv,
    List<Diagnostic> warnings) {

  /** Whether the project has the app layout. */
  public boolean isApp() {
    return !conventions.site().entries().isEmpty();
  }
}
