package dev.packager.project;

import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import dev.packager.model.SourceFile;
import dev.packager.model.TsConfig;
import dev.packager.store.FileNames;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads a project's {@code tsconfig.json} and the files that it extends. */
final class TsConfigReader {
  private static final List<String> OPTIONS =
      List.of(
          "jsx",
          "jsxFactory",
          "jsxFragmentFactory",
          "jsxImportSource",
          "experimentalDecorators",
          "emitDecoratorMetadata",
          "useDefineForClassFields",
          "verbatimModuleSyntax",
          "preserveValueImports",
          "importsNotUsedAsValues");

  private final Function<String, @Nullable SourceFile> files;
  private final Map<String, Object> options = new HashMap<>();
  private final Set<String> reading = new HashSet<>();
  private String pathsFolder = "";
  private String configFolder = "";
  private @Nullable String baseUrl;

  /** Takes the way to a file by its path from the project's root. */
  TsConfigReader(Function<String, @Nullable SourceFile> files) {
    this.files = files;
  }

  /**
   * The configuration in the source folder, else beside the POM. Takes the target of one that names
   * none.
   */
  TsConfig read(String sourcePrefix, String target) {
    for (String path :
        List.of(
            sourcePrefix + "tsconfig.json",
            sourcePrefix + "jsconfig.json",
            "tsconfig.json",
            "jsconfig.json")) {
      configFolder = PackagePaths.folder(path);
      if (merge(path)) {
        break;
      }
    }
    Map<String, Object> kept = new TreeMap<>(options);
    kept.keySet().retainAll(OPTIONS);
    // TypeScript's default for class fields follows the target, which we otherwise ignore.
    if (Json.asString(options.get("target"), target)
        .toLowerCase(Locale.ROOT)
        .matches("es(3|5|6|201\\d|202[01])")) {
      kept.putIfAbsent("useDefineForClassFields", false);
    }
    Map<String, List<String>> paths = new LinkedHashMap<>();
    for (Map.Entry<String, Object> alias : Json.asMap(options.get("paths")).entrySet()) {
      List<String> targets = new ArrayList<>();
      for (Object each : Json.asList(alias.getValue())) {
        targets.add(follow(baseUrl == null ? pathsFolder : baseUrl, String.valueOf(each)));
      }
      paths.put(alias.getKey(), targets);
    }
    return new TsConfig(kept, paths, baseUrl);
  }

  /** In a file that is extended too, that variable is the folder of the config that is in use. */
  private String follow(String folder, String path) {
    return FileNames.follow(
        path.startsWith("${configDir}") ? configFolder : folder,
        "./" + path.replace("${configDir}", "."));
  }

  private boolean merge(String path) {
    SourceFile file = files.apply(path);
    if (file == null || !reading.add(path)) {
      return false;
    }
    Map<String, Object> json;
    try {
      json = file.text().isBlank() ? Map.of() : Json.asMap(Json.parseLenient(file.text()));
    } catch (Json.SyntaxException e) {
      throw new PackagerException(e.in(file.origin(), file.text()));
    }
    String folder = PackagePaths.folder(path);
    Object parents = json.get("extends");
    for (Object parent : parents instanceof String one ? List.of(one) : Json.asList(parents)) {
      String name = String.valueOf(parent);
      String base =
          name.startsWith(".")
              ? FileNames.follow(folder, name)
              : PackagePaths.resolve("node_modules", name);
      if (base == null
          || !(merge(base) || merge(base + ".json") || merge(base + "/tsconfig.json"))) {
        throw new PackagerException(
            Diagnostic.error(
                    "cannot extend \""
                        + name
                        + "\": it is not a file in this project, or it extends this one",
                    "Copy the options that you need into this file.")
                .at(file.origin(), file.text(), Math.max(0, file.text().indexOf(name))));
      }
    }
    // Vite's starters keep the app's options in a project that the root file refers to.
    List<String> references =
        Json.asList(json.get("references")).stream()
            .map(each -> FileNames.follow(folder, "./" + Json.asMap(each).get("path")))
            .toList();
    boolean onlyRefers =
        !json.containsKey("compilerOptions") || List.of().equals(json.get("files"));
    if (options.isEmpty() && onlyRefers && !references.isEmpty()) {
      String app =
          references.stream()
              .filter(each -> each.endsWith(".app.json"))
              .findFirst()
              .orElse(references.get(0));
      configFolder = app.endsWith(".json") ? PackagePaths.folder(app) : app;
      if (!merge(app)) {
        merge(app + "/tsconfig.json");
      }
    }
    Map<String, Object> own = Json.asMap(json.get("compilerOptions"));
    options.putAll(own);
    if (own.containsKey("paths")) {
      pathsFolder = folder;
    }
    if (own.get("baseUrl") instanceof String url) {
      baseUrl = follow(folder, url);
    }
    reading.remove(path);
    return true;
  }
}
