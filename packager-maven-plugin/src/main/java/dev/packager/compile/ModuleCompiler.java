package dev.packager.compile;

import dev.packager.compile.npm.Libraries;
import dev.packager.compile.npm.NpmResolver;
import dev.packager.language.Languages;
import dev.packager.model.Compilation;
import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import dev.packager.model.Log;
import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import dev.packager.model.Sources;
import dev.packager.model.Units;
import dev.packager.tool.esbuild.Esbuild;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Sources to modules. */
public final class ModuleCompiler {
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
   * Compiles every source, and fails with the errors of all files together.
   *
   * @param dependencies each dependency's name, and whether only tests may see it
   */
  public Compilation compile(
      Sources sources,
      Map<String, Boolean> dependencies,
      Libraries libraries,
      CompileOptions options) {
    List<Diagnostic> problems = new ArrayList<>();
    OwnModules own = new OwnModules(sources, problems);
    NpmResolver npm = new NpmResolver(libraries, options.nodeEnv());
    ImportResolver resolver = new ImportResolver(own, sources, dependencies, npm);
    String entryPoint = entryPoint(options.entryPoint(), own, resolver, sources, problems);
    Transpiler transpiler =
        new Transpiler(
            new ScriptCompiler(esbuild, options, sources.tsconfig()),
            languages,
            cache,
            sources,
            libraries);
    Compilation compilation;
    do {
      compilation = new ModuleGraph(transpiler, resolver, log).build(own.all(), entryPoint);
    } while (npm.unifyBuilds());
    problems.addAll(compilation.warnings());
    PackagerException.throwIfErrors(problems);
    int count = compilation.modules().size();
    int fresh = transpiler.compiledCount();
    log.info(
        "Compiled "
            + Units.count(count, "module")
            + (fresh * 2 < count ? " (" + fresh + " changed)" : ""));
    return compilation;
  }

  private static String entryPoint(
      String name,
      OwnModules own,
      ImportResolver resolver,
      Sources sources,
      List<Diagnostic> problems) {
    String path = PackagePaths.resolve("", name);
    Unit unit = path == null ? null : own.atPath(path, false);
    if (unit != null && unit.kind() != FileKind.ASSET) {
      return unit.key();
    }
    String nearest = own.atPath("index", false) != null ? "index" : resolver.nearestModule(name);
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
