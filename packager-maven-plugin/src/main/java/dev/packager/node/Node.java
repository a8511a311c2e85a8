package dev.packager.node;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.model.Releases;
import dev.packager.tool.Platform;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A Node.js that runs on this machine.
 *
 * @param lts the name of its line of long-term support, or empty
 * @param npm the main script of its npm
 */
record Node(Path executable, String version, String lts, Path npm, boolean isOnPath) {
  private static final String NPM = "node_modules/npm/bin/npm-cli.js";

  /** The first on the PATH; null if there is none, or it does not run, or it has no npm. */
  static @Nullable Node onPath(Map<String, String> environment) {
    Path program = find(isWindows() ? "node.exe" : "node", environment);
    Node node = program == null ? null : ask(program, environment, true);
    Path npm = find("npm", environment);
    try {
      // Linux distributions keep npm elsewhere.
      if (node != null && npm != null && npm.toRealPath().endsWith("npm-cli.js")) {
        return new Node(node.executable, node.version, node.lts, npm.toRealPath(), true);
      }
    } catch (IOException e) {
      // It is then looked for beside Node.js.
    }
    return node != null && Files.exists(node.npm) ? node : null;
  }

  /** The one in an unpacked release; null if it does not run here. */
  static @Nullable Node in(Path folder, Map<String, String> environment) {
    return ask(folder.resolve(isWindows() ? "node.exe" : "bin/node"), environment, false);
  }

  static boolean isWindows() {
    return Platform.current().os() == Platform.Os.WINDOWS;
  }

  /** The name of the PATH in these variables, since Windows spells it as it likes. */
  static String pathName(Map<String, String> environment) {
    return environment.keySet().stream()
        .filter(name -> isWindows() && name.equalsIgnoreCase("PATH"))
        .findFirst()
        .orElse("PATH");
  }

  static @Nullable Path find(String program, Map<String, String> environment) {
    return Stream.of(environment.getOrDefault(pathName(environment), "").split(File.pathSeparator))
        .map(folder -> new File(folder.replace("\"", ""), program))
        .filter(file -> file.isAbsolute() && file.isFile() && file.canExecute())
        .map(File::toPath)
        .findFirst()
        .orElse(null);
  }

  /** A version manager's shim may stand for it, so it is asked where it really is. */
  private static @Nullable Node ask(
      Path program, Map<String, String> environment, boolean isOnPath) {
    ProcessBuilder builder =
        new ProcessBuilder(
            program.toString(),
            "-p",
            "[process.versions.node,process.release.lts,process.execPath].join()");
    builder.environment().clear();
    builder.environment().putAll(environment);
    builder.environment().remove("NODE_OPTIONS");
    try {
      Process process = builder.redirectError(ProcessBuilder.Redirect.DISCARD).start();
      process.getOutputStream().close();
      String[] facts =
          new String(process.getInputStream().readAllBytes(), UTF_8).strip().split(",", 3);
      if (facts.length < 3 || !facts[0].matches("\\d+\\.\\d+\\.\\d+.*")) {
        return null;
      }
      Path executable = isOnPath ? Path.of(facts[2]) : program;
      return new Node(
          executable,
          facts[0],
          facts[1],
          executable.resolveSibling(isWindows() ? NPM : "../lib/" + NPM).normalize(),
          isOnPath);
    } catch (IOException | InvalidPathException e) {
      return null;
    }
  }

  boolean isAtLeast(String least) {
    return Releases.compare(version, least) >= 0;
  }
}
