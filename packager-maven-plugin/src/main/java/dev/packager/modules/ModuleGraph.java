package dev.packager.modules;

import static java.util.Objects.requireNonNull;

import dev.packager.js.Scan;
import dev.packager.load.CompilationUnit;
import dev.packager.load.FileKind;
import dev.packager.load.FrontEnd;
import dev.packager.load.Graph;
import dev.packager.load.ImportResolver;
import dev.packager.load.LibraryImports;
import dev.packager.load.StyleImports;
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
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Compiles and links the project's modules, and whatever they reach. */
final class ModuleGraph implements Graph {
  private static final long PROGRESS_NANOS = 2_000_000_000L;

  private final FrontEnd front;
  private final Transpiler transpiler;
  private final ImportResolver resolver;
  private final LibraryImports imports;
  private final Log log;
  private final SortedMap<String, CompiledModule> modules = new TreeMap<>();
  private final Set<Library> libraries = new LinkedHashSet<>();
  private final List<Diagnostic> diagnostics = new ArrayList<>();
  private final Map<String, CompilationUnit> included = new HashMap<>();
  private final Set<String> completedStyles = new HashSet<>();
  private final Deque<CompilationUnit> waiting = new ArrayDeque<>();
  private final List<Transpiler.Compiled> postponed = new ArrayList<>();
  private final Set<String> roots = new HashSet<>();
  private final Set<String> awaiting = new HashSet<>();
  private long lastProgress = System.nanoTime();

  ModuleGraph(FrontEnd front) {
    this.front = front;
    transpiler = new Transpiler(front);
    resolver = front.resolver();
    imports = front.imports();
    log = front.tools().log();
  }

  /** The modules so far, by key. */
  SortedMap<String, CompiledModule> modules() {
    return modules;
  }

  @Nullable CompiledModule module(String key) {
    return modules.get(key);
  }

  /** Those that are made of one of the project's scripts or style sheets. */
  List<CompilationUnit> units(String origin) {
    return FileKind.of(origin).isCompiled()
        ? included.values().stream()
            .filter(unit -> unit.isOwn() && unit.file().origin().equals(origin))
            .toList()
        : List.of();
  }

  /** Takes edited files. See {@link Recompilation}. */
  List<CompiledModule> recompile(List<SourceFile> edited) {
    edited.forEach(file -> front.loader().forget(file.origin()));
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
  void start(CompilationUnit unit) {
    roots.add(unit.key());
    include(unit);
  }

  /** Has modules wait for those that await at their top level. Takes the pages' entries. */
  void linkAwaits(Set<String> pages, boolean isForMocha) {
    if (awaiting.isEmpty() || diagnostics.stream().anyMatch(Diagnostic::isError)) {
      return;
    }
    new AsyncModules(this, awaiting).link(roots, pages);
    for (String key : awaiting) {
      SourceFile file = requireNonNull(modules.get(key)).file();
      if (isForMocha && file.isTest()) {
        report(
            Diagnostic.error(
                    "a test cannot await at its top level, nor import a file that does",
                    "Move the code into before(async () => { … }), with import() for such a file.")
                .unsupported()
                .in(file.origin()));
      }
    }
  }

  /** Compiles and links all that has been included, and all that it reaches. */
  void complete() {
    drain();
    while (!postponed.isEmpty()) {
      imports.answer();
      List<Transpiler.Compiled> again = List.copyOf(postponed);
      postponed.clear();
      again.forEach(compiled -> finish(CompletableFuture.completedFuture(compiled)));
      drain();
    }
    completeStyles();
  }

  /** Links in a fixed order, however esbuild's answers arrive, while it works on later files. */
  private void drain() {
    Deque<CompletableFuture<Transpiler.Compiled>> started = new ArrayDeque<>();
    while (!waiting.isEmpty() || !started.isEmpty()) {
      if (waiting.isEmpty() || (!started.isEmpty() && started.getFirst().isDone())) {
        finish(started.removeFirst());
      } else {
        started.add(transpiler.start(waiting.removeFirst()));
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

  private void finish(CompletableFuture<Transpiler.Compiled> started) {
    try {
      Transpiler.Compiled compiled = Task.await(started);
      int reported = diagnostics.size();
      int unanswered = imports.postponed();
      CompiledModule module = compiled.link(this);
      if (imports.postponed() == unanswered) {
        diagnostics.addAll(compiled.warnings());
        boolean isReached =
            module.role() == CompiledModule.Role.SOURCE && !roots.contains(module.key());
        modules.put(module.key(), isReached ? module.with(CompiledModule.Role.REACHED) : module);
        if (compiled.script() != null && compiled.script().scan().has(Scan.Trait.AWAITS)) {
          awaiting.add(module.key());
        }
      } else {
        diagnostics.subList(reported, diagnostics.size()).clear();
        postponed.add(compiled);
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
        try {
          completed.add(StyleImports.onTop(module, this::module, resolver.conventions()));
        } catch (PackagerException e) {
          diagnostics.addAll(e.diagnostics());
        }
      }
    }
    for (CompiledModule module : completed) {
      modules.put(module.key(), module);
    }
  }

  @Override
  public ImportResolver resolver() {
    return resolver;
  }

  @Override
  public void include(CompilationUnit unit) {
    if (included.putIfAbsent(unit.key(), unit) == null) {
      waiting.add(unit);
      note(unit);
    }
  }

  @Override
  public void note(CompilationUnit unit) {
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
