package dev.packager.load.library;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.model.Json;
import dev.packager.model.PackagePaths;
import dev.packager.npm.Library;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Marks {@code const version = installer.version} in a library's index as pure. esbuild takes the
 * read for a side effect, and would keep all that the object holds: in Element Plus, every
 * component.
 */
final class PureReads {
  private static final Pattern READ =
      Pattern.compile("(?m)^((?:export )?const \\w+ = )(\\w+\\.\\w+);$");

  private PureReads() {}

  /**
   * Adds the index to the files if it changes. Only a library that speaks of its side effects is
   * touched.
   */
  static void mark(Library library, Map<LibraryFile, String> rewritten) {
    String path = PackagePaths.resolve("", Json.asString(library.manifest().get("module"), ""));
    Object effects = library.manifest().get("sideEffects");
    if (path != null
        && (Boolean.FALSE.equals(effects) || effects instanceof List)
        && library.isFile(path)) {
      String code = new String(library.read(path), UTF_8);
      // Such a file gets the changes of AssetUrls instead.
      if (!code.contains("import.meta") && READ.matcher(code).find()) {
        rewritten.putIfAbsent(
            new LibraryFile(library, path),
            READ.matcher(code).replaceAll("$1/* @__PURE__ */ (() => $2)();"));
      }
    }
  }
}
