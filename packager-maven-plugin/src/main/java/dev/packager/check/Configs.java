package dev.packager.check;

import dev.packager.js.Scan;
import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import dev.packager.model.Releases;
import dev.packager.model.TextDecoder;
import dev.packager.store.FileNames;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * A project's {@code tsconfig.json} files, and ours that extend them. Paths are from the POM's
 * folder.
 */
final class Configs {
  /** Ends the name of a config of ours. */
  static final String OURS = ".packager.json";

  private final Map<String, Path> files;
  private final Map<String, Map<String, Object>> parsed = new TreeMap<>();

  Configs(Map<String, Path> files) {
    this.files = files;
  }

  /** Those that have been read. */
  Set<String> read() {
    return parsed.keySet();
  }

  /** Takes a config that is no file of the user's. */
  void add(String path, Map<String, Object> json) {
    parsed.put(path, json);
  }

  private Map<String, Object> json(String path) {
    Map<String, Object> json = parsed.get(path);
    if (json == null) {
      Path file = files.get(path);
      String text = file == null ? "" : TextDecoder.readLeniently(file, path);
      try {
        json = text.isBlank() ? Map.of() : Json.asMap(Json.parseLenient(text));
      } catch (Json.SyntaxException e) {
        throw new PackagerException(e.in(path, text));
      }
      parsed.put(path, json);
      Object parents = json.get("extends");
      for (Object parent : parents instanceof String one ? List.of(one) : Json.asList(parents)) {
        String base = FileNames.follow(PackagePaths.folder(path), "./" + parent);
        Stream.of(base, base + ".json").filter(files::containsKey).forEach(this::json);
      }
    }
    return json;
  }

  /** The projects that a config refers to, directly or not. */
  Set<String> references(String path) {
    Set<String> found = new LinkedHashSet<>();
    Deque<String> waiting = new ArrayDeque<>(List.of(path));
    while (!waiting.isEmpty()) {
      String from = waiting.removeFirst();
      for (Object each : Json.asList(json(from).get("references"))) {
        String written = String.valueOf(Json.asMap(each).get("path"));
        String named = FileNames.follow(PackagePaths.folder(from), "./" + written);
        String config = files.containsKey(named) ? named : FileNames.follow(named, "tsconfig.json");
        if (!files.containsKey(config)) {
          throw new PackagerException(
              Diagnostic.error(
                      "it refers to "
                          + Json.quote(written)
                          + ", which is not a config file in this project",
                      "Correct the path, or set <typeCheck> to false.")
                  .in(from));
        }
        if (!config.equals(path) && found.add(config)) {
          waiting.add(config);
        }
      }
    }
    return found;
  }

  /**
   * The projects to check. As for tsc, a project with files of its own takes its references along
   * only in a build.
   */
  List<String> projects(String root, boolean isBuild) {
    List<String> all = new ArrayList<>(isBuild || onlyRefers(root) ? references(root) : Set.of());
    all.add(root);
    all.removeIf(this::onlyRefers);
    return all;
  }

  private boolean onlyRefers(String path) {
    return List.of().equals(json(path).get("files"))
        && Json.asList(json(path).get("include")).isEmpty();
  }

  /** Every text in those that have been read. Some are the names of libraries. */
  List<String> words() {
    return Scan.strings(Json.text(new ArrayList<>(parsed.values())));
  }

  /**
   * Writes a config that checks a project alone and emits nothing.
   *
   * @param only the files to take in place of the project's own; empty for those
   */
  Path wrap(String path, TypeCheckFolder mirror, String version, Collection<Path> only)
      throws IOException {
    // Libraries are links, and must find each other where the links are.
    Map<String, Object> options = Json.object("noEmit", true, "preserveSymlinks", true);
    List.of("composite", "incremental", "emitDeclarationOnly", "declarationMap")
        .forEach(name -> options.put(name, false));
    List.of("tsBuildInfoFile", "declarationDir").forEach(name -> options.put(name, null));
    if (Releases.compare(version, "5.5") >= 0) {
      options.put("isolatedDeclarations", false);
    }
    if (json(path).containsKey("references")) {
      options.put("rootDir", mirror.top.toString());
    }
    Map<String, Object> config =
        Json.object("extends", "./" + PackagePaths.name(path), "compilerOptions", options);
    if (!only.isEmpty()) {
      config.putAll(
          Json.object("files", only.stream().map(Path::toString).toList(), "include", List.of()));
    }
    return mirror.write(path + OURS, Json.text(config));
  }
}
