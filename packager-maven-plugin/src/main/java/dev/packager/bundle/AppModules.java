package dev.packager.bundle;

import static java.util.Objects.requireNonNull;

import dev.packager.js.Scan;
import dev.packager.load.CompilationUnit;
import dev.packager.load.FrontEnd;
import dev.packager.load.GeneratedModules;
import dev.packager.load.Graph;
import dev.packager.load.ImportResolver;
import dev.packager.load.Imports;
import dev.packager.load.LoadedFile;
import dev.packager.load.StyleImports;
import dev.packager.load.StyleLinker;
import dev.packager.load.library.LibraryFile;
import dev.packager.model.CompiledModule;
import dev.packager.model.CompiledModule.Form;
import dev.packager.model.CompiledModule.Link;
import dev.packager.model.CompiledModule.Use;
import dev.packager.model.Diagnostic;
import dev.packager.model.PackagerException;
import dev.packager.npm.Library;
import dev.packager.tool.esbuild.Esbuild;
import dev.packager.tool.esbuild.Metafile;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** An app's modules, each loaded when esbuild first reaches it. */
final class AppModules implements Graph {
  private static final Pattern OF_THE_LOADER =
      Pattern.compile("\\b(PACKAGE|__filename|__dirname)\\b");

  private final FrontEnd front;
  private final Map<String, CompilationUnit> units = new HashMap<>();
  private final Map<String, Optional<LoadedFile>> loaded = new HashMap<>();
  private final Map<String, CompiledModule> modules = new HashMap<>();
  private final Set<String> asInNode = new HashSet<>();
  private final Set<Library> libraries = new LinkedHashSet<>();
  private final Map<String, Long> inSheets = new HashMap<>();
  private final SortedSet<Diagnostic> diagnostics = new TreeSet<>();

  AppModules(FrontEnd front) {
    this.front = front;
    diagnostics.addAll(front.problems());
  }

  /** Its content is empty, unless it is generated. One that has failed exports nothing. */
  CompiledModule get(String key) {
    CompiledModule module = modules.get(key);
    if (module == null) {
      CompilationUnit unit = units.get(key);
      module =
          unit == null
              ? GeneratedModules.module(key, Form.LIBRARY, "", Map.of(), true)
              : moduleOf(unit);
      modules.put(key, module);
      if (module.input().form() == Form.STYLE) {
        module = StyleImports.onTop(module, this::get, resolver().conventions());
        modules.put(key, module);
      }
    }
    return module;
  }

  private CompiledModule moduleOf(CompilationUnit unit) {
    LoadedFile file = load(unit.key());
    if (file == null) {
      return GeneratedModules.module(unit.key(), Form.JS, "module.exports = {};", Map.of(), false);
    }
    if (file.form() == Form.STYLE) {
      return new StyleLinker(this, unit, file).link();
    }
    if (unit.isOwn() && !file.isData()) {
      checkNeedsNoLoader(unit, file);
    }
    if (resolver().importsAsInNode(unit, file)) {
      asInNode.add(unit.key());
    }
    return unit.toModule("", "", Map.of(), file.input(true));
  }

  private static void checkNeedsNoLoader(CompilationUnit unit, LoadedFile file) {
    String code = file.text(unit.file());
    if (code.contains("require(")
        || code.contains("PACKAGE")
        || code.contains("__dirname")
        || code.contains("__filename")) {
      Scan scan = Scan.of(code, file.hasJsx());
      scan.leaveComputedImports();
      boolean readsContext =
          (scan.has(Scan.Trait.CONTEXT) || scan.has(Scan.Trait.WHOLE_PACKAGE))
              && !scan.has(Scan.Trait.REDECLARES)
              && OF_THE_LOADER.matcher(code).find();
      if (readsContext
          || (scan.has(Scan.Trait.COMPUTED_CALL) && !scan.has(Scan.Trait.REQUIRE_ESCAPES))) {
        throw new NotStrictException(
            unit.file().origin()
                + (readsContext
                    ? " reads PACKAGE or its own path"
                    : " calls require with a computed name"));
      }
    }
  }

  /** The file of a unit that has been included; null if it has faults, which have been reported. */
  @Nullable LoadedFile load(String key) {
    if (!loaded.containsKey(key)) {
      try {
        LoadedFile file = front.loader().load(unit(key));
        diagnostics.addAll(file.warnings());
        loaded.put(key, Optional.of(file));
      } catch (PackagerException e) {
        // A missing tool is no fault of this file, and would be none of the next one's either.
        if (e.diagnostics().get(0).file().isEmpty()) {
          throw e;
        }
        diagnostics.addAll(e.diagnostics());
        loaded.put(key, Optional.empty());
      }
    }
    return requireNonNull(loaded.get(key)).orElse(null);
  }

  CompilationUnit unit(String key) {
    return requireNonNull(units.get(key), key);
  }

  /** See {@link LibraryImports#asInNode}. */
  boolean importsAsInNode(CompiledModule module) {
    return asInNode.contains(module.key());
  }

  @Nullable Link follow(CompiledModule from, String specifier, Use use) {
    CompilationUnit unit = units.get(from.key());
    if (unit == null || from.links().containsKey(specifier)) {
      return from.links().get(specifier);
    }
    if (use == Use.DYNAMIC && ImportResolver.isUrl(specifier)) {
      return null;
    }
    LoadedFile file = requireNonNull(load(from.key()));
    try {
      Imports.Found found =
          new Imports(
                  this,
                  unit,
                  false,
                  importsAsInNode(from),
                  (problem, text) -> report(file.locate(problem, unit.file(), text)))
              .follow(specifier, new Call(use, specifier, from));
      return found == null ? null : found.link();
    } catch (PackagerException e) {
      diagnostics.addAll(e.diagnostics());
      return null;
    }
  }

  private static Scan scan(CompiledModule module) {
    return Scan.of(
        module.inputCode(), module.input().form() == Form.JSX || module.input().form() == Form.TSX);
  }

  /** esbuild does not say where a call stands, so the script is scanned if that matters. */
  private record Call(Use use, String specifier, CompiledModule from) implements Imports.Call {
    @Override
    public boolean isStatement() {
      return true;
    }

    @Override
    public boolean isTopLevel() {
      return scan(from).calls().stream()
          .anyMatch(call -> call.isTopLevel() && specifier.equals(call.specifier()));
    }

    @Override
    public boolean mayBeOwnRequire() {
      return scan(from).has(Scan.Trait.REQUIRE_ESCAPES);
    }
  }

  /** The keys of the files that have been loaded. */
  Set<String> keys() {
    return loaded.keySet();
  }

  /** Whether the text of some style sheet is in a script. */
  boolean hasStyleText() {
    return modules.values().stream().anyMatch(module -> module.input().form() == Form.STYLE);
  }

  /** The libraries that modules came from. */
  Set<Library> libraries() {
    return libraries;
  }

  /** Notes what a bundle of style sheets has of each library. */
  void countSheets(Metafile metafile) {
    metafile
        .sizes(path -> labelOf(path.substring(Esbuild.VIRTUAL.length())))
        .forEach((label, bytes) -> inSheets.merge(label, bytes, Long::sum));
  }

  /** The bytes of each library's style sheets and assets, by its label. */
  Map<String, Long> librarySizes() {
    Map<String, Long> sizes = new HashMap<>(inSheets);
    modules.forEach(
        (key, module) -> {
          String label = labelOf(key);
          if (label != null
              && EnumSet.of(Form.ASSET, Form.FILE, Form.STYLE, Form.JSON)
                  .contains(module.input().form())) {
            sizes.merge(label, (long) module.file().bytes().length, Long::sum);
          }
        });
    return sizes;
  }

  private @Nullable String labelOf(String key) {
    CompilationUnit unit = units.get(key);
    LibraryFile place = unit == null ? null : unit.inLibrary();
    return place == null ? null : place.library().label();
  }

  SortedSet<Diagnostic> diagnostics() {
    return diagnostics;
  }

  @Override
  public ImportResolver resolver() {
    return front.resolver();
  }

  @Override
  public void include(CompilationUnit unit) {
    units.putIfAbsent(unit.key(), unit);
    note(unit);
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
