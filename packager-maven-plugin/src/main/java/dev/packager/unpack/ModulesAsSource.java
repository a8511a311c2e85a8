package dev.packager.unpack;

import dev.packager.model.BrowserPackage;
import dev.packager.model.Json;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Makes source files of the compiled modules, for a package that was published without source. */
final class ModulesAsSource {
  private static final String LIBRARIES = "node_modules/";

  /** A library's module, named by its path from the root or, in a plain script, by a bare name. */
  private static final Pattern REFERENCE =
      Pattern.compile("(?:(?<=[\"'])/node_modules/|(?<=\\brequire\\([\"']))([^\"'\\n]+)(?=[\"'])");

  private ModulesAsSource() {}

  /** The files by path. Libraries move to another folder, since node_modules is never source. */
  static Map<String, Object> of(BrowserPackage pkg) {
    String folder = freeFolder(pkg.distribution().keySet());
    Set<String> dependencies = pkg.dependencies().keySet();
    Map<String, Object> files = new LinkedHashMap<>();
    pkg.distribution()
        .forEach(
            (key, module) -> {
              String code = Json.asString(Json.asMap(module).get("content"), "");
              String moved =
                  REFERENCE
                      .matcher(code)
                      .replaceAll(
                          found ->
                              Matcher.quoteReplacement(
                                  pkg.distribution().containsKey(LIBRARIES + found.group(1))
                                          && !dependencies.contains(found.group())
                                      ? "/" + move(LIBRARIES + found.group(1), folder)
                                      : found.group()));
              files.put(move(key, folder) + ".js", Json.object("content", moved));
            });
    return files;
  }

  private static String move(String key, String folder) {
    return key.replace(LIBRARIES, folder);
  }

  private static String freeFolder(Set<String> keys) {
    for (int n = 1; ; n++) {
      String folder = n == 1 ? "vendor/" : "vendor-" + n + "/";
      if (keys.stream().noneMatch(key -> key.startsWith(folder))) {
        return folder;
      }
    }
  }
}
