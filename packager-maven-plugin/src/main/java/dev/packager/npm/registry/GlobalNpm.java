package dev.packager.npm.registry;

import dev.packager.tool.Platform;
import java.io.File;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds the settings of the npm that is on the PATH, without running it. */
record GlobalNpm(Map<String, String> environment) {
  /**
   * The file by which an installer, such as Homebrew's or that for Windows, moves npm's folders; or
   * null.
   */
  @Nullable Path builtInFile() {
    Path npm = find(isWindows() ? "npm.cmd" : "npm");
    return npm == null
        ? null
        : npm.resolveSibling(isWindows() ? "node_modules/npm/npmrc" : "../npmrc").normalize();
  }

  /**
   * The folder whose {@code etc/npmrc} is the global file, unless a setting names another; or null.
   */
  @Nullable Path prefix() {
    if (!environment.getOrDefault("PREFIX", "").isEmpty()) {
      return Path.of(environment.getOrDefault("PREFIX", ""));
    }
    Path node = find(isWindows() ? "node.exe" : "node");
    return node == null ? null : node.resolveSibling(isWindows() ? "." : "..").normalize();
  }

  private @Nullable Path find(String program) {
    String path = environment.getOrDefault("PATH", environment.getOrDefault("Path", ""));
    for (String folder : path.split(File.pathSeparator)) {
      try {
        if (new File(folder, program).isFile()) {
          return Path.of(folder, program).toRealPath();
        }
      } catch (IOException | InvalidPathException e) {
        // A shell would go on to the next folder too.
      }
    }
    return null;
  }

  private static boolean isWindows() {
    return Platform.current().os() == Platform.Os.WINDOWS;
  }
}
