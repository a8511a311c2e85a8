package dev.packager.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.model.Content;
import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import dev.packager.model.SourceFile;
import dev.packager.model.Sources;
import dev.packager.store.AtomicFiles;
import dev.packager.tool.WebResources;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/**
 * Type declarations for editors and tsc: our built-in modules, tests' globals and asset imports.
 */
final class EditorTypes {
  private EditorTypes() {}

  static void write(Path folder, Sources sources) {
    boolean typed = false;
    for (SourceFile file : sources.files()) {
      typed |= file.path().endsWith(".ts") || file.path().endsWith(".tsx");
    }
    if (!typed) {
      return;
    }
    for (String path :
        List.of(
            "modules.d.ts", "testing.d.ts", "packager/loader.d.ts", "packager/observable.d.ts")) {

      Path file = folder.resolve(path);
      byte[] bytes = WebResources.text("builtin/" + PackagePaths.name(path)).getBytes(UTF_8);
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
