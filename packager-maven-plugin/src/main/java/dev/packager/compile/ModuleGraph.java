package dev.packager.compile;

import dev.packager.compile.npm.NpmLibrary;
import dev.packager.model.Compilation;
import dev.packager.model.CompiledModule;
import dev.packager.model.Diagnostic;
import dev.packager.model.Log;
import dev.packager.model.PackagerException;
import dev.packager.model.Task;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;

/** Compiles and links the project's modules, and whatever they reach. */
final class ModuleGraph implements Linker.Graph {
  private static final long PROGRESS_NANOS = 2_000_000_000L;

  private final Transpiler transpiler;
  private final ImportResolver resolver;
  private final Log log;
  private final SortedMap<String, CompiledModule> modules = new TreeMap<>();
  private final Map<String, Compilation.Library> libraries = new TreeMap<>();
  private final List<Diagnostic> diagnostics = new ArrayList<>();
  private final Set<String> included = new HashSet<>();
  private final Deque<Unit> waiting = new ArrayDeque<>();
  private long lastProgress = System.nanoTime();

  private record Started(Unit unit, CompletableFuture<Transpiled> result) {}

  ModuleGraph(Transpiler transpiler, ImportResolver resolver, Log log) {
    this.transpiler = transpiler;
    this.resolver = resolver;
    this.log = log;
  }

  /** Links in a fixed order, however esbuild's answers arrive, while it works on later files. */
  Compilation build(Collection<Unit> roots, String entryPoint) {
    for (Unit root : roots) {
      if (root.kind() != FileKind.ASSET) {
        include(root);
      }
    }
    Deque<Started> started = new ArrayDeque<>();
    while (!waiting.isEmpty() || !started.isEmpty()) {
      if (waiting.isEmpty() || (!started.isEmpty() && started.getFirst().result().isDone())) {
        finish(started.removeFirst());
      } else {
        Unit unit = waiting.removeFirst();
        started.add(new Started(unit, transpiler.start(unit)));
      }
      if (System.nanoTime() - lastProgress > PROGRESS_NANOS) {
        lastProgress = System.nanoTime();
        log.info("Compiling: " + modules.size() + " of " + included.size() + " modules");
      }
    }
    completeStyles();
    return new Compilation(modules, entryPoint, libraries, diagnostics);
  }

  private void finish(Started started) {
    try {
      Transpiled transpiled = Task.await(started.result());
      diagnostics.addAll(transpiled.warnings());
      modules.put(started.unit().key(), Linker.link(this, started.unit(), transpiled));
    } catch (PackagerException e) {
      diagnostics.addAll(e.diagnostics());
    }
  }

  private void completeStyles() {
    List<CompiledModule> completed = new ArrayList<>();
    for (CompiledModule module : modules.values()) {
      if (module.input().form() == CompiledModule.Form.STYLE && !module.links().isEmpty()) {
        Map<String, CompiledModule> inside = new LinkedHashMap<>();
        collect(module, inside);
        if (inside.containsKey(module.key())) {
          report(
              Diagnostic.error(
                      "this style sheet imports itself, directly or through others",
                      "Remove one @import of the circle.")
                  .in(module.file().origin()));
        }
        completed.add(StyleLinker.withImportsOnTop(module, inside.values()));
      }
    }
    for (CompiledModule module : completed) {
      modules.put(module.key(), module);
    }
  }

  private void collect(CompiledModule from, Map<String, CompiledModule> found) {
    for (CompiledModule.Link link : from.links().values()) {
      CompiledModule next = modules.get(link.target());
      if (next != null && found.put(next.key(), next) == null) {
        collect(next, found);
      }
    }
  }

  @Override
  public ImportResolver resolver() {
    return resolver;
  }

  @Override
  public void include(Unit unit) {
    if (included.add(unit.key())) {
      waiting.add(unit);
      NpmLibrary library = unit.library();
      if (library != null && !libraries.containsKey(library.folder())) {
        libraries.put(library.folder(), library.describe());
      }
    }
  }

  @Override
  public void add(CompiledModule generated) {
    modules.putIfAbsent(generated.key(), generated);
  }

  @Override
  public void report(Diagnostic diagnostic) {
    diagnostics.add(diagnostic);
  }
}
