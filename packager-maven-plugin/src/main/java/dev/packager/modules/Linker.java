package dev.packager.modules;

import static dev.packager.model.CompiledModule.APPLIED;

import dev.packager.js.Scan;
import dev.packager.load.CompilationUnit;
import dev.packager.load.FileKind;
import dev.packager.load.GeneratedModules;
import dev.packager.load.Graph;
import dev.packager.load.ImportResolver;
import dev.packager.load.ImportResolver.Nowhere;
import dev.packager.load.Imports;
import dev.packager.load.LoadedFile;
import dev.packager.model.CompiledModule;
import dev.packager.model.CompiledModule.Form;
import dev.packager.model.CompiledModule.Input;
import dev.packager.model.CompiledModule.Link;
import dev.packager.model.CompiledModule.Use;
import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import dev.packager.model.PackagePaths;
import dev.packager.model.Position;
import dev.packager.model.Rule;
import dev.packager.model.SourceMap;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;

/**
 * Makes one compiled file a module of the package: resolves its specifiers, and rewrites those that
 * the older loader would not follow (extensions, folders, aliases and libraries) to exact keys.
 */
public final class Linker {
  /** Takes the place of the keyword {@code import}, and is as long, so that columns hold. */
  private static final String LOAD = "__load";

  /** Follows the code of a module that has an {@code import()}. */
  static final String LOAD_HELPER =
      "\nfunction "
          + LOAD
          + "(id) { return require(\"/node_modules/packager/import\")(require, id); }\n";

  private final Graph graph;
  private final CompilationUnit unit;
  private final LoadedFile loaded;
  private final Transpiled transpiled;
  private final String code;
  private final boolean isAsInNode;
  private final Map<String, Link> links = new LinkedHashMap<>();
  private final List<Edit> edits = new ArrayList<>();

  private record Call(Use use, boolean isStatement, boolean isTopLevel, boolean mayBeOwnRequire)
      implements Imports.Call {}

  private record Edit(int start, int end, String text, boolean forBundler) {}

  Linker(Graph graph, CompilationUnit unit, LoadedFile loaded, Transpiled transpiled) {
    this.graph = graph;
    this.unit = unit;
    this.loaded = loaded;
    this.transpiled = transpiled;
    code = Objects.requireNonNullElseGet(transpiled.code(), () -> loaded.text(unit.file()));
    isAsInNode = graph.resolver().importsAsInNode(unit, loaded);
  }

  CompiledModule link() {
    boolean loads = false;
    for (Scan.Call call : transpiled.scan().calls()) {
      String specifier = call.specifier();
      if (call.use() == Use.DYNAMIC) {
        if (specifier != null && ImportResolver.isUrl(specifier)) {
          continue;
        }
        // A bundler makes a chunk of an import() that it can follow.
        edits.add(
            new Edit(call.keyword(), call.keyword() + LOAD.length(), LOAD, specifier == null));
        loads = true;
      }
      String rewritten = specifier == null ? null : follow(call, specifier);
      if (rewritten != null && !rewritten.equals(specifier)) {
        edits.add(new Edit(call.start(), call.end(), Json.quote(rewritten), true));
      }
    }
    if (loads) {
      String key = new GeneratedModules(graph).builtIn("import");
      links.put("/" + key, new Link(key, false, Use.REQUIRE));
    }
    String helper = loads ? LOAD_HELPER : "";
    String whenComputed = transpiled.scan().has(Scan.Trait.COMPUTED_CALL) ? helper : "";
    Supplier<String> asFunction = () -> apply(true) + whenComputed;
    // A segment that has only a column moves those after it, by the 13 signs of the directive.
    String mappings =
        (isStrict() && !transpiled.mappings().isEmpty() && transpiled.mappings().charAt(0) != ';'
                ? "a,"
                : "")
            + transpiled.mappings();
    LoadedFile input = Objects.requireNonNullElse(transpiled.forBundler(), loaded);
    return unit.toModule(
        helper.isEmpty() ? apply(false) : apply(false) + helper,
        mappings,
        links,
        transpiled.isPackaged()
            ? new Input(Form.PACKAGED, asFunction.get(), mappings, false, false, asFunction)
            : new Input(
                input.form(),
                input.code(),
                input.mappings(),
                input.isData(),
                transpiled.isEsModule(),
                asFunction));
  }

  /** Links a call, and returns the specifier that it should have. */
  private String follow(Scan.Call scanned, String specifier) {
    Imports imports =
        new Imports(
            graph,
            unit,
            transpiled.verbatim(),
            isAsInNode,
            (problem, text) -> report(scanned, text, problem));
    Call call =
        new Call(
            scanned.use(),
            scanned.isStatement(),
            scanned.isTopLevel(),
            transpiled.scan().has(Scan.Trait.REQUIRE_ESCAPES));
    Imports.Found found = imports.follow(specifier, call);
    if (found == null) {
      return specifier;
    }
    String key = found.link().target();
    boolean isPath = ImportResolver.isPath(specifier);
    if (transpiled.verbatim() && !found.link().isDependency()) {
      // A plain script is not rewritten, so the loader must be able to follow it as written.
      if (isPath && !isReachable(specifier, key)) {
        imports.reportMissing(
            specifier,
            call,
            new Nowhere("In the package, that module is " + Json.quote("/" + key) + "."));
      }
      link(specifier, new Link(isPath ? key : alias(specifier, found.named()), false, call.use()));
      return specifier;
    }
    link(specifier, found.link());
    if (found.link().isDependency()
        || (isPath
            && !specifier.endsWith(".")
            && key.equals(PackagePaths.resolve(PackagePaths.folder(unit.key()), specifier)))) {
      return specifier;
    }
    link("/" + key, found.link());
    return "/" + key;
  }

  /** Of two uses of one specifier, keeps the one that asks more of a bundler. */
  private void link(String specifier, Link link) {
    Link other = links.get(specifier);
    boolean applies = other != null && other.target().endsWith(APPLIED);
    Link kept =
        other == null
                || link.target().endsWith(APPLIED)
                || (!applies && link.use().compareTo(other.use()) < 0)
            ? link
            : other;
    links.put(
        specifier,
        new Link(
            kept.target(),
            kept.isDependency(),
            kept.use(),
            link.isLazy() || (other != null && other.isLazy())));
  }

  private boolean isReachable(String specifier, String key) {
    String path = graph.resolver().follow(PackagePaths.folder(unit.key()), specifier);
    return path != null && (key.equals(FileKind.stem(path)) || key.startsWith(path));
  }

  /** Puts a problem at the place in the source that the call came from. */
  private void report(Scan.Call call, String specifier, Diagnostic problem) {
    Position generated = Position.of(code, call.start());
    Position original =
        transpiled.mappings().isEmpty()
            ? (transpiled.verbatim() ? generated : null)
            : SourceMap.parse(transpiled.mappings()).original(generated);
    graph.report(LoadedFile.locate(problem, unit.file(), original, specifier));
  }

  /** The module in which the loader finds a bare name that is no dependency, as Node would. */
  private String alias(String specifier, String target) {
    String key = PackagePaths.resolve("node_modules", specifier);
    return key == null || key.equals(target)
        ? target
        : new GeneratedModules(graph).alias(key, target);
  }

  private String apply(boolean forBundler) {
    String body = edited(forBundler);
    if (transpiled.scan().has(Scan.Trait.REDECLARES)) {
      body = "(() => {" + body.replaceFirst("^#!", "//") + "\n})();";
    }
    return isStrict() ? CompiledModule.STRICT + body.replaceFirst("^#!", "//") : body;
  }

  /**
   * A plain script that needs the loader keeps the page from being ES modules, and stays sloppy.
   */
  private boolean isStrict() {
    return unit.isOwn()
        && graph.resolver().conventions().has(Rule.ES_MODULES)
        && (transpiled.isEsModule() || !transpiled.isPackaged());
  }

  private String edited(boolean forBundler) {
    edits.sort(Comparator.comparingInt(Edit::start));
    if (edits.isEmpty()) {
      return code;
    }
    StringBuilder result = new StringBuilder();
    int copied = 0;
    for (Edit edit : edits) {
      if (edit.forBundler() || !forBundler) {
        result.append(code, copied, edit.start()).append(edit.text());
        copied = edit.end();
      }
    }
    return result.append(code, copied, code.length()).toString();
  }
}
