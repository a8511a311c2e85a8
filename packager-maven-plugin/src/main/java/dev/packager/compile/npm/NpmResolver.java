package dev.packager.compile.npm;

import dev.packager.model.PackagePaths;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Resolves specifiers in and into npm libraries, as a bundler for browsers does. */
public final class NpmResolver {
  private final Libraries libraries;
  private final String mode;
  private final Set<NpmLibrary> imported = new HashSet<>();
  private final Set<NpmLibrary> required = new HashSet<>();
  private final Set<NpmLibrary> requiredByAll = new HashSet<>();

  /**
   * A file of a library.
   *
   * @param path null if the library has no such file; empty if it is to be an empty module
   */
  public record Found(NpmLibrary library, @Nullable String path) {
    /** Why there is no file. */
    public String remedy() {
      return library.hasExports()
          ? library.name()
              + " "
              + library.version()
              + " does not offer it under \"exports\" in its package.json."
          : library.name() + " " + library.version() + " has no such file.";
    }
  }

  /** Takes the value of {@code process.env.NODE_ENV}, which is also a condition of exports. */
  public NpmResolver(Libraries libraries, String mode) {
    this.libraries = libraries;
    this.mode = mode;
  }

  /** A relative specifier, from a file of the library. */
  public Found relative(NpmLibrary library, String fromPath, String specifier, boolean isRequire) {
    return new Found(
        library,
        library.file(
            PackagePaths.resolve(PackagePaths.folder(fromPath), specifier), conditions(isRequire)));
  }

  /** A bare specifier, from a library or the project; null if there is no such library. */
  public @Nullable Found bare(@Nullable NpmLibrary from, String specifier, boolean isRequire) {
    String replacement = from == null ? null : from.replacement(specifier, conditions(isRequire));
    if (from != null
        && replacement != null
        && (replacement.isEmpty() || replacement.startsWith("."))) {
      return replacement.isEmpty()
          ? new Found(from, NpmLibrary.EMPTY)
          : relative(from, "", replacement, isRequire);
    }
    String wanted = (replacement == null ? specifier : replacement).replaceFirst("^node:", "");
    String name = libraryName(wanted);
    NpmLibrary library = libraries.find(name, from);
    if (library == null) {
      library = libraries.find(MissingLibrary.standIn(name), from);
    }
    if (library == null) {
      return null;
    }
    String subpath = wanted.substring(Math.min(wanted.length(), name.length() + 1));
    String asImport = library.entry(subpath, conditions(false));
    String asRequire = library.entry(subpath, conditions(true));
    if (asImport == null || asRequire == null || asImport.equals(asRequire)) {
      return new Found(library, asImport == null ? asRequire : asImport);
    }
    (isRequire ? required : imported).add(library);
    return new Found(library, isRequire || requiredByAll.contains(library) ? asRequire : asImport);
  }

  /** A bare specifier in a style sheet; null if there is no such library. */
  public @Nullable Found style(@Nullable NpmLibrary from, String specifier) {
    String name = libraryName(specifier);
    NpmLibrary library = libraries.find(name, from);
    String subpath = specifier.substring(Math.min(specifier.length(), name.length() + 1));
    return library == null
        ? null
        : new Found(
            library, library.entry(subpath, Set.of("style", "browser", "import", "default")));
  }

  /**
   * A library that is both imported and required would run twice, once in each of its builds. This
   * makes everyone use its CommonJS build, and says whether the imports must be resolved again.
   */
  public boolean unifyBuilds() {
    return requiredByAll.addAll(imported.stream().filter(required::contains).toList());
  }

  /** The {@code name} or {@code @scope/name} that a specifier starts with. */
  static String libraryName(String specifier) {
    int slash = specifier.indexOf('/', specifier.startsWith("@") ? specifier.indexOf('/') + 1 : 0);
    return slash < 0 ? specifier : specifier.substring(0, slash);
  }

  private Set<String> conditions(boolean isRequire) {
    return new HashSet<>(
        List.of(
            "browser",
            "default",
            mode,
            isRequire ? "require" : "import",
            isRequire ? "require" : "module"));
  }
}
