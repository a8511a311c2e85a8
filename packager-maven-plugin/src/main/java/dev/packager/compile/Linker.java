package dev.packager.compile;

import static dev.packager.model.CompiledModule.APPLIED;
import static java.util.Objects.requireNonNull;

import dev.packager.compile.ImportResolver.Nowhere;
import dev.packager.compile.ImportResolver.Target;
import dev.packager.compile.ImportResolver.ToDependency;
import dev.packager.compile.ImportResolver.ToLibrary;
import dev.packager.compile.ImportResolver.ToModule;
import dev.packager.js.Scan;
import dev.packager.model.CompiledModule;
import dev.packager.model.CompiledModule.Form;
import dev.packager.model.CompiledModule.Input;
import dev.packager.model.CompiledModule.Link;
import dev.packager.model.CompiledModule.Role;
import dev.packager.model.CompiledModule.Use;
import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import dev.packager.model.PackagePaths;
import dev.packager.model.SourceFile;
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
final class Linker {
  /** Takes the place of the keyword {@code import}, and is as long, so that columns hold. */
  private static final String LOAD = "__load";

  private final Graph graph;
  private final Unit unit;
  private final Transpiled transpiled;
  private final Map<String, Link> links = new LinkedHashMap<>();
  private final List<Edit> edits = new ArrayList<>();

  /** The package as it grows. */
  interface Graph {
    ImportResolver resolver();

    /** Has the unit compiled and linked, unless it already is. */
    void include(Unit unit);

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
    Target target = graph.resolver().resolve(unit, specifier, call.use() == Use.REQUIRE);
    if (target instanceof ToDependency dependency) {
      link(specifier, new Link(dependency.name(), true, call.use()));
    } else if (target instanceof Nowhere nowhere) {
      reportMissing(call, specifier, nowhere.remedy());
    } else if (target instanceof ToLibrary script) {
      return linkTo(call, specifier, script.file().key(), script.file().key());
    } else if (target instanceof ToModule found) {
      graph.include(found.unit());
      boolean applies =
          found.unit().kind() == FileKind.STYLE
              && call.isStatement()
              && (call.use() == Use.IMPORT || unit.inLibrary() != null);
      return linkTo(
          call,
          specifier,
          applies ? applying(graph, found.unit()) : found.unit().key(),
          found.unit().key());
    }
    return specifier;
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
    String path = PackagePaths.resolve(PackagePaths.folder(unit.key()), specifier);
    if (path == null || !(key.equals(FileKind.stem(path)) || key.startsWith(path))) {
      reportMissing(
          call, specifier, "In the package, that module is " + Json.quote("/" + key) + ".");
    }
    return key;
  }

  private void reportMissing(Scan.Call call, String specifier, String remedy) {
    boolean mustExist =
        call.use() == Use.IMPORT
            || (unit.inLibrary() == null ? call.use() == Use.DYNAMIC : call.isTopLevel());
    // A bundle that brings its own require names modules that are inside it.
    if (mustExist || !transpiled.scan().has(Scan.Trait.REQUIRE_ESCAPES)) {
      String message = "cannot find " + Json.quote(specifier);
      Diagnostic problem =
          mustExist ? Diagnostic.error(message, remedy) : Diagnostic.warning(message, remedy);
      graph.report(transpiled.locate(problem, unit.file(), call.start(), specifier));
    }
  }

  private String builtIn(String name) {
    Unit helper = requireNonNull(graph.resolver().builtIn(name));
    graph.include(helper);
    links.put("/" + helper.key(), new Link(helper.key(), false, Use.REQUIRE));
    return "/" + helper.key();
  }

  /** The module that a bare import of a style sheet runs: it adds the CSS to the page, once. */
  static String applying(Graph graph, Unit style) {
    Unit helper = requireNonNull(graph.resolver().builtIn("style"));
    graph.include(helper);
    String key = style.file().path() + APPLIED;
    generate(
        graph,
        key,
        Form.APPLIED_STYLE,
        style.key(),
        "module.exports = require("
            + Json.quote("/" + helper.key())
            + ")(require("
            + Json.quote("/" + style.key())
            + "));",
        helper.key());
    return key;
  }

  /** The module in which the loader finds a bare name that is no dependency, as Node would. */
  private String alias(String specifier, String target) {
    String key = PackagePaths.resolve("node_modules", specifier);
    if (key == null || key.equals(target)) {
      return target;
    }
    generate(
        graph, key, Form.JS, target, "module.exports = require(" + Json.quote("/" + target) + ");");
    return key;
  }

  private static void generate(
      Graph graph, String key, Form form, String target, String content, String... helpers) {
    Map<String, Link> uses = new LinkedHashMap<>();
    uses.put("/" + target, new Link(target, false, Use.REQUIRE));
    for (String helper : helpers) {
      uses.put("/" + helper, new Link(helper, false, Use.REQUIRE));
    }
    graph.add(generated(key, form, content, uses, form == Form.APPLIED_STYLE));
  }

  /** A module that has no file. */
  static CompiledModule generated(
      String key, Form form, String content, Map<String, Link> links, boolean isEsModule) {
    SourceFile file = SourceFile.ofText(key, key + ".js", "");
    return new CompiledModule(
        key,
        file,
        Role.SUPPORT,
        content,
        "",
        links,
        "",
        new Input(form, content, "", false, isEsModule));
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
