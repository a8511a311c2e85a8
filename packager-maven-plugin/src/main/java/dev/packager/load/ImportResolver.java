package dev.packager.load;

import static java.util.Objects.requireNonNull;

import dev.packager.language.component.StylePart;
import dev.packager.load.library.LibraryFile;
import dev.packager.model.Conventions;
import dev.packager.model.PackagePaths;
import dev.packager.model.Rule;
import dev.packager.model.SourceFile;
import dev.packager.model.Sources;
import dev.packager.npm.Libraries;
import dev.packager.store.Fingerprint;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Decides where a specifier leads. */
public final class ImportResolver {

  static final Nowhere TEST_ONLY =
      new Nowhere(
          "It has <scope>test</scope>, so only tests can use it. Remove the scope from the POM.");

  /**
   * Mock Service Worker's {@code setupServer} for React Native, which patches only fetch and XHR.
   */
  private static final List<String> MSW_IN_A_PAGE =
      List.of("lib/native/index.mjs", "lib/native/index.js", "native/lib/index.js");

  private final OwnModules own;
  private final Sources sources;
  private final Map<String, Boolean> dependencies;
  private final LibraryImports libraries;
  private final boolean isForTests;
  private final ProjectPaths projectPaths;
  private final ProjectTree tree;
  private final Remedies remedies;
  private final Map<String, CompilationUnit> support = new HashMap<>();

  /** Where a specifier leads. */
  public sealed interface Target {}

  /** To a module of this package. */
  public record ToModule(CompilationUnit unit) implements Target {}

  /** To a library's script, which is in the bundle of libraries. */
  public record ToLibrary(LibraryFile file) implements Target {}

  /** To a nested package. */
  public record ToDependency(String name) implements Target {}

  /** To a public file, by its path beside the page. */
  public record ToPublic(String path) implements Target {}

  /** Nowhere, or to something that exists and that we cannot compile. */
  public record Nowhere(String remedy, boolean exists) implements Target {
    public Nowhere(String remedy) {
      this(remedy, false);
    }

    /** Whether esbuild has yet to resolve the specifier, after which its module is linked again. */
    public boolean isWaiting() {
      return remedy.isEmpty();
    }
  }

  /** How a specifier is used, which picks among a library's builds. */
  public enum Want {
    IMPORT,
    REQUIRE,
    /** As bytes, so that a library's script is not bundled. */
    FILE
  }

  /**
   * Takes each dependency's name, and whether only tests may see it.
   *
   * @param isForTests whether every file may see what tests may
   */
  public ImportResolver(
      OwnModules own,
      Sources sources,
      Map<String, Boolean> dependencies,
      LibraryImports libraries,
      ProjectTree tree,
      boolean isForTests) {
    this.isForTests = isForTests;
    this.tree = tree;
    this.own = own;
    this.sources = sources;
    this.dependencies = dependencies;
    this.libraries = libraries;
    projectPaths = new ProjectPaths(sources);
    remedies = new Remedies(own, sources, dependencies.keySet(), libraries);
  }

  /** See {@link LibraryImports#asInNode}. */
  public boolean importsAsInNode(CompilationUnit unit, LoadedFile loaded) {
    return libraries.asInNode(unit, loaded);
  }

  public Conventions conventions() {
    return sources.conventions();
  }

  public @Nullable String follow(String folder, String specifier) {
    return own.follow(folder, specifier);
  }

  public Remedies remedies() {
    return remedies;
  }

  /** A dependency's name may have any sign in it. */
  public Query query(String specifier) {
    return dependencies.containsKey(specifier)
        ? new Query(specifier, Set.of())
        : Query.of(specifier);
  }

  public static boolean isUrl(String specifier) {
    return specifier.startsWith("//")
        || (specifier.indexOf(':') > 0 && specifier.matches("(?is)(https?|data|blob):.*"));
  }

  public static boolean isPath(String specifier) {
    return specifier.startsWith("./")
        || specifier.startsWith("../")
        || specifier.startsWith("/")
        || specifier.equals(".")
        || specifier.equals("..");
  }

  public Target resolve(CompilationUnit from, String specifier, Want want) {
    if (isUrl(specifier)) {
      return new Nowhere(
          "A package holds all its code. Load a URL with import(), with packager/loader, or as one of the <remoteDependencies>.");
    }

    StylePart part = StylePart.of(specifier);
    if (part != null && part.component().equals("./" + PackagePaths.name(from.file().path()))) {
      return new ToModule(from.style(part));
    }
    ProjectPaths.Aliased aliased =
        from.isOwn() && !dependencies.containsKey(specifier)
            ? projectPaths.aliased(specifier)
            : new ProjectPaths.Aliased(specifier, false);
    String text = aliased.text();
    if (aliased.isPath()) {
      return atOrigin(from, text, false, want);
    }
    if (!isPath(text)) {
      return bare(from, text, want);
    }
    if (from.inLibrary() != null) {
      return requireNonNull(libraries.resolve(from, text, want));
    }
    boolean folderFirst = text.endsWith("/") || text.endsWith(".");
    String folder = PackagePaths.folder(from.file().path());
    String path = own.follow(folder, text);
    CompilationUnit unit =
        path == null || sources.folder() != null ? null : own.atPath(path, folderFirst);
    if (unit != null) {
      return new ToModule(unit);
    }
    // An editor writes a test's import as the folders lie: "../../main/web/a".
    String origin = projectPaths.follow(PackagePaths.folder(from.file().origin()), text);
    Target target = atOrigin(from, origin, folderFirst, want);
    if (!(target instanceof Nowhere) || origin.contains("node_modules/")) {
      return target;
    }
    ToPublic inPublic = text.startsWith("/") ? inPublic(text) : null;
    return inPublic != null
        ? inPublic
        : sources.folder() != null ? target : new Nowhere(remedies.forPath(folder, path, origin));
  }

  /** For a path in a style sheet or a URL, where a relative one need not start with a dot. */
  public Target resolveUrl(CompilationUnit from, String path, Want want) {
    Target target = resolve(from, isPath(path) ? path : "./" + path, want);
    if (target instanceof Nowhere && !isPath(path)) {
      Target other =
          resolve(
              from,
              projectPaths.aliased(path).text().equals(path) && !path.startsWith("~/")
                  ? path.replaceFirst("^~", "")
                  : path,
              want);
      return other instanceof Nowhere || other instanceof ToDependency ? target : other;
    }
    return target;
  }

  /** For a path of a {@link ProjectView}, which a compiler has written into a style sheet. */
  Target inTree(String path) {
    LibraryFile inLibrary = tree.inLibrary(path);
    if (inLibrary != null && inLibrary.exists()) {
      return new ToModule(libraries.resource(inLibrary));
    }
    String origin = ProjectTree.origin(path);
    CompilationUnit unit = origin == null ? null : own.atOrigin(origin, false);
    SourceFile file = unit == null ? tree.read(path) : null;
    if (file != null) {
      unit =
          new CompilationUnit(
              file.path(),
              file,
              FileKind.of(file.path()),
              Fingerprint.of(file.bytes(), file.path()),
              null);
    }
    return unit == null ? new Nowhere("Name a file of the project.") : new ToModule(unit);
  }

  /** The public file at a path from the page, or null. */
  @Nullable ToPublic inPublic(String url) {
    String path = PackagePaths.resolve("", url);
    return path != null && sources.publicFiles().containsKey(path) ? new ToPublic(path) : null;
  }

  private Target atOrigin(CompilationUnit from, String origin, boolean folderFirst, Want want) {
    int library = ("/" + origin).lastIndexOf("/node_modules/");
    if (library >= 0) {
      String specifier = origin.substring(library + "node_modules/".length());
      Target found = libraries.resolve(from, specifier, want);
      return found == null ? new Nowhere(libraries.remedy(specifier)) : found;
    }
    CompilationUnit unit = own.atOrigin(origin, folderFirst);
    return unit != null ? new ToModule(unit) : new Nowhere(remedies.forOrigin(origin));
  }

  /** One of our own modules, such as {@code packager/observable}. */
  @Nullable CompilationUnit builtIn(String name) {
    return support.computeIfAbsent(name, CompilationUnit::builtIn);
  }

  private Target bare(CompilationUnit from, String specifier, Want want) {
    boolean isTest = isForTests || from.file().isTest();
    if (isTest && conventions().has(Rule.VITEST) && Libraries.OF_THE_RUNNER.contains(specifier)) {
      return new ToModule(requireNonNull(builtIn("vitest")));
    }
    Target inPage =
        isForTests && specifier.equals("msw/node") ? libraries.inside("msw", MSW_IN_A_PAGE) : null;
    if (inPage != null) {
      return inPage;
    }
    if (isForTests && specifier.matches("(vitest/|@vitest/browser|vitest-browser-).*")) {
      return new Nowhere(
          "Packager supports only what \"vitest\" itself exports. To test a page, use Testing Library.",
          true);
    }

    if (from.isOwn() && dependencies.containsKey(specifier)) {
      return dependencies.get(specifier) && !isTest ? TEST_ONLY : new ToDependency(specifier);
    }
    CompilationUnit unit =
        specifier.startsWith("packager/") ? builtIn(PackagePaths.name(specifier)) : null;
    for (String origin : from.isOwn() ? projectPaths.inTsconfig(specifier) : List.<String>of()) {
      unit = unit == null ? own.atOrigin(origin, false) : unit;
    }
    if (unit != null) {
      return new ToModule(unit);
    }
    if (specifier.contains("macro") && specifier.matches("(?s).*[./]macro(\\.js)?")) {
      return new Nowhere(
          "It is a Babel macro, and Packager does not run Babel. Import the library without /macro if it offers that, or write out what the macro makes.",
          true);
    }
    Target found = libraries.resolve(from, specifier, want);
    if (found != null) {
      return found;
    }
    if (isTest && specifier.matches("(node:)?assert")) {
      return new ToModule(requireNonNull(builtIn("assert")));
    }
    return new Nowhere(remedies.forName(from, specifier));
  }
}
