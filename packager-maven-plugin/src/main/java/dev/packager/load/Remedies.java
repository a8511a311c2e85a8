package dev.packager.load;

import dev.packager.model.Json;
import dev.packager.model.PackagePaths;
import dev.packager.model.Sources;
import dev.packager.model.Subpaths;
import dev.packager.store.FileNames;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** What to tell a user whose specifier leads nowhere. */
public record Remedies(
    OwnModules own, Sources sources, Set<String> dependencies, LibraryImports libraries) {
  /** For a file that is looked for by its path from the POM's folder. */
  String forOrigin(String origin) {
    boolean named = !PackagePaths.extension(origin).isEmpty();
    String nearest =
        Spelling.nearest(
            origin,
            own.near(origin).stream().map(file -> named ? file : FileKind.stem(file)).toList());
    return nearest != null
        ? "Did you mean "
            + Json.quote(PackagePaths.name(nearest))
            + " in "
            + PackagePaths.folder(nearest)
            + "/?"
        : "There is no "
            + origin
            + (origin.startsWith("../") ? " in the project or its workspace" : "")
            + ". Create the file, or correct the path.";
  }

  String forPath(String folder, @Nullable String path, @Nullable String origin) {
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
  public @Nullable String nearestModule(String path) {
    boolean named = FileKind.of(path) != FileKind.OTHER;
    return Spelling.nearest(
        path,
        own.all().stream()
            .filter(unit -> !named || unit.kind() == FileKind.of(path))
            .map(unit -> named ? unit.file().path() : unit.key())
            .toList());
  }

  private String forAlias(Subpaths.Match alias) {

    List<String> targets = sources.tsconfig().paths().getOrDefault(alias.key(), List.of());
    for (String target : targets) {
      String wanted = target.replace("*", alias.star());
      String nearest =
          Spelling.nearest(wanted, own.near(wanted).stream().map(FileKind::stem).toList());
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

  String forName(CompilationUnit from, String specifier) {
    if (specifier.matches("(?s)(virtual:|~icons/|~pages|astro:|\\$app/).*")) {
      return "A Vite plugin makes this module, and Packager runs none. Write the module as a file, and map this name to it in <aliases>.";
    }
    if (from.isOwn()
        && own.atOrigin(
                FileNames.follow(PackagePaths.folder(from.file().origin()), "./" + specifier),
                false)
            != null) {
      return "Did you mean " + Json.quote("./" + specifier) + "?";
    }
    Subpaths.Match alias = Subpaths.match(sources.tsconfig().paths().keySet(), specifier);
    if (from.isOwn() && alias != null && !alias.key().equals("*")) {
      return forAlias(alias);
    }
    for (String name : dependencies) {
      if (specifier.startsWith(name + "/")) {
        return "A package is imported by its name alone: " + Json.quote(name) + ".";
      }
    }
    String nearest = Spelling.nearest(specifier, dependencies);
    return (nearest == null ? "" : "Did you mean " + Json.quote(nearest) + "? ")
        + libraries.remedy(specifier);
  }
}
