package dev.packager.modules;

import static dev.packager.model.CompiledModule.APPLIED;

import dev.packager.js.Scan;
import dev.packager.load.FileKind;
import dev.packager.load.Generated;
import dev.packager.load.ImportResolver;
import dev.packager.load.ImportResolver.Nowhere;
import dev.packager.load.ImportResolver.Target;
import dev.packager.load.ImportResolver.ToDependency;
import dev.packager.load.ImportResolver.ToLibrary;
import dev.packager.load.ImportResolver.ToModule;
import dev.packager.load.Query;
import dev.packager.load.StyleLinker;
import dev.packager.load.Unit;
import dev.packager.load.Unsupported;
import dev.packager.load.Variants;
import dev.packager.model.CompiledModule;
import dev.packager.model.CompiledModule.Form;
import dev.packager.model.CompiledModule.Input;
import dev.packager.model.CompiledModule.Link;
import dev.packager.model.CompiledModule.Use;
import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import dev.packager.model.PackagePaths;
import dev.packager.store.Fingerprint;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * Makes one compiled file a module of the package: resolves its specifiers, and rewrites those that
 * the older loader would not follow (extensions, folders, aliases and libraries) to exact keys.
 */
public final class Linker {
  /** Takes the place of the keyword {@code import}, and is as long, so that columns hold. */
  private static final String LOAD = "__load";

  private final Graph graph;
  private final Unit unit;
  private final Transpiled transpiled;
  private final Map<String, Link> links = new LinkedHashMap<>();
  private final List<Edit> edits = new ArrayList<>();

  /** The package as it grows. */
  public interface Graph {
    ImportResolver resolver();

    /** Has the unit compiled and linked, unless it already is. */
    void include(Unit unit);

    /** Notes that something of the unit's file is in the package. */
    void note(Unit unit);

    void add(CompiledModule generated);

    void report(Diagnostic diagnostic);
  }

  private record Edit(int start, int end, String text, boolean forBundler) {}

  private Linker(Graph graph, Unit unit, Transpiled transpiled) {
    this.graph = graph;
    this.unit = unit;
    this.transpiled = transpiled;
  }

  static CompiledModule link(Graph graph, Unit unit, Transpiled transpiled) {
    return transpiled.input().form() == Form.STYLE
        ? new StyleLinker(graph, unit, transpiled).link()
        : new Linker(graph, unit, transpiled).script();
  }

  private CompiledModule script() {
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
    boolean computes = transpiled.scan().has(Scan.Trait.COMPUTED_CALL);
    String helper = "";
    if (loads) {
      String specifier = builtIn("import");
      helper =
          "\nfunction "
              + LOAD
              + "(id) { return require("
              + Json.quote(specifier)
              + ")(require, id); }\n";
    }
    Input input = transpiled.input();
    String whenComputed = computes ? helper : "";
    Supplier<String> asFunction = () -> apply(true) + whenComputed;
    boolean isPackaged = input.form() == Form.PACKAGED;
    return unit.toModule(
        helper.isEmpty() ? apply(false) : apply(false) + helper,
        transpiled.mappings(),
        links,
        new Input(
            input.form(),
            isPackaged ? asFunction.get() : input.code(),
            isPackaged ? transpiled.mappings() : input.mappings(),
            input.pure(),
            input.isEsModule(),
            asFunction));
  }

  /** Links a call, and returns the specifier that it should have. */
  private String follow(Scan.Call call, String specifier) {
    Query query = graph.resolver().query(specifier);
    ImportResolver.Want want =
        query.wantsFile()
            ? ImportResolver.Want.FILE
            : call.use() == Use.REQUIRE ? ImportResolver.Want.REQUIRE : ImportResolver.Want.IMPORT;
    Target target =
        !query.isKnown()
            ? new Nowhere(
                "A Vite plugin answers this query. Packager has ?raw, ?url, ?inline, ?no-inline, ?worker, ?sharedworker and ?react.",
                true)
            : query.has("located")
                ? graph.resolver().resolveUrl(unit, query.path(), want)
                : graph.resolver().resolve(unit, query.path(), want);
    Variants variants = new Variants(graph, unit, transpiled.verbatim());
    if (target instanceof ToDependency dependency) {
      link(specifier, new Link(dependency.name(), true, call.use()));
    } else if (target instanceof Nowhere nowhere) {
      if (query.has("located") && !query.isWorker()) {
        return unlocated(call, specifier, query.path(), nowhere);
      }
      reportMissing(call, query.has("located") ? query.path() : specifier, nowhere);
    } else if (target instanceof ToLibrary script) {
      String key =
          query.isWorker() ? variants.worker(script.file().key(), query) : script.file().key();
      return linkTo(call, specifier, key, key);
    } else if (target instanceof ImportResolver.ToPublic file) {
      if (query.has("url")
          || (query.words().isEmpty()
              && !PackagePaths.extension(file.path()).matches("[cm]?[jt]sx?|css|json"))) {
        String key = new Generated(graph).publicUrl(file.path());
        return linkTo(call, specifier, key, key);
      }
      reportMissing(
          call,
          specifier,
          new Nowhere(
              "It is a public file, which is copied as it is. Add ?url for its URL, or move it among the sources.",
              true));
    } else if (target instanceof ToModule found) {
      boolean isBare = call.isStatement() && (call.use() == Use.IMPORT || unit.inLibrary() != null);
      String key = variants.of(found.unit(), query, call.use(), isBare);
      if (key != null) {
        warnOfCssModule(call, query, found.unit());
        return linkTo(call, specifier, key, found.unit().key());
      }
      reportMissing(
          call, specifier, new Nowhere(Unsupported.remedy(found.unit().file().path()), true));
    }
    return specifier;
  }

  /** The URL of a file that is not there stays as it was written, since a server may have it. */
  private String unlocated(Scan.Call call, String specifier, String path, Nowhere nowhere) {
    report(
        call,
        path,
        Diagnostic.warning(
            "cannot find " + Json.quote(path) + ", so it is not in the site", nowhere.remedy()));
    String key = new Generated(graph).text(unit, "." + Fingerprint.of(path), path);
    return linkTo(call, specifier, key, key);
  }

  private void warnOfCssModule(Scan.Call call, Query query, Unit found) {
    if (found.kind() == FileKind.STYLE
        && FileKind.isCssModule(found.file().path())
        && call.use() == Use.IMPORT
        && !call.isStatement()
        && query.words().isEmpty()) {
      report(
          call,
          query.path(),
          Diagnostic.warning(
              "this gives the style sheet's text, and not its class names",
              "For CSS Modules, set <viteConventions> to true. For the text, add ?inline."));
    }
  }

  /** Takes the key of what the call is to run, and that of the module which it names. */
  private String linkTo(Scan.Call call, String specifier, String key, String named) {
    if (transpiled.verbatim()) {
      link(
          specifier,
          new Link(
              ImportResolver.isPath(specifier)
                  ? reachable(call, specifier, key)
                  : alias(specifier, named),
              false,
              call.use()));
      return specifier;
    }
    link(specifier, new Link(key, false, call.use()));
    boolean exact =
        ImportResolver.isPath(specifier)
            && !specifier.endsWith(".")
            && key.equals(PackagePaths.resolve(PackagePaths.folder(unit.key()), specifier));
    if (exact) {
      return specifier;
    }
    link("/" + key, new Link(key, false, call.use()));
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

  /** A plain script is not rewritten, so the loader must be able to follow its path as written. */
  private String reachable(Scan.Call call, String specifier, String key) {
    String path = graph.resolver().follow(PackagePaths.folder(unit.key()), specifier);
    if (path == null || !(key.equals(FileKind.stem(path)) || key.startsWith(path))) {
      reportMissing(
          call,
          specifier,
          new Nowhere("In the package, that module is " + Json.quote("/" + key) + "."));
    }
    return key;
  }

  private void reportMissing(Scan.Call call, String specifier, Nowhere nowhere) {
    if (nowhere.isWaiting()) {
      return;
    }
    // A require that stands in a function or a block may be guarded.
    boolean mustExist =
        call.use() == Use.IMPORT
            || (unit.inLibrary() == null && call.use() == Use.DYNAMIC)
            || (call.isTopLevel()
                && (unit.inLibrary() != null || graph.resolver().conventions().isOn()));
    // A bundle that brings its own require names modules that are inside it.
    if (mustExist || !transpiled.scan().has(Scan.Trait.REQUIRE_ESCAPES)) {
      String message =
          (nowhere.exists() ? "cannot compile " : "cannot find ") + Json.quote(specifier);
      report(
          call,
          specifier,
          mustExist
              ? Diagnostic.error(message, nowhere.remedy())
                  .unsupportedIf(nowhere.exists() || Unsupported.isForATool(specifier))
              : Diagnostic.warning(message, nowhere.remedy()));
    }
  }

  private void report(Scan.Call call, String specifier, Diagnostic problem) {
    graph.report(transpiled.locate(problem, unit.file(), call.start(), specifier));
  }

  private String builtIn(String name) {
    String key = new Generated(graph).builtIn(name);
    links.put("/" + key, new Link(key, false, Use.REQUIRE));
    return "/" + key;
  }

  /** The module in which the loader finds a bare name that is no dependency, as Node would. */
  private String alias(String specifier, String target) {
    String key = PackagePaths.resolve("node_modules", specifier);
    return key == null || key.equals(target) ? target : new Generated(graph).alias(key, target);
  }

  private String apply(boolean forBundler) {
    String code = edited(forBundler);
    return transpiled.scan().has(Scan.Trait.REDECLARES)
        ? "(() => {" + code.replaceFirst("^#!", "//") + "\n})();"
        : code;
  }

  private String edited(boolean forBundler) {
    edits.sort(Comparator.comparingInt(Edit::start));
    if (edits.isEmpty()) {
      return transpiled.code();
    }
    StringBuilder code = new StringBuilder();
    int copied = 0;
    for (Edit edit : edits) {
      if (edit.forBundler() || !forBundler) {
        code.append(transpiled.code(), copied, edit.start()).append(edit.text());
        copied = edit.end();
      }
    }
    return code.append(transpiled.code(), copied, transpiled.code().length()).toString();
  }
}
