package dev.packager.testrun;

import dev.packager.model.BrowserPackage;
import dev.packager.model.Json;
import dev.packager.model.MediaTypes;
import dev.packager.model.PackagePaths;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/**
 * A module to load, and which of its tests to run.
 *
 * @param include JavaScript regular expressions for titles; with none, every test is included
 */
record TestModule(String key, List<String> include, List<String> exclude) {
  private static final Set<String> CODE =
      Set.of("js", "cjs", "mjs", "jsx", "ts", "mts", "cts", "tsx", "civet", "coffee", "litcoffee");

  /** The code modules under {@code test/}, in order. Data, styles and templates are left out. */
  static List<TestModule> allOf(BrowserPackage pkg) {
    List<TestModule> modules = new ArrayList<>();
    for (String key : new TreeSet<>(pkg.distribution().keySet())) {
      boolean isForVitest =
          Json.asString(Json.asMap(pkg.distribution().get(key)).get("content"), "")
              .contains("\"/node_modules/packager/vitest\"");
      if (key.startsWith("test/") && !isForVitest && isCode(sourcePath(pkg, key), key)) {
        modules.add(new TestModule(key, List.of(), List.of()));
      }
    }
    return modules;
  }

  private static boolean isCode(String sourcePath, String key) {
    if (sourcePath.isEmpty()) {
      return !MediaTypes.isAsset(key);
    }
    String path =
        sourcePath.endsWith(".md") ? PackagePaths.withoutExtension(sourcePath) : sourcePath;
    return CODE.contains(PackagePaths.extension(path));
  }

  /** The path in {@code source} that a module came from, or empty if that is not known. */
  static String sourcePath(BrowserPackage pkg, String key) {
    if (Json.asMap(pkg.distribution().get(key)).get("sourcePath") instanceof String path) {
      return path;
    }
    for (String path : List.of(key + ".js", key + ".cjs", key)) {
      if (pkg.source().containsKey(path)) {
        return path;
      }
    }
    String found = "";
    for (String path : pkg.source().keySet()) {
      if (path.startsWith(key + ".")
          && path.substring(key.length()).matches("\\.\\w+(\\.md)?")
          && (found.isEmpty() || isCode(path, key))) {
        found = path;
      }
    }
    return found;
  }

  Map<String, Object> toJson() {
    return Json.object("key", key, "include", include, "exclude", exclude);
  }
}
