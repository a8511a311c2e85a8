package dev.packager.modules;

import static java.util.Objects.requireNonNull;

import dev.packager.load.FrontEnd;
import dev.packager.load.GeneratedModules;
import dev.packager.load.LibraryImports;
import dev.packager.load.library.LibraryEntryPoint;
import dev.packager.load.library.LibraryFile;
import dev.packager.load.library.LibraryResource;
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

/**
 * A project's own modules, compiled, to which the libraries are added. They are bundled anew for
 * the tests, so that both share one instance of each, and what only tests use is not published.
 */
public final class CompiledProject {
  private static final String BUNDLE = "node_modules/packager/libraries";

  private final ModuleGraph graph;
  private final LibraryImports imports;
  private final Libraries libraries;
  private final FrontEnd front;
  private final String entryPoint;
  private final Map<Scope, Compilation> byScope = new EnumMap<>(Scope.class);
  private final Map<Set<String>, Compilation> linked = new HashMap<>();

  CompiledProject(ModuleGraph graph, FrontEnd front, String entryPoint) {
    this.graph = graph;
    this.front = front;
    this.entryPoint = entryPoint;
    imports = front.imports();
    libraries = front.libraries();
  }

  /** What it was read through. */
  public FrontEnd front() {
    return front;
  }

  /** The modules of edited files, if they can be had without a new build; else none. */
  public synchronized List<CompiledModule> recompile(List<SourceFile> edited) {
    return graph.recompile(edited);
  }

  /** The modules for one kind of package. */
  public synchronized Compilation of(Scope scope) {
    return byScope.computeIfAbsent(scope, this::link);
  }

  private Compilation link(Scope scope) {
    Map<Library, String> importers = new HashMap<>();
    SortedMap<String, LibraryEntryPoint> roots = roots(scope, List.of(), importers);
    Set<String> first = Set.copyOf(roots.keySet());
    if (!linked.containsKey(first)) {
      Prebundle bundle = Prebundle.NONE;
      // A library's template, CoffeeScript or worker may ask for more scripts.
      while (!bundle.entries().keySet().containsAll(roots.keySet())) {
        bundle = Prebundler.bundle(front, roots.values(), importers, scope == Scope.TESTING);
        roots = roots(scope, compileResources(bundle), importers);
      }
      linked.put(first, compilation(bundle));
    }
    return requireNonNull(linked.get(first));
  }

  /** The scripts that the project's modules reach, and these other modules. */
  private SortedMap<String, LibraryEntryPoint> roots(
      Scope scope, List<String> others, Map<Library, String> importers) {
    SortedMap<String, LibraryEntryPoint> roots = new TreeMap<>();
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
      Predicate<LibraryEntryPoint> wanted,
      Map<String, LibraryEntryPoint> roots,
      Map<Library, String> importers) {
    Deque<String> waiting = new ArrayDeque<>(start);
    while (!waiting.isEmpty()) {
      CompiledModule module = graph.modules().get(waiting.removeFirst());
      if (module == null || !seen.add(module.key())) {
        continue;
      }
      for (Link link : module.links().values()) {
        LibraryEntryPoint root = link.isDependency() ? null : imports.roots().get(link.target());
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
      for (Prebundle.Reached reached : entry.resources()) {
        LibraryResource resource = reached.resource();
        keys.add(
            new GeneratedModules(graph)
                .resource(
                    imports,
                    new LibraryFile(libraries.follow(resource.route()), resource.path()),
                    resource.kind()));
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
      modules.put(
          BUNDLE, GeneratedModules.module(BUNDLE, Form.LIBRARY, bundle.code(), Map.of(), false));
      bundle
          .entries()
          .forEach(
              (key, entry) -> {
                modules.put(key, stub(key, entry));
                // Only CommonJS is imported in another way by Node.js.
                modules.computeIfPresent(
                    key + CompiledModule.AS_IN_NODE,
                    (variant, module) ->
                        entry.isEsModule()
                            ? GeneratedModules.module(
                                variant,
                                Form.LIBRARY,
                                "module.exports = require(" + Json.quote("/" + key) + ");",
                                module.links(),
                                true)
                            : GeneratedModules.module(
                                variant, Form.JS, module.content(), module.links(), false));
              });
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
    for (Prebundle.Reached reached : entry.resources()) {
      links.put(
          "/" + reached.key(),
          new Link(reached.key(), false, reached.isLazy() ? Use.DYNAMIC : Use.IMPORT));
      if (reached.resource().kind() == LibraryResource.Kind.APPLIED && !reached.isLazy()) {
        code.append("require(").append(Json.quote("/" + reached.key())).append(");\n");
      }
    }
    links.put("/" + BUNDLE, new Link(BUNDLE, false, Use.REQUIRE, entry.splits()));
    code.append("module.exports = require(")
        .append(Json.quote("/" + BUNDLE))
        .append(")[")
        .append(Json.quote(key))
        .append("]();");
    return GeneratedModules.module(key, Form.LIBRARY, code.toString(), links, entry.isEsModule());
  }
}
