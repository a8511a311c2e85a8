package dev.packager.project;

import dev.packager.model.Json;
import dev.packager.store.FileNames;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Tells a {@code tsc} that compiles for a later step from one that only checks. */
final class TscOutput {
  private final Set<Config> projects = new HashSet<>();
  private final boolean followsReferences;

  private TscOutput(boolean followsReferences) {
    this.followsReferences = followsReferences;
  }

  /**
   * Whether the step writes scripts that matter.
   *
   * @param readsSources whether the bundler compiles TypeScript by itself, so that scripts beside
   *     the sources do not
   */
  static boolean isWritten(Path app, Step step, boolean readsSources) {
    List<String> words = step.words();
    if (words.contains("--noEmit") || words.contains("--emitDeclarationOnly")) {
      return false;
    }
    List<String> named =
        words.stream().skip(1).filter(word -> !word.matches("-.*|true|false")).toList();
    TscOutput output = new TscOutput(words.contains("-b") || words.contains("--build"));
    return (named.isEmpty() ? List.of(".") : named)
        .stream()
            .anyMatch(
                name -> name.matches(".*\\.[cm]?tsx?") || output.emits(app, name, !readsSources));
  }

  private boolean emits(Path folder, String name, boolean countsBesideSources) {
    Map<String, Object> options = new HashMap<>();
    Config config = read(folder, name, options, new HashSet<>());
    if (!projects.add(config)) {
      return false;
    }
    boolean isSilent =
        config.json.isEmpty()
            || Boolean.TRUE.equals(options.get("noEmit"))
            || Boolean.TRUE.equals(options.get("emitDeclarationOnly"))
            || (List.of().equals(config.json.get("files")) && !config.json.containsKey("include"));
    String place = Json.asString(options.getOrDefault("outFile", options.get("outDir")), "");
    return (!isSilent && (place.isEmpty() ? countsBesideSources : !place.contains("node_modules")))
        || (followsReferences
            && Json.asList(config.json.get("references")).stream()
                .map(each -> Json.asString(Json.asMap(each).get("path"), "."))
                .anyMatch(path -> emits(config.folder, path, false)));
  }

  private record Config(Path folder, Map<String, Object> json) {}

  /** Adds its options, after those that it extends. What cannot be read is for tsc to report. */
  private static Config read(
      Path folder, String name, Map<String, Object> options, Set<Path> seen) {
    try {
      Path given = FileNames.resolve(folder, name).normalize();
      Path file =
          Files.isDirectory(given)
              ? given.resolve("tsconfig.json")
              : Files.exists(given) ? given : FileNames.resolve(folder, name + ".json").normalize();
      Path own = file.resolveSibling(".").normalize();
      Map<String, Object> json =
          seen.add(file) ? Json.asMap(Json.parseLenient(Files.readString(file))) : Map.of();
      Object parents = json.get("extends");
      for (Object parent : parents instanceof String one ? List.of(one) : Json.asList(parents)) {
        String path = String.valueOf(parent);
        read(own, path.startsWith(".") ? path : "node_modules/" + path, options, seen);
      }
      options.putAll(Json.asMap(json.get("compilerOptions")));
      return new Config(own, json);
    } catch (IOException | InvalidPathException e) {
      return new Config(folder, Map.of());
    }
  }
}
