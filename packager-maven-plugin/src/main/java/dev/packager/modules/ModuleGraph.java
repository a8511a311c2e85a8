package dev.packager.modules;

import static java.util.Objects.requireNonNull;

import dev.packager.js.Scan;
import dev.packager.load.FileKind;
import dev.packager.load.ImportResolver;
import dev.packager.load.LibraryImports;
import dev.packager.load.StyleImports;
import dev.packager.load.Unit;
import dev.packager.load.library.LibraryFile;
import dev.packager.model.CompiledModule;
import dev.packager.model.Diagnostic;
import dev.packager.model.Log;
import dev.packager.model.PackagerException;
import dev.packager.model.SourceFile;
import dev.packager.model.Task;
import dev.packager.npm.Library;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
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
  private final LibraryImports imports;
  private final Log log;
  private final SortedMap<String, CompiledModule> modules = new TreeMap<>();
  private final Set<Library> libraries = new LinkedHashSet<>();
  private final List<Diagnostic> diagnostics = new ArrayList<>();
  private final Map<String, Unit> included = new HashMap<>();
  private final Set<String> completedStyles = new HashSet<>();
  private final Deque<Unit> waiting = new ArrayDeque<>();
  private final List<Started> postponed = new ArrayList<>();
  private final Set<String> roots = new HashSet<>();
  private final Set<String> awaiting = new HashSet<>();
  private long lastProgress = System.nanoTime();

  private record Started(Unit unit, CompletableFuture<Transpiled> result) {}

  ModuleGraph(Transpiler transpiler, ImportResolver resolver, LibraryImports imports, Log log) {
    this.transpiler = transpiler;
    this.resolver = resolver;
    this.imports = imports;
    this.log = log;
  }

  /** The modules so far, by key. */
  SortedMap<String, CompiledModule> modules() {
    return modules;
  }

  /** Those that are made of one of the project's scripts or style sheets. */
  List<Unit> units(String origin) {
    return FileKind.of(origin).isCompiled()
        ? included.values().stream()
            .filter(unit -> unit.isOwn() && unit.file().origin().equals(origin))
            .toList()
        : List.of();
  }

  /** Takes edited files. See {@link Recompilation}. */
  List<CompiledModule> recompile(List<SourceFile> edited) {
    return new Recompilation(this).of(edited, transpiler);
  }

  /** The libraries that modules so far came from. */
  Set<Library> libraries() {
    return libraries;
  }

  List<Diagnostic> diagnostics() {
    return diagnostics;
  }

  /** Includes a unit that is in the package whether or not anything imports it. */
  void start(Unit unit) {
    roots.add(unit.key());
    include(unit);
  }

  /**
   * Reports each use of a module with a top-level await that would not wait for it. Pages need not
   * wait.
   */
  void checkAwaits(Set<String> pages, boolean isForMocha) {
    for (CompiledModule module :
        awaiting.isEmpty() ? List.<CompiledModule>of() : modules.values()) {
      if (isForMocha && module.file().isTest() && awaiting.contains(module.key())) {
        report(
            Diagnostic.error(
                    "a test cannot await at its top level",
                    "Move the code into before(async () => { … }).")
                .unsupported()
                .in(module.file().origin()));
      }
      module.links().values().stream()
          .filter(
              link ->
                  !pages.contains(module.key())
                      && !link.isDependency()
                      && link.use() != CompiledModule.Use.DYNAMIC
                      && awaiting.contains(link.target()))
          .forEach(
              link ->
                  report(
                      Diagnostic.error(
                              "this file awaits at its top level, so "
                                  + module.file().origin()
                                  + " cannot import it statically",
                              "Load it there with await import(), or export an async function. Only an entry point and what import() loads may await.")
                          .unsupported()
                          .in(requireNonNull(modules.get(link.target())).file().origin())));
    }
  }

  /** Compiles and links all that has been included, and all that it reaches. */
  void complete() {
    drain();
    while (!postponed.isEmpty()) {
      imports.answer();
      List<Started> again = List.copyOf(postponed);
      postponed.clear();
      again.forEach(this::finish);
      drain();
    }
    completeStyles();
  }

  /** Links in a fixed order, however esbuild's answers arrive, while it works on later files. */
  private void drain() {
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
        log.info(
            "Compiling: "
                + Math.min(modules.size(), included.size())
                + " of "
                + included.size()
                + " modules");
      }
    }
  }

  private void finish(Started started) {
    try {
      Transpiled transpiled = Task.await(started.result());
      int reported = diagnostics.size();
      int unanswered = imports.postponed();
      CompiledModule module = Linker.link(this, started.unit(), transpiled);
      if (imports.postponed() == unanswered) {
        diagnostics.addAll(transpiled.warnings());
        boolean isReached =
            module.role() == CompiledModule.Role.SOURCE && !roots.contains(module.key());
        modules.put(module.key(), isReached ? module.with(CompiledModule.Role.REACHED) : module);
        if (transpiled.scan().has(Scan.Trait.AWAITS)) {
          awaiting.add(module.key());
        }
      } else {
        diagnostics.subList(reported, diagnostics.size()).clear();
        postponed.add(started);
      }
    } catch (PackagerException e) {
      diagnostics.addAll(e.diagnostics());
    }
  }

  private void completeStyles() {
    List<CompiledModule> completed = new ArrayList<>();
    for (CompiledModule module : modules.values()) {
      if (module.input().form() == CompiledModule.Form.STYLE
          && !module.links().isEmpty()
          && completedStyles.add(module.key())) {
        Map<String, CompiledModule> inside = new LinkedHashMap<>();
        collect(module, inside);
        if (inside.containsKey(module.key())) {
          report(
              Diagnostic.error(
                      "this style sheet imports itself, directly or through others",
                      "Remove one @import of the circle.")
                  .in(module.file().origin()));
        } else {
          completed.add(StyleImports.onTop(module, modules));
        }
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
    if (included.putIfAbsent(unit.key(), unit) == null) {
      waiting.add(unit);
      note(unit);
    }
  }

  @Override
  public void note(Unit unit) {
    LibraryFile place = unit.inLibrary();
    if (place != null) {
      libraries.add(place.library());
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
