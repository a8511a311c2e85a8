package dev.packager.project;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the POM and the run say about a project's conventions.
 *
 * @param viteConventions null for the layout's default
 * @param aliases each to a specifier, or to a path from the app's folder that starts with a dot
 * @param basePath null for the layout's default
 * @param pagesPath where a run that deploys will publish the site, or null
 */
public record AppOptions(
    @Nullable Boolean viteConventions,
    Mode mode,
    Map<String, String> env,
    Map<String, String> define,
    Map<String, String> aliases,
    @Nullable String basePath,
    @Nullable String pagesPath,
    Chosen chosen) {
  /**
   * What the POM or the command line has named, and so wins over the app; null where neither has.
   */
  public record Chosen(
      @Nullable String mode,
      @Nullable String nodeEnv,
      @Nullable String buildScript,
      @Nullable String testScript) {}

  /** The same with what the app itself says of the mode and the variables. */
  AppOptions with(String modeName, String nodeEnv, Map<String, String> variables) {
    return new AppOptions(
        viteConventions,
        new Mode(modeName, nodeEnv, mode.purpose()),
        variables,
        define,
        aliases,
        basePath,
        pagesPath,
        chosen);
  }

  /**
   * What the build is for.
   *
   * @param name picks the {@code .env} files
   */
  public record Mode(String name, String nodeEnv, Purpose purpose) {
    public boolean isServing() {
      return purpose == Purpose.SERVING;
    }

    public boolean isTesting() {
      return purpose == Purpose.TESTING;
    }
  }

  /** What runs the build's modules. */
  public enum Purpose {
    /** A published page, or the tests of the test folder. */
    BUILDING,
    SERVING,
    /** The tests beside the sources. */
    TESTING
  }
}
