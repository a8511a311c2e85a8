package dev.packager.unpack;

import dev.packager.model.Json;
import dev.packager.model.Log;
import dev.packager.model.PackagePaths;
import dev.packager.model.SafeText;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Keeps of a package's tsconfig what shapes the compiled code, and nothing that reaches outside.
 */
final class UnpackedTsconfig {
  private static final Set<String> PLAIN_OPTIONS =
      Set.of(
          "alwaysStrict",
          "experimentalDecorators",
          "importsNotUsedAsValues",
          "jsx",
          "jsxFactory",
          "jsxFragmentFactory",
          "jsxImportSource",
          "preserveValueImports",
          "strict",
          "target",
          "useDefineForClassFields",
          "verbatimModuleSyntax");

  private UnpackedTsconfig() {}

  static Map<String, Object> of(Map<String, Object> tsconfig, Log log) {
    Map<String, Object> kept = new LinkedHashMap<>();
    Map<String, Object> given = Json.asMap(tsconfig.get("compilerOptions"));
    given.forEach(
        (name, value) -> {
          if (isAllowed(name, value, Json.asString(given.get("baseUrl"), ""))) {
            kept.put(name, value);
          } else {
            log.warn("Left out the compiler option " + SafeText.quote(name) + " of tsconfig.json");
          }
        });
    return Json.object("compilerOptions", kept);
  }

  private static boolean isAllowed(String name, @Nullable Object value, String baseUrl) {
    return switch (name) {
      case "baseUrl" -> staysInside("", value);
      case "paths" ->
          staysInside("", baseUrl)
              && Json.asMap(value).values().stream()
                  .flatMap(targets -> Json.asList(targets).stream())
                  .allMatch(target -> staysInside(baseUrl, target));
      default ->
          PLAIN_OPTIONS.contains(name) && (value instanceof String || value instanceof Boolean);
    };
  }

  private static boolean staysInside(String folder, @Nullable Object value) {
    return value instanceof String path
        && !path.startsWith("/")
        && !path.contains("\\")
        && !path.contains(":")
        && PackagePaths.resolve(folder, path) != null;
  }
}
