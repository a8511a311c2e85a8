package dev.packager.modules;

import dev.packager.load.Generated;
import dev.packager.load.LibraryImports;
import dev.packager.load.Unit;
import dev.packager.load.library.LibraryFile;
import dev.packager.load.library.Root;
import dev.packager.model.Compilation;
import dev.packager.model.CompiledModule;
import dev.packager.model.CompiledModule.Form;
import dev.packager.model.CompiledModule.Link;
import dev.packager.model.CompiledModule.Use;
import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import dev.packager.model.PackagerException;
import dev.packager.model.Scope;
import dev.packager.model.SourceFile;
import dev.packager.npm.Libraries;
import dev.packager.npm.Library;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A project's own modules, compiled, to which the libraries are added. They are bundled anew for
 * the tests, so that both share one instance of each, and what only tests use is not published.
 */
public final class CompiledProject {
  private static final String BUNDLE = "node_modules/packager/libraries";

  private final ModuleGraph graph;
  private final LibraryImports imports;
  private final Libraries libraries;
  private final Bundling bundling;
  private final String entryPoint;
  private final boolean lean;
  private final UsedExports usedExports = new UsedExports();
  private final Map<Scope, Linked> byScope = new EnumMap<>(Scope.class);
  private final Map<Set<String>, Linked> linked = new HashMap<>();

  /** Bundles the given scripts, or finds that done. */
  interface Bundling {
    /** Takes all that modules read of some roots if the bundle is to be lean, else null. */
    Prebundle of(
        Collection<Root> roots,
        Map<Library, String> importers,
        boolean forTests,
        @Nullable Map<LibraryFile, Set<String>> used);
  }

  /**
   * The modules for one kind of package.
   *
   * @param roots the libraries' scripts that modules ask for, by key
   */
  public record Linked(Compilation compilation, Map<String, Root> roots, Prebundle bundle) {}

  CompiledProject(
      ModuleGraph graph,
      LibraryImports imports,
      Libraries libraries,
      Bundling bundling,
      String entryPoint,
      boolean lean) {
    this.lean = lean;
    this.graph = graph;
    this.imports = imports;
    this.libraries = libraries;
    this.bundling = bundling;
    this.entryPoint = entryPoint;
  }

  /** The names by which the sources and tests import libraries. */
  public Set<String> importedNames() {
    return imports.names();
  }

  /** The modules of edited files, if they can be had without a new build; else none. */
  public synchronized List<CompiledModule> recompile(List<SourceFile> edited) {
    return graph.recompile(edited);
  }

  public synchronized Linked of(Scope scope) {
    return byScope.computeIfAbsent(scope, this::link);
  }

  private Linked link(Scope scope) {
    Map<Library, String> importers = new HashMap<>();
    SortedMap<String, Root> roots = roots(scope, List.of(), importers);
    Set<String> first = Set.copyOf(roots.keySet());
    boolean isLean = lean && scope == Scope.PRODUCTION;
    if (!isLean && linked.containsKey(first)) {
      return linked.get(first);
    }
    Prebundle bundle = Prebundle.NONE;
    // A library's template or CoffeeScript may ask for more scripts, or for more of one.
    for (Map<LibraryFile, Set<String>> bundled = Map.of(); ; ) {
      Map<LibraryFile, Set<String>> used =
          isLean ? usedExports.of(roots, graph.modules().values()) : Map.of();
      if (bundle.entries().keySet().containsAll(roots.keySet()) && used.equals(bundled)) {
        break;
      }
      bundled = used;
      bundle = bundling.of(roots.values(), importers, scope == Scope.TESTING, isLean ? used : null);
      roots = roots(scope, compileResources(bundle), importers);
    }
    Linked result = new Linked(compilation(bundle), roots, bundle);
    if (!isLean) {
      linked.put(first, result);
    }
    return result;
  }

  /** The scripts that the project's modules reach, and these other modules. */
  private SortedMap<String, Root> roots(
      Scope scope, List<String> others, Map<Library, String> importers) {
    SortedMap<String, Root> roots = new TreeMap<>();
    if (imports.roots().isEmpty()) {
      return roots;
    }
    List<String> app = new ArrayList<>(List.of(entryPoint));
    List<String> tests = new ArrayList<>();
    for (CompiledModule module : graph.modules().values()) {
      if (module.role() == CompiledModule.Role.SOURCE) {
        (module.file().isTest() ? tests : app).add(module.key());
      }
    }
    app.addAll(others);
    Set<String> seen = new HashSet<>();
    collect(app, seen, root -> true, roots, importers);
    if (scope != Scope.PRODUCTION) {
      collect(
          tests,
          seen,
          root ->
              scope == Scope.TESTING
                  || !libraries.isDevelopmentOnly(
                      Library.nameIn(root.requests().iterator().next().specifier())),
          roots,
          importers);
    }
    return roots;
  }

  private void collect(
      List<String> start,
      Set<String> seen,
      Predicate<Root> wanted,
      Map<String, Root> roots,
      Map<Library, String> importers) {
    Deque<String> waiting = new ArrayDeque<>(start);
    while (!waiting.isEmpty()) {
      CompiledModule module = graph.modules().get(waiting.removeFirst());
      if (module == null || !seen.add(module.key())) {
        continue;
      }
      for (Link link : module.links().values()) {
        Root root = link.isDependency() ? null : imports.roots().get(link.target());
        if (root != null && wanted.test(root)) {
          roots.put(link.target(), root);
          importers.putIfAbsent(root.file().library(), module.file().origin());
        } else if (!link.isDependency()) {
          waiting.add(link.target());
        }
      }
    }
  }

  /** Compiles the style sheets and assets that the bundle requires, and returns their keys. */
  private List<String> compileResources(Prebundle bundle) {
    List<String> keys = new ArrayList<>();
    for (Prebundle.Entry entry : bundle.entries().values()) {
      for (Prebundle.Resource resource : entry.resources()) {
        Unit unit = imports.resource(resource.file());
        graph.include(unit);
        keys.add(resource.applied() ? new Generated(graph).applying(unit) : unit.key());
      }
    }
    graph.complete();
    PackagerException.throwIfErrors(graph.diagnostics());
    return keys;
  }

  private Compilation compilation(Prebundle bundle) {
    SortedMap<String, CompiledModule> modules = new TreeMap<>(graph.modules());
    Map<String, Compilation.Library> described = new TreeMap<>(bundle.libraries());
    List<Diagnostic> warnings = new ArrayList<>(graph.diagnostics());
    warnings.addAll(bundle.warnings());
    for (Library library : graph.libraries()) {
      described.computeIfAbsent(library.label(), label -> library.describe());
      warnings.addAll(libraries.warnings(library));
    }
    if (!bundle.entries().isEmpty()) {
      modules.put(BUNDLE, Generated.module(BUNDLE, Form.LIBRARY, bundle.code(), Map.of(), false));
      bundle.entries().forEach((key, entry) -> modules.put(key, stub(key, entry)));
    }
    return new Compilation(modules, entryPoint, described, bundle.libraries().keySet(), warnings);
  }

  /**
   * Applies the script's style sheets, in the order in which an optimized page links them, and runs
   * it.
   */
  private static CompiledModule stub(String key, Prebundle.Entry entry) {
    Map<String, Link> links = new LinkedHashMap<>();
    StringBuilder code = new StringBuilder();
    for (Prebundle.Resource resource : entry.resources()) {
      links.put(
          "/" + resource.key(),
          new Link(resource.key(), false, resource.isLazy() ? Use.DYNAMIC : Use.IMPORT));
      if (resource.applied() && !resource.isLazy()) {
        code.append("require(").append(Json.quote("/" + resource.key())).append(");\n");
      }
    }
    links.put("/" + BUNDLE, new Link(BUNDLE, false, Use.REQUIRE));
    code.append("module.exports = require(")
        .append(Json.quote("/" + BUNDLE))
        .append(")[")
        .append(Json.quote(key))
        .append("]();");
    return Generated.module(key, Form.LIBRARY, code.toString(), links, entry.script().isEsModule());
  }
}
