package dev.packager.load;

import dev.packager.model.SourceFile;
import dev.packager.tool.WebResources;
import java.util.List;

/** The modules that the older builders added to a flat project. */
final class OlderModules {
  private static final List<String> RUNTIMES = List.of("lib/jadelet-runtime", "lib/hamlet-runtime");

  private OlderModules() {}

  /** The template runtimes that the builders added, of those that a source names and none is. */
  static List<SourceFile> runtimes(List<SourceFile> files) {
    return RUNTIMES.stream()
        .filter(key -> files.stream().noneMatch(file -> FileKind.stem(file.path()).equals(key)))
        .filter(
            key ->
                files.stream()
                    .anyMatch(
                        file ->
                            FileKind.of(file.path()) == FileKind.CODE && file.text().contains(key)))
        .map(
            key ->
                SourceFile.ofText(key + ".js", key + ".js", WebResources.text("older-runtime.js")))
        .toList();
  }
}
