package dev.packager.modules;

import static java.util.Objects.requireNonNull;

import dev.packager.js.BundleDefines;
import dev.packager.js.Defines;
import dev.packager.js.ScriptFlags;
import dev.packager.language.Languages;
import dev.packager.language.css.Tailwind;
import dev.packager.load.CompileOptions;
import dev.packager.load.FileKind;
import dev.packager.load.ImportResolver;
import dev.packager.load.LibraryImports;
import dev.packager.load.OwnModules;
import dev.packager.load.ProjectTree;
import dev.packager.load.Unit;
import dev.packager.load.library.LibraryBundler;
import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import dev.packager.model.Log;
import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import dev.packager.model.SourceFile;
import dev.packager.model.Sources;
import dev.packager.model.Task;
import dev.packager.model.Units;
import dev.packager.model.WebPage;
import dev.packager.npm.Libraries;
import dev.packager.store.Fingerprint;
import dev.packager.tool.esbuild.Esbuild;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** Sources to modules. */
public final class ModuleCompiler {
  /** The key of the module whose links lead to the tests that were asked for. */
  public static final String TEST_LIST = "_tests/(list)";

  private final Esbuild esbuild;
  private final Supplier<Languages> languages;
  private final CompileCache cache;
  private final Log log;

  /** The languages are asked for only when a file needs one. */
  public ModuleCompiler(
      Esbuild esbuild, Supplier<Languages> languages, CompileCache cache, Log log) {
    this.esbuild = esbuild;
    this.languages = languages;
    this.cache = cache;
    this.log = log;
  }

  /**
   * Compiles every source, or with the conventions all that is reached, and fails with the errors
   * of all files together.
   *
   * @param dependencies each dependency's name, and whether only tests may see it
   * @param tests specifiers from the POM's folder of all that is to run in the app's place; or none
   */
  public CompiledProject compile(
      Sources sources,
      Map<String, Boolean> dependencies,
      Libraries libraries,
      CompileOptions options,
      List<String> tests) {
    List<Diagnostic> problems = new ArrayList<>();
    OwnModules own = new OwnModules(sources, options.lenient(), problems);
    LibraryImports imports =
        new LibraryImports(
            libraries,
            sources.conventions(),
            !tests.isEmpty(),
            () -> new LibraryBundler(esbuild, libraries, options.nodeEnv(), true));
    ProjectTree tree = new ProjectTree(sources, libraries, () -> languages.get().defaults());
    ImportResolver resolver =
        new ImportResolver(own, sources, dependencies, imports, tree, !tests.isEmpty());
    List<WebPage> pages = sources.folder() == null ? List.of() : sources.pages().get();
    String entryPoint =
        pages.isEmpty()
            ? entryPoint(options.entryPoint(), own, resolver, sources, problems)
            : requireNonNull(pages.get(0).entry());
    Set<String> entries = pages.stream().map(WebPage::entry).collect(Collectors.toSet());
    Transpiler transpiler =
        new Transpiler(esbuild, options, languages, cache, sources, libraries, tree);
    ModuleGraph graph = new ModuleGraph(transpiler, resolver, imports, log);
    pages.forEach(page -> page.warnings().forEach(graph::report));
    boolean takesAll = pages.isEmpty() && !sources.conventions().isOn();
    if (tests.isEmpty()) {
      starts(own, libraries, takesAll, key -> key.equals(entryPoint) || entries.contains(key))
          .forEach(graph::start);
    } else {
      graph.start(testList(tests));
    }
    graph.complete();
    graph.checkAwaits(entries, tests.isEmpty());
    imports.names().addAll(tree.usedLibraries());
    problems.addAll(graph.diagnostics());
    PackagerException.throwIfErrors(problems);
    int count = graph.modules().size();
    int fresh = transpiler.compiledCount();
    log.info(
        "Compiled "
            + Units.count(count, "module")
            + (fresh * 2 < count ? " (" + fresh + " changed)" : ""));
    List<String> flags = ScriptFlags.forLibraries(sources.tsconfig());
    BundleDefines defines =
        BundleDefines.ofLibraries(new Defines(sources.conventions(), options.nodeEnv()));
    return new CompiledProject(
        graph,
        imports,
        libraries,
        bundling(libraries, flags, defines, options.nodeEnv(), transpiler),
        entryPoint,
        options.optimize() && sources.folder() != null);
  }

  private static List<Unit> starts(
      OwnModules own, Libraries libraries, boolean takesAll, Predicate<String> isEntry) {
    Supplier<Boolean> hasTailwind =
        Task.once(
            () ->
                libraries.lists(Tailwind.NAME)
                    || own.all().stream()
                        .anyMatch(
                            unit ->
                                unit.kind() == FileKind.STYLE
                                    && Tailwind.isCalledIn(unit.file().text())));
    List<Unit> starts = new ArrayList<>();
    for (Unit unit : own.all()) {
      boolean isStart =
          ((takesAll || unit.file().isTest()) && !isPiece(unit, hasTailwind))
              || isEntry.test(unit.key());
      if (isStart && unit.kind() != FileKind.ASSET) {
        starts.add(unit);
      }
    }
    return starts;
  }

  /** A module in the POM's folder that only names the tests, so that its links tell their keys. */
  private static Unit testList(List<String> specifiers) {
    String code =
        specifiers.stream()
            .map(each -> "() => import(" + Json.quote(each) + ");\n")
            .collect(Collectors.joining());
    SourceFile file =
        SourceFile.ofText(TEST_LIST + ".js", "(the list of tests and set-up files)", code);
    return new Unit(TEST_LIST, file, FileKind.CODE, Fingerprint.of(code), null);
  }

  /** Whether a file may make sense only where it is imported, and so is not compiled by itself. */
  private static boolean isPiece(Unit unit, Supplier<Boolean> hasTailwind) {
    return Languages.needsTool(unit.file().path())
        || (unit.kind() == FileKind.STYLE
            && Tailwind.isUsedIn(unit.file().text())
            && hasTailwind.get());
  }

  private CompiledProject.Bundling bundling(
      Libraries libraries,
      List<String> flags,
      BundleDefines defines,
      String nodeEnv,
      Transpiler transpiler) {
    return (roots, importers, forTests, used) -> {
      PrebundleCache bundles =
          new PrebundleCache(
              libraries,
              roots,
              List.of(
                  cache.version(),
                  flags + " " + defines.flags() + defines.declarations(),
                  String.valueOf(forTests),
                  used == null
                      ? ""
                      : used.entrySet().stream()
                          .map(each -> each.getKey().key() + each.getValue())
                          .toList()
                          .toString(),
                  transpiler.forComponents()));
      Prebundle bundle = bundles.read();
      if (bundle == null) {
        Prebundler prebundler =
            new Prebundler(
                new LibraryBundler(esbuild, libraries, nodeEnv, forTests),
                libraries,
                roots,
                importers);
        if (used != null) {
          prebundler.makeLean(used);
        }
        bundle = prebundler.bundle(flags, defines, transpiler::component);
        bundles.write(bundle);
        int count = bundle.libraries().size();
        log.info(
            "Bundled "
                + count
                + (count == 1 ? " library" : " libraries")
                + (forTests ? " for the tests" : ""));
      }
      return bundle;
    };
  }

  private static String entryPoint(
      String name,
      OwnModules own,
      ImportResolver resolver,
      Sources sources,
      List<Diagnostic> problems) {
    String path = PackagePaths.resolve("", name);
    Unit unit = path == null ? null : own.atPath(path, false);
    if (unit != null && unit.kind() != FileKind.ASSET && unit.kind() != FileKind.OTHER) {
      return unit.key();
    }
    String nearest =
        own.atPath("index", false) != null ? "index" : resolver.remedies().nearestModule(name);
    String folder =
        sources.files().stream()
            .filter(file -> !file.isTest())
            .findFirst()
            .map(
                file ->
                    file.origin()
                        .substring(0, Math.max(0, file.origin().length() - file.path().length())))
            .orElse("");
    problems.add(
        Diagnostic.error(
                "the entry point " + Json.quote(name) + " does not exist",
                (nearest == null ? "" : "Did you mean " + Json.quote(nearest) + "? ")
                    + "Create the file, with any source extension, or name another in <entryPoint>.")
            .in(folder + name));
    return name;
  }
}
