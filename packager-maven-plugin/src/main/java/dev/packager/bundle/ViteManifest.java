package dev.packager.bundle;

import static java.util.Objects.requireNonNull;

import dev.packager.model.Json;
import dev.packager.model.PackagePaths;
import dev.packager.model.Scripts;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A manifest in Vite's format, from which a server learns the tags for an entry. An entry has one
 * style sheet for all that it starts with.
 *
 * @param root the folder that its keys start from
 * @param paths gives a chunk's path in the site for esbuild's
 */
record ViteManifest(String root, AppChunks app, UnaryOperator<String> paths, AppSheets sheets) {
  /** Takes the scripts of each entry, and the path of each other file by its origin. */
  String json(List<Scripts> sites, Map<String, String> assets) {
    Map<String, Object> all = new TreeMap<>();
    assets.forEach(
        (origin, path) ->
            all.put(source(origin), Json.object("file", path, "src", source(origin))));
    Set<String> taken = new HashSet<>();
    app.starts().forEach(start -> taken.add(source(start.entry().origin())));
    Map<String, String> keys = new HashMap<>();
    for (int i = 0; i < sites.size(); i++) {
      AppChunks.Start start = app.starts().get(i);
      Scripts scripts = sites.get(i);
      List<String> lazyKeys = new ArrayList<>();
      start
          .lazy()
          .forEach(
              (output, lazy) -> {
                String key = keys.computeIfAbsent(output, same -> lazyKey(output, taken));
                List<String> files = lazy.scripts().stream().map(paths).toList();
                Map<String, Object> fields =
                    fields(
                        files.get(0),
                        ModuleChunks.name(output),
                        key.startsWith("_") ? null : key,
                        "isDynamicEntry");
                putList(fields, "imports", imports(files.subList(1, files.size()), all));
                putList(fields, "css", lazy.sheets().stream().map(sheets::path).toList());
                all.put(key, fields);
                lazyKeys.add(key);
              });
      boolean isSheet = scripts.startup().isEmpty();
      String key = source(start.entry().origin());
      Map<String, Object> fields =
          fields(
              (isSheet ? scripts.styles() : scripts.startup()).get(0),
              start.entry().name(),
              key,
              "isEntry");
      putList(fields, "imports", imports(requireNonNull(scripts.modules()).preloads(), all));
      putList(fields, "dynamicImports", lazyKeys);
      putList(fields, "css", isSheet ? List.of() : scripts.styles());
      all.put(key, fields);
    }
    return Json.pretty(all);
  }

  private String lazyKey(String output, Set<String> taken) {
    String origin = app.lazyOrigins().get(app.metafile().file(output).entryPoint());
    return origin != null && taken.add(source(origin))
        ? source(origin)
        : "_" + PackagePaths.name(paths.apply(output));
  }

  private String source(String origin) {
    return PackagePaths.relative(root, origin);
  }

  private static Map<String, Object> fields(
      String file, String name, @Nullable String source, String kind) {
    return Json.object("file", file, "name", name, "src", source, kind, true);
  }

  /** Lists shared chunks, and returns their keys. */
  private static List<String> imports(List<String> files, Map<String, Object> all) {
    files.forEach(file -> all.put("_" + PackagePaths.name(file), Json.object("file", file)));
    return files.stream().map(file -> "_" + PackagePaths.name(file)).toList();
  }

  private static void putList(Map<String, Object> fields, String name, List<String> values) {
    if (!values.isEmpty()) {
      fields.put(name, values);
    }
  }
}
