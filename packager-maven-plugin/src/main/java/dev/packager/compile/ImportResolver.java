package dev.packager.compile;

import static java.util.Objects.requireNonNull;

import dev.packager.bundle.LibraryFile;
import dev.packager.model.Json;
import dev.packager.model.PackagePaths;
import dev.packager.model.Sources;
import dev.packager.model.TsConfig;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Decides where a specifier leads. */
final class ImportResolver {
  static final Nowhere TEST_ONLY =
      new Nowhere(
          "It has <scope>test</scope>, so only tests can use it. Remove the scope from the POM.");

  private final OwnModules own;
  private final Sources sources;
  private final Map<String, Boolean> dependencies;
  private final LibraryImports libraries;
  private final Map<String, Unit> support = new HashMap<>();

  /** Where a specifier leads. */
  sealed interface Target {}

  /** To a module of this package. */
  record ToModule(Unit unit) implements Target {}

  /** To a library's script, which is in the bundle of libraries. */
  record ToLibrary(LibraryFile file) implements Target {}

  /** To a nested package. */
  record ToDependency(String name) implements Target {}

  /** Nowhere. */
  record Nowhere(String remedy) implements Target {}

  /** Takes each dependency's name, and whether only tests may see it. */
  ImportResolver(
      OwnModules own,
      Sources sources,
      Map<String, Boolean> dependencies,
      LibraryImports libraries) {
    this.own = own;
    this.sources = sources;
    this.dependencies = dependencies;
    this.libraries = libraries;
  }

  static boolean isUrl(String specifier) {
    return specifier.startsWith("//")
        || (specifier.indexOf(':') > 0 && specifier.matches("(?is)(https?|data|blob):.*"));
  }

  static boolean isPath(String specifier) {
    return specifier.startsWith("./")
        || specifier.startsWith("../")
        || specifier.startsWith("/")
        || specifier.equals(".")
        || specifier.equals("..");
  }

  Target resolve(Unit from, String specifier, boolean isRequire) {
    if (isUrl(specifier)) {
      return new Nowhere(
          "A package holds all its code. Load a URL with import(), with packager/loader, or as one of the <remoteDependencies>.");
    }

    if (!isPath(specifier)) {
      return bare(from, specifier, isRequire);
    }
    if (from.inLibrary() != null) {
      return requireNonNull(libraries.resolve(from, specifier, isRequire));
    }
    String folder = PackagePaths.folder(from.file().path());
    String path = PackagePaths.resolve(folder, specifier);
    Unit unit =
        path == null ? null : own.atPath(path, specifier.endsWith("/") || specifier.endsWith("."));
    // An editor writes a test's import as the folders lie: "../../main/web/a".
    String origin =
        unit != null
            ? null
            : PackagePaths.resolve(PackagePaths.folder(from.file().origin()), specifier);
    if (origin != null) {
      unit = own.atOrigin(origin);
    }
    return unit != null ? new ToModule(unit) : new Nowhere(explain(folder, path, origin));
  }

  /** One of our own modules, such as {@code packager/observable}. */
  @Nullable Unit builtIn(String name) {
    return support.computeIfAbsent(name, Unit::builtIn);
  }

  private Target bare(Unit from, String specifier, boolean isRequire) {
    boolean isTest = from.file().isTest();

    if (from.isOwn() && dependencies.containsKey(specifier)) {
      return dependencies.get(specifier) && !isTest ? TEST_ONLY : new ToDependency(specifier);
    }
    Unit unit = specifier.startsWith("packager/") ? builtIn(PackagePaths.name(specifier)) : null;
    if (unit == null && from.isOwn()) {
      unit = aliased(specifier);
    }
    if (unit != null) {
      return new ToModule(unit);
    }
    Target found = libraries.resolve(from, specifier, isRequire);
    if (found != null) {
      return found;
    }
    if (isTest && specifier.matches("(node:)?assert")) {
      return new ToModule(requireNonNull(builtIn("assert")));
    }
    return new Nowhere(explainBare(from, specifier));
  }

  private @Nullable Unit aliased(String specifier) {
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
    for (String candidate : candidates) {
      String origin = PackagePaths.resolve("", candidate);
      Unit unit = origin == null ? null : own.atOrigin(origin);
      if (unit != null) {
        return unit;
      }
    }
    return null;
  }

  private String explain(String folder, @Nullable String path, @Nullable String origin) {
    if (path == null) {
      return "It leads out of the source folder. Move the file in, or depend on its project as a package.";
    }
    for (String ignored : new TreeSet<>(sources.ignored())) {
      if (origin != null
          && (ignored.endsWith("/")
              ? (origin + "/").startsWith(ignored)
              : ignored.equals(origin) || FileKind.stem(ignored).equals(origin))) {
        return "Git ignores "
            + ignored
            + ", so it is kept out of the package. Change the .gitignore that names it.";
      }
    }
    if (sources.files().stream().anyMatch(file -> file.path().equals(path))) {
      return "The file is there, but its type cannot be imported. Read it from PACKAGE.source, or fetch it from the public folder.";
    }
    String nearest = nearestModule(FileKind.of(path) == FileKind.CODE ? FileKind.stem(path) : path);
    if (nearest == null) {
      return "Create the file, or correct the path.";
    }
    String relative = PackagePaths.relative(folder, nearest);
    return "Did you mean "
        + Json.quote(relative.startsWith("../") ? relative : "./" + relative)
        + "?";
  }

  /** The module whose key or path is most like this path, or null. */
  @Nullable String nearestModule(String path) {
    boolean named = FileKind.of(path) != FileKind.OTHER;
    return Spelling.nearest(
        path,
        own.all().stream()
            .filter(unit -> !named || unit.kind() == FileKind.of(path))
            .map(unit -> named ? unit.file().path() : unit.key())
            .toList());
  }

  private String explainAlias(Subpaths.Match alias) {
    List<String> stems =
        own.all().stream().map(unit -> FileKind.stem(unit.file().origin())).toList();
    List<String> targets = sources.tsconfig().paths().getOrDefault(alias.key(), List.of());
    for (String target : targets) {
      String nearest = Spelling.nearest(target.replace("*", alias.star()), stems);
      Subpaths.Match meant = nearest == null ? null : Subpaths.match(List.of(target), nearest);
      if (meant != null) {
        return "Did you mean " + Json.quote(alias.key().replace("*", meant.star())) + "?";
      }
    }
    return "In tsconfig.json, "
        + Json.quote(alias.key())
        + " stands for "
        + targets
        + ", which has no such source.";
  }

  private String explainBare(Unit from, String specifier) {
    String sibling = PackagePaths.resolve(PackagePaths.folder(from.file().path()), specifier);
    if (from.isOwn() && sibling != null && own.atPath(sibling, false) != null) {
      return "Did you mean " + Json.quote("./" + specifier) + "?";
    }
    Subpaths.Match alias = Subpaths.match(sources.tsconfig().paths().keySet(), specifier);
    if (from.isOwn() && alias != null && !alias.key().equals("*")) {
      return explainAlias(alias);
    }
    for (String name : dependencies.keySet()) {
      if (specifier.startsWith(name + "/")) {
        return "A package is imported by its name alone: " + Json.quote(name) + ".";
      }
    }
    String nearest = Spelling.nearest(specifier, dependencies.keySet());
    return (nearest == null ? "" : "Did you mean " + Json.quote(nearest) + "? ")
        + libraries.remedy(specifier);
  }
}
