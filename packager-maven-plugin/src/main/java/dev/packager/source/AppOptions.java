package dev.packager.source;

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
    @Nullable String pagesPath) {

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
