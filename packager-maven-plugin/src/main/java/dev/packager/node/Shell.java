package dev.packager.node;

import dev.packager.model.Json;
import dev.packager.model.Log;
import dev.packager.model.SafeText;
import dev.packager.store.AtomicFiles;
import dev.packager.tool.WebResources;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Starts commands where {@code node} and the package manager are the ones that we have chosen.
 *
 * @param folder for our own scripts
 * @param variables the machine's, with the POM's
 */
record Shell(Node node, Manager manager, Path folder, Map<String, String> variables, Log log) {
  /** Writes our scripts, and returns the shell that has them on its PATH. */
  static Shell prepare(
      Node node, Manager manager, Path folder, Map<String, String> given, Log log) {
    for (String name : List.of("supervise.cjs", "hook.cjs", "vue-config.cjs")) {
      AtomicFiles.write(folder.resolve(name), WebResources.text("scripts/" + name));
    }
    Path bin = folder.resolve("bin-" + manager.kind().command);
    String executable = node.executable().toString();
    Map<String, String> variables = new TreeMap<>(given);
    shim(bin, "npm", List.of(executable, node.npm().toString()), variables);
    shim(
        bin,
        "npx",
        List.of(executable, node.npm().resolveSibling("npx-cli.js").toString()),
        variables);
    shim(bin, manager.kind().command, manager.program(), variables);
    String path = Node.pathName(variables);
    variables.put(
        path,
        Stream.of(
                bin.toString(),
                node.isOnPath() ? "" : String.valueOf(node.executable().getParent()),
                given.getOrDefault(path, ""))
            .filter(part -> !part.isEmpty())
            .collect(Collectors.joining(File.pathSeparator)));
    // Nobody is there to answer a question, or to read of a newer version.
    Map.of(
            "npm_config_update_notifier",
            "false",
            "pnpm_config_update_notifier",
            "false",
            "pnpm_config_verify_deps_before_run",
            "false",
            "NG_CLI_ANALYTICS",
            "false",
            "BROWSER",
            "none")
        .forEach(variables::putIfAbsent);
    if (manager.kind() == Manager.Kind.YARN) {
      Stream.of("YARN_DISABLE_SELF_UPDATE_CHECK", "YARN_IGNORE_PATH", "SKIP_YARN_COREPACK_CHECK")
          .forEach(name -> variables.putIfAbsent(name, "true"));
    }
    Path headers = node.executable().resolveSibling("../include/node").normalize();
    if (!node.isOnPath() && Files.isDirectory(headers)) {
      // An install script that compiles would otherwise download these, and not from our mirror.
      variables.putIfAbsent("npm_config_nodedir", headers.resolve("../..").normalize().toString());
    }
    return new Shell(node, manager, folder, variables, log);
  }

  private static void shim(
      Path bin, String name, List<String> words, Map<String, String> variables) {
    if (Node.isWindows()) {
      AtomicFiles.write(bin.resolve(name + ".cmd"), batchFile(name, words, variables));
    } else {
      script(bin, name, words);
    }
  }

  /**
   * The text of a batch file that runs these words with its own arguments. cmd reads it in the
   * console's code page, so each word beyond ASCII is added to the variables instead.
   */
  static String batchFile(String name, List<String> words, Map<String, String> variables) {
    StringBuilder line = new StringBuilder("@");
    for (int i = 0; i < words.size(); i++) {
      String word = words.get(i);
      if (word.matches("\\p{ASCII}*")) {
        line.append('"').append(word.replace("%", "%%")).append("\" ");
      } else {
        String variable = "PACKAGER_" + name.toUpperCase(Locale.ROOT) + "_" + i;
        variables.put(variable, word);
        line.append("\"%").append(variable).append("%\" ");
      }
    }
    return line + "%*\r\n";
  }

  /** Writes a shell script that runs these words with its own arguments. */
  static Path script(Path bin, String name, List<String> words) {
    String line =
        words.stream()
            .map(word -> "'" + word.replace("'", "'\\''") + "'")
            .collect(Collectors.joining(" "));
    Path file = AtomicFiles.write(bin.resolve(name), "#!/bin/sh\nexec " + line + " \"$@\"\n");
    file.toFile().setExecutable(true, false);
    return file;
  }

  /**
   * Starts a command.
   *
   * @param hook what {@code hook.ts} is to do in each Node.js below it; empty for nothing
   * @param hasInput whether its input stays open, as some servers need; else a question gets no
   *     answer
   */
  RunningCommand start(
      Path directory,
      List<String> command,
      Map<String, String> more,
      Map<String, Object> hook,
      boolean hasInput) {
    ProcessBuilder builder =
        new ProcessBuilder(node.executable().toString(), folder.resolve("supervise.cjs").toString())
            .directory(directory.toFile());
    Map<String, String> environment = builder.environment();
    environment.clear();
    environment.putAll(variables);
    environment.putAll(more);
    if (!hook.isEmpty()) {
      environment.put("PACKAGER_HOOK", Json.ascii(Json.text(hook)));
      String preload =
          "--require \""
              + folder.resolve("hook.cjs").toString().replace("\\", "\\\\").replace("\"", "\\\"")
              + '"';
      environment.merge("NODE_OPTIONS", preload, (own, ours) -> own + " " + ours);
    }
    // Not as arguments, whose quotes Java would lose on Windows.
    environment.put(
        "PACKAGER_COMMAND",
        Json.ascii(Json.text(Json.object("words", command, "hasInput", hasInput))));
    log.debug("Running " + SafeText.redact(String.join(" ", command)));
    return new RunningCommand(builder, log);
  }
}
