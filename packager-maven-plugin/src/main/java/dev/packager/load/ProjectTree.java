package dev.packager.load;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import dev.packager.language.ProjectView;
import dev.packager.language.css.Tailwind;
import dev.packager.load.library.LibraryFile;
import dev.packager.model.Conventions;
import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import dev.packager.model.SourceFile;
import dev.packager.model.SourceFolder;
import dev.packager.model.Sources;
import dev.packager.npm.Libraries;
import dev.packager.npm.Library;
import dev.packager.store.FileNames;
import dev.packager.tool.DefaultTools;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Lays the project and its libraries out as the tree of a {@link ProjectView}. */
public final class ProjectTree {
  /** A library's own folder names the way to it and its version; others are found beside it. */
  private static final Pattern IN_LIBRARY =
      Pattern.compile(
          "(?s)(?:/\\.packager/(?:libraries|linked)/([^/]+)@([^/@]*)|.*?)/node_modules/((?:@[^/]+/)?[^@/][^/]*)/?(.*)");

  private final Sources sources;
  private final Libraries libraries;
  private final Supplier<DefaultTools> defaults;
  private final Map<String, SourceFile> byOrigin = new HashMap<>();
  private final SortedSet<String> used = new TreeSet<>();
  private @Nullable Library tailwind;

  public ProjectTree(Sources sources, Libraries libraries, Supplier<DefaultTools> defaults) {
    this.sources = sources;
    this.libraries = libraries;
    this.defaults = defaults;
  }

  /** The names by which compilers have found the project's libraries. */
  public Set<String> usedLibraries() {
    return used;
  }

  static String pathOf(String origin) {
    return ProjectView.follow(ProjectView.BASE, "./" + origin);
  }

  static String pathOf(LibraryFile file) {
    Library library = file.library();
    return (library.isLinked() ? ProjectView.LINKED : ProjectView.INSTALLED)
        + (String.join(",", library.route()) + "@" + library.version()).replace('/', '+')
        + "/node_modules/"
        + library.name()
        + (file.path().isEmpty() ? "" : "/" + file.path());
  }

  /** The path from the POM's folder; null for one that cannot be the project's. */
  static @Nullable String origin(String path) {
    return path.startsWith(ProjectView.TOP)
            && !ProjectView.isInLibrary(path)
            && !path.contains("/node_modules/")
        ? FileNames.follow(
            "",
            "./" + PackagePaths.relative(ProjectView.BASE.substring(1), path.substring(1) + "/"))
        : null;
  }

  /** The place in a library, which is then on disk; null if the path is in none. */
  @Nullable LibraryFile inLibrary(String path) {
    Matcher parts = IN_LIBRARY.matcher(path);
    if (!path.startsWith(ProjectView.TOP) || !parts.matches()) {
      return null;
    }
    Library owner = null;
    if (parts.group(1) != null) {
      for (String name : parts.group(1).replace('+', '/').split(",")) {
        owner = library(name, owner);
        if (owner == null) {
          return null;
        }
      }
      if (!requireNonNull(owner).version().replace('/', '+').equals(parts.group(2))) {
        return null;
      }
    }
    Library library =
        owner != null && owner.name().equals(parts.group(3))
            ? owner
            : library(parts.group(3), owner);
    return library == null ? null : new LibraryFile(library, parts.group(4));
  }

  /** What a name means in a library, or in the project; it is not fetched. */
  @Nullable Library find(String name, @Nullable Library from) {
    Library library = libraries.find(name, from);
    if (library != null && from == null) {
      used.add(name);
    }
    return library;
  }

  /** The same, fetched, and with our default for a project that has no Tailwind. */
  @Nullable Library library(String name, @Nullable Library from) {
    Library library = find(name, from);
    if (library != null) {
      libraries.fetch(List.of(library));
      return library;
    }
    if (name.equals(Tailwind.NAME) && tailwind == null) {
      Path folder = defaults.get().fetch(name, null);
      Library.Identity identity =
          new Library.Identity(
              name, defaults.get().version(name), "node_modules/" + name, List.of(name), false);
      tailwind = new Library(identity, folder, folder, null);
    }
    return name.equals(Tailwind.NAME) ? tailwind : null;
  }

  @Nullable String file(String path) {
    LibraryFile file = inLibrary(path);
    if (file != null) {
      return file.library().isFile(file.path()) ? pathOf(file) : null;
    }
    String origin = origin(path);
    SourceFolder project = sources.project();
    return origin != null
            && (source(origin) != null
                || (project != null && project.startingWith(origin).contains(origin)))
        ? pathOf(origin)
        : null;
  }

  /** Null also for what must not be read: a secret, or a link that leaves the project. */
  @Nullable SourceFile read(String path) {
    if (file(path) == null) {
      return null;
    }
    LibraryFile file = inLibrary(path);
    if (file != null) {
      return CompilationUnit.inLibrary(file, Conventions.NONE).file();
    }
    String origin = requireNonNull(origin(path));
    SourceFile source = source(origin);
    try {
      return source != null ? source : requireNonNull(sources.project()).read(origin);
    } catch (PackagerException e) {
      return null;
    }
  }

  /** A file's text. If its encoding is not known, as for many a JSP, its ASCII is still right. */
  @Nullable String scan(String path) {
    SourceFile file = read(path);
    if (file != null && !file.binary()) {
      return file.text();
    }
    String origin = file(path) == null ? null : origin(path);
    try {
      byte[] bytes =
          file != null
              ? file.bytes()
              : origin == null ? new byte[0] : requireNonNull(sources.project()).bytes(origin);
      String text = new String(bytes, ISO_8859_1);
      return text.indexOf(0) < 0 ? text : null;
    } catch (PackagerException secretOrOutside) {
      return null;
    }
  }

  List<String> list(String path) {
    LibraryFile file = inLibrary(path);
    String origin = origin(path);
    SourceFolder project = sources.project();
    return file != null
        ? file.library().list(file.path())
        : origin == null || project == null ? List.of() : project.children(origin);
  }

  private @Nullable SourceFile source(String origin) {
    if (byOrigin.isEmpty()) {
      sources.files().forEach(file -> byOrigin.put(file.origin(), file));
    }
    return byOrigin.get(origin);
  }
}
