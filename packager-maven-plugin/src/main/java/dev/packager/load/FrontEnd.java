package dev.packager.load;

import dev.packager.js.Defines;
import dev.packager.language.Languages;
import dev.packager.load.library.LibraryBundler;
import dev.packager.model.Diagnostic;
import dev.packager.model.Log;
import dev.packager.model.Sources;
import dev.packager.model.Units;
import dev.packager.npm.Libraries;
import dev.packager.store.Store;
import dev.packager.tool.esbuild.Esbuild;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;

/**
 * Takes a specifier to a file, and that file to JavaScript or CSS. The module compiler and the
 * bundler both read a project through one of these, so they agree on what it means.
 */
public final class FrontEnd {
  private final Tools tools;
  private final Sources sources;
  private final Libraries libraries;
  private final CompileOptions options;
  private final List<Diagnostic> problems = new ArrayList<>();
  private final OwnModules own;
  private final ProjectTree tree;
  private final LibraryImports imports;
  private final ImportResolver resolver;
  private final Loader loader;

  /** What outlives one build. The languages are asked for only when a file needs one. */
  public record Tools(Esbuild esbuild, Supplier<Languages> languages, Store.Table cache, Log log) {}

  /**
   * Takes each dependency's name, and whether only tests may see it.
   *
   * @param isForTests whether every file may see what tests may
   */
  public FrontEnd(
      Tools tools,
      Sources sources,
      Map<String, Boolean> dependencies,
      Libraries libraries,
      CompileOptions options,
      boolean isForTests) {
    this.tools = tools;
    this.sources = sources;
    this.libraries = libraries;
    this.options = options;
    own = new OwnModules(sources, options.lenient(), problems);
    tree = new ProjectTree(sources, libraries, () -> tools.languages().get().defaults());
    imports = new LibraryImports(libraries, sources.conventions(), isForTests, () -> bundler(true));
    resolver = new ImportResolver(own, sources, dependencies, imports, tree, isForTests);
    loader =
        new Loader(tools, sources, options, new FileReads(sources, libraries, defines(), tree));
  }

  public Tools tools() {
    return tools;
  }

  public Sources sources() {
    return sources;
  }

  public Libraries libraries() {
    return libraries;
  }

  public CompileOptions options() {
    return options;
  }

  public OwnModules own() {
    return own;
  }

  public LibraryImports imports() {
    return imports;
  }

  public ImportResolver resolver() {
    return resolver;
  }

  public Loader loader() {
    return loader;
  }

  public Defines defines() {
    return new Defines(sources.conventions(), options.nodeEnv());
  }

  /** The faults in the project's list of files, to which others may be added. */
  public List<Diagnostic> problems() {
    return problems;
  }

  /** The names by which the sources and their compilers have asked for libraries. */
  public Set<String> libraryNames() {
    Set<String> names = new TreeSet<>(imports.names());
    names.addAll(tree.usedLibraries());
    return names;
  }

  /** A new one, since it keeps what it decides for its bundle. */
  public LibraryBundler bundler(boolean withTestLibraries) {
    return new LibraryBundler(
        tools.esbuild(),
        libraries,
        new LibraryBundler.Options(
            options.nodeEnv(), withTestLibraries, sources.conventions().dedupe()),
        loader::component);
  }

  /** Says how many modules there are, and how few of them had to be compiled. */
  public void logCompiled(int count) {
    int fresh = loader.fresh().size();
    tools
        .log()
        .info(
            "Compiled "
                + Units.count(count, "module")
                + (fresh * 2 < count ? " (" + fresh + " changed)" : ""));
  }
}
