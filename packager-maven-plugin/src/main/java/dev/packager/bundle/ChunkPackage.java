package dev.packager.bundle;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.load.GeneratedModules;
import dev.packager.model.CompiledModule;
import dev.packager.model.Json;
import dev.packager.model.MediaTypes;
import dev.packager.model.PackagePaths;
import dev.packager.model.Scripts;
import dev.packager.tool.WebResources;
import java.util.Collection;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * An app's package: the files of its site as strings, and for each page a CommonJS module that runs
 * them as blobs. Any loader can run that. See {@code builtin/chunks.ts}.
 */
final class ChunkPackage {
  private static final String FILES = "_site/assets";

  private ChunkPackage() {}

  /**
   * Takes each page's table by its key, in the order of the pages, and the paths of the workers'
   * scripts and of the other code that has no source map.
   */
  static SortedMap<String, CompiledModule> modules(
      Map<String, LazyTable> tables,
      List<Scripts> pages,
      Collection<String> workers,
      Collection<String> code) {
    Map<String, String> files = new LinkedHashMap<>();
    pages
        .get(0)
        .files()
        .forEach(
            (path, bytes) -> {
              if (!path.endsWith(".map")
                  || !pages.get(0).files().containsKey(PackagePaths.withoutExtension(path))) {
                boolean isCode =
                    code.contains(path) || pages.get(0).files().containsKey(path + ".map");
                files.put(
                    path, isCode ? new String(bytes, UTF_8) : MediaTypes.dataUrl(path, bytes));
              }
            });
    SortedMap<String, CompiledModule> modules = new TreeMap<>();
    String arguments =
        add(FILES, "module.exports = " + Json.text(files) + ";", modules)
            + ", "
            + builtIn("page", modules);
    String launcher = builtIn("chunks", modules);
    Iterator<Scripts> each = pages.iterator();
    tables.forEach(
        (key, table) -> {
          Scripts page = each.next();
          Map<String, Object> app =
              Json.object(
                  "entry",
                  page.startup().get(0),
                  "styles",
                  page.styles(),
                  "workers",
                  workers,
                  "table",
                  table.json(""));
          add(key, launcher + "(" + arguments + ", " + Json.text(app) + ");", modules);
        });
    return modules;
  }

  private static String builtIn(String name, Map<String, CompiledModule> modules) {
    return add(
        "node_modules/packager/" + name, WebResources.text("builtin/" + name + ".js"), modules);
  }

  /** Returns the call that requires it. */
  private static String add(String key, String code, Map<String, CompiledModule> modules) {
    modules.put(
        key,
        GeneratedModules.module(key, CompiledModule.Form.JS, code, Map.of(), false)
            .with(CompiledModule.Role.SOURCE));
    return "require(" + Json.quote("/" + key) + ")";
  }
}
