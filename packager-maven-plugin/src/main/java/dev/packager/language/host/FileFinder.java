package dev.packager.language.host;

import static java.util.Objects.requireNonNull;

import dev.packager.language.ProjectView;
import dev.packager.model.Json;
import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import dev.packager.model.SourceFile;
import dev.packager.model.Subpaths;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Finds what a compiler's own imports mean: a Sass partial, a sheet for Tailwind, a file of types,
 * or a module that is to run in the engine.
 */
public record FileFinder(ProjectView project, Kind kind) {
  /** What is looked for. Each has the conditions of exports, the main fields and the endings. */
  public enum Kind {
    SCRIPT("node require", "main", ".js .cjs .json .mjs .ts .cts .mts"),
    STYLE("style", "style main", ".css"),
    SASS("sass style", "sass scss style main", ".scss .sass .css"),
    /** For Sass's {@code @import}, which a library may answer with a file of its own. */
    SASS_IMPORT("sass style", "sass scss style main", ".import.scss .import.sass .scss .sass .css"),
    TYPES("types import", "types typings main", ".ts .tsx .d.ts .mts .d.mts .cts .d.cts .vue");

    private final String conditions;
    private final String fields;
    private final String endings;

    Kind(String conditions, String fields, String endings) {
      this.conditions = conditions;
      this.fields = fields;
      this.endings = endings;
    }
  }

  /** The path of the file that a specifier means in a folder, or null. */
  public @Nullable String find(String folder, String specifier) {
    if (specifier.startsWith(ProjectView.TOP)) {
      return at(specifier);
    }
    boolean isStyle = kind != Kind.SCRIPT && kind != Kind.TYPES;
    boolean isRelative = specifier.matches("(?s)\\.\\.?(/.*)?");
    String found = isRelative || isStyle ? at(ProjectView.follow(folder, specifier)) : null;
    if (found != null || isRelative) {
      return found;
    }
    for (String other :
        ProjectView.isInLibrary(folder) ? List.<String>of() : project.aliased(specifier)) {
      found = other.startsWith("/") ? at(other) : inLibrary(folder, other);
      if (found != null) {
        return found;
      }
    }
    if (specifier.startsWith("/")) {
      return at(ProjectView.follow(project.root(), "." + specifier));
    }
    String bare = isStyle ? specifier.replaceFirst("^(~|pkg:)", "") : specifier;
    found = inLibrary(folder, bare);
    return found == null && kind == Kind.TYPES
        ? inLibrary(folder, "@types/" + bare.replaceFirst("^@([^/]*)/", "$1__"))
        : found;
  }

  private @Nullable String inLibrary(String folder, String specifier) {
    if (specifier.startsWith("#")) {
      String owner = folder.replaceFirst("(/node_modules/(@[^/]+/)?[^/]+).*", "$1");
      String target = mapped(Json.asMap(manifest(owner).get("imports")), specifier);
      return target == null || target.startsWith("#") ? null : find(owner, target);
    }
    String name = specifier.replaceFirst("(?s)^((@[^/]*/)?[^/]*).*", "$1");
    String library = project.library(name, folder);
    if (library == null) {
      return null;
    }
    String subpath = "." + specifier.substring(name.length());
    Object exports = manifest(library).get("exports");
    boolean hasSubpaths =
        Json.asMap(exports).keySet().stream().anyMatch(key -> key.startsWith("."));
    String target = mapped(hasSubpaths ? Json.asMap(exports) : Json.object(".", exports), subpath);
    String found = target == null ? null : at(ProjectView.follow(library, target));
    // Style sheets are imported by their path even where exports does not offer them.
    return found != null ? found : at(ProjectView.follow(library, subpath));
  }

  private @Nullable String mapped(Map<String, Object> paths, String subpath) {
    Subpaths.Match match = Subpaths.match(paths.keySet(), subpath);
    if (match == null) {
      return null;
    }
    String target = chosen(paths.get(match.key()), kind.conditions + " default");
    target = target == null ? chosen(paths.get(match.key()), "node import default") : target;
    return target == null ? null : target.replace("*", match.star());
  }

  private static @Nullable String chosen(@Nullable Object target, String conditions) {
    if (target instanceof String path) {
      return path;
    }
    List<Object> options = new ArrayList<>(Json.asList(target));
    Json.asMap(target)
        .forEach(
            (condition, option) -> {
              if (words(conditions).contains(condition)) {
                options.add(option);
              }
            });
    return options.stream()
        .map(option -> chosen(option, conditions))
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }

  /** The file at a path, with or without its ending, or a folder's main file or index. */
  private @Nullable String at(String path) {
    String found = named(path);
    if (found == null) {
      Map<String, Object> manifest = manifest(path);
      for (String field : words(kind.fields)) {
        if (found == null && manifest.get(field) instanceof String main) {
          found = named(ProjectView.follow(path, "./" + main));
          found = found == null ? named(ProjectView.follow(path, "./" + main + "/index")) : found;
        }
      }
    }
    return found == null ? named(path + "/index") : found;
  }

  private @Nullable String named(String path) {
    List<String> endings = words(kind.endings);
    List<String> candidates = new ArrayList<>();
    if (endings.stream().anyMatch(path::endsWith)
        || (kind == Kind.STYLE
            && PackagePaths.extension(path).matches("s[ac]ss|styl|p(ost)?css"))) {
      candidates.add(path);
    }
    // TypeScript names a module by the file that it would compile to.
    String stem =
        kind == Kind.SCRIPT || kind == Kind.TYPES ? path.replaceFirst("\\.[cm]?js$", "") : path;
    endings.forEach(ending -> candidates.add(stem + ending));
    for (String candidate : candidates) {
      String found = project.file(candidate);
      if (found == null && (kind == Kind.SASS || kind == Kind.SASS_IMPORT)) {
        found = project.file(PackagePaths.folder(candidate) + "/_" + PackagePaths.name(candidate));
      }
      if (found != null) {
        return found;
      }
    }
    return null;
  }

  private Map<String, Object> manifest(String folder) {
    SourceFile file = project.read(folder + "/package.json");
    try {
      return file == null ? Map.of() : Json.asMap(Json.parse(file.text()));
    } catch (Json.SyntaxException e) {
      throw new PackagerException(e.in(requireNonNull(file).origin(), file.text()));
    }
  }

  private static List<String> words(String text) {
    return List.of(text.split(" "));
  }
}
