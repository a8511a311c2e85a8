package dev.packager.load;

import dev.packager.model.Alias;
import dev.packager.model.PackagePaths;
import dev.packager.model.SourceFile;
import dev.packager.model.SourceFolder;
import dev.packager.model.Sources;
import dev.packager.model.Subpaths;
import dev.packager.model.TsConfig;
import dev.packager.store.FileNames;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where aliases lead, and what lies in a folder. Paths are from the POM's folder. */
final class ProjectPaths {
  private final Sources sources;

  /** A specifier after its alias: a path, or another specifier. */
  record Aliased(String text, boolean isPath) {}

  ProjectPaths(Sources sources) {
    this.sources = sources;
  }

  /** By the first of the aliases of the POM and of Vite's config that fits. */
  Aliased aliased(String specifier) {
    for (Alias alias : sources.conventions().aliases()) {
      String replaced = alias.apply(specifier);
      if (replaced != null) {
        return new Aliased(
            alias.isPath() ? FileNames.follow("", "./" + replaced) : replaced, alias.isPath());
      }
    }
    return new Aliased(specifier, false);
  }

  /** The paths that tsconfig.json has for a bare specifier, in order. */
  List<String> inTsconfig(String specifier) {
    TsConfig tsconfig = sources.tsconfig();
    Subpaths.Match match = Subpaths.match(tsconfig.paths().keySet(), specifier);
    List<String> candidates = new ArrayList<>();
    if (match != null) {
      tsconfig
          .paths()
          .getOrDefault(match.key(), List.of())
          .forEach(target -> candidates.add(target.replace("*", match.star())));
    }
    if (tsconfig.baseUrl() != null) {
      candidates.add(tsconfig.baseUrl() + "/" + specifier);
    }
    candidates.replaceAll(path -> FileNames.follow("", "./" + path));
    return candidates;
  }

  /** Follows a relative specifier from a folder, and one that starts with a slash from the root. */
  String follow(String folder, String specifier) {
    return FileNames.follow(
        specifier.startsWith("/") ? sources.conventions().root() : folder, "./" + specifier);
  }

  /** Where a folder or a pattern leads; null for one in a library. */
  @Nullable String locate(String folder, String specifier) {
    Aliased aliased = aliased(specifier);
    if (aliased.isPath() || ImportResolver.isPath(aliased.text())) {
      return aliased.isPath() ? aliased.text() : follow(folder, aliased.text());
    }
    // A folder is "@/" itself, which is too short for the key "@/*".
    return inTsconfig(specifier.endsWith("/") ? specifier + "." : specifier).stream()
        .filter(
            path ->
                !below(
                        specifier.endsWith("/")
                            ? path
                            : PackagePaths.folder(path.replaceFirst("(?s)[*?\\[{].*", "")))
                    .isEmpty())
        .findFirst()
        .orElse(null);
  }

  /** The files in a folder and all below it. */
  List<String> below(String folder) {
    SourceFolder app = sources.folder();
    return app != null
        ? app.below(folder)
        : sources.files().stream()
            .map(SourceFile::origin)
            .filter(origin -> folder.isEmpty() || origin.startsWith(folder + "/"))
            .toList();
  }
}
