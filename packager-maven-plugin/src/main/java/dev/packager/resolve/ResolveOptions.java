package dev.packager.resolve;

import dev.packager.model.Log;
import dev.packager.tool.http.Http;
import dev.packager.tool.http.Limits;
import java.nio.file.Path;

/**
 * What resolving needs to know.
 *
 * @param base the folder that holds the lock file, and where {@code file:} paths start
 * @param frozen whether to fail rather than change the lock file
 * @param nesting the most levels of packages inside one package
 */
public record ResolveOptions(
    Path base, Path cacheDirectory, String pagesUrl, boolean frozen, int nesting, Http http) {
  public ResolveOptions {
    Limits.atLeast(0, nesting, "maxNesting");
  }

  Log log() {
    return http.log();
  }
}
