package dev.packager.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.model.Content;
import dev.packager.model.Json;
import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import dev.packager.model.Rule;
import dev.packager.model.SourceFile;
import dev.packager.store.AtomicFiles;
import dev.packager.tool.WebResources;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Type declarations for editors and tsc: our built-in modules, tests' globals and asset imports.
 */
final class EditorTypes {
  private EditorTypes() {}

  /**
   * By their paths in the folder of types.
   *
   * @param packages the project's dependencies, whose types are not known
   */
  static Map<String, String> declarations(boolean hasConventions, List<String> packages) {
    Map<String, String> files = new TreeMap<>();
    for (String path :
        List.of("testing.d.ts", "packager/loader.d.ts", "packager/observable.d.ts")) {
      files.put(path, WebResources.text("builtin/" + PackagePaths.name(path)));
    }
    // Of two patterns that fit, the first counts.
    StringBuilder modules =
        new StringBuilder(hasConventions ? WebResources.text("builtin/css-modules.d.ts") : "");
    modules.append(WebResources.text("builtin/modules.d.ts"));
    packages.forEach(
        name -> modules.append("declare module ").append(Json.quote(name)).append(";\n"));
    files.put("modules.d.ts", modules.toString());
    return files;
  }

  /** Writes them if the project has TypeScript. */
  static void write(Build build) {
    boolean typed = false;
    for (SourceFile file : build.sources().files()) {
      typed |= file.path().endsWith(".ts") || file.path().endsWith(".tsx");
    }
    if (typed) {
      write(
          build.workspace().directory().resolve("types"),
          declarations(
              build.sources().conventions().has(Rule.CSS_MODULES), build.dependencyNames()));
    }
  }

  static synchronized void write(Path folder, Map<String, String> declarations) {
    for (Map.Entry<String, String> declaration : declarations.entrySet()) {
      Path file = folder.resolve(declaration.getKey());
      byte[] bytes = declaration.getValue().getBytes(UTF_8);
      try {
        if (!Files.exists(file) || !Arrays.equals(bytes, Files.readAllBytes(file))) {
          AtomicFiles.write(file, Content.of(bytes));
        }
      } catch (IOException e) {
        throw PackagerException.cannot("write " + file, e);
      }
    }
  }
}
