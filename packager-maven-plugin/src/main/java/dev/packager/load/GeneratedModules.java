package dev.packager.load;

import static dev.packager.model.CompiledModule.APPLIED;
import static java.util.Objects.requireNonNull;

import dev.packager.load.library.LibraryFile;
import dev.packager.load.library.LibraryResource;
import dev.packager.model.CompiledModule;
import dev.packager.model.CompiledModule.Form;
import dev.packager.model.CompiledModule.Input;
import dev.packager.model.CompiledModule.Link;
import dev.packager.model.CompiledModule.Role;
import dev.packager.model.CompiledModule.Use;
import dev.packager.model.Json;
import dev.packager.model.MediaTypes;
import dev.packager.model.PackagePaths;
import dev.packager.model.SourceFile;
import java.util.LinkedHashMap;
import java.util.Map;

/** Adds the modules that have no source of their own. Each method returns the key. */
public record GeneratedModules(Graph graph) {
  /** A module that has no file. */
  public static CompiledModule module(
      String key, Form form, String content, Map<String, Link> links, boolean isEsModule) {
    return new CompiledModule(
        key,
        SourceFile.ofText(key, key + ".js", ""),
        Role.SUPPORT,
        content,
        "",
        links,
        "",
        new Input(form, content, "", false, isEsModule));
  }

  /** What a bare import of a style sheet runs: it adds the CSS to the page, once. */
  public String applying(CompilationUnit style) {
    String key = style.file().path() + CompiledModule.variant(style.key(), style.file()) + APPLIED;
    if (style.kind() == FileKind.CLASSES) {
      return alias(key, style.key());
    }
    String helper = builtIn("style");
    return add(
        key,
        Form.APPLIED_STYLE,
        require(helper) + "(" + require(style.key()) + ")",
        style.key(),
        helper);
  }

  /** Exports what another does. */
  public String alias(String key, String target) {
    return add(key, Form.JS, require(target), target);
  }

  /**
   * Exports a URL that is also its own {@code default}. Versions of Create React App differ in
   * which of the two they give.
   */
  String withDefault(String url) {
    return add(
        url + ".default",
        Form.JS,
        "Object.assign(new String(" + require(url) + "), { default: " + require(url) + " })",
        url);
  }

  /**
   * Has all the exports of a library's CommonJS as its default, even if they have {@code
   * __esModule}.
   */
  String asInNode(String script) {
    String key = script + CompiledModule.AS_IN_NODE;
    String code =
        "const all = "
            + require(script)
            + "; module.exports = all?.__esModule ? { ...all, __esModule: true, default: all } : all;";
    graph.add(
        module(
            key,
            Form.LIBRARY,
            code,
            Map.of("/" + script, new Link(script, false, Use.IMPORT)),
            false));
    return key;
  }

  /** Gives a style sheet, an asset or a worker that a library's script names. */
  public String resource(LibraryImports imports, LibraryFile file, LibraryResource.Kind kind) {
    if (kind == LibraryResource.Kind.WORKER) {
      return workerUrl(imports.script(file));
    }
    CompilationUnit unit = imports.resource(file);
    graph.include(unit);
    return kind == LibraryResource.Kind.APPLIED ? applying(unit) : unit.key();
  }

  /** Exports a text that is made from a file. */
  public String text(CompilationUnit file, String suffix, String text) {
    String json = Json.quote(text);
    return add(file, suffix, json, Map.of(), new Input(Form.JSON, json, "", true, true));
  }

  /** Exports a URL of the page's own origin for a file. */
  String file(CompilationUnit file) {
    String helper = builtIn("blob");
    return add(
        file,
        ".url",
        require(helper)
            + "("
            + Json.quote(MediaTypes.dataUrl(file.file().path(), file.file().bytes()))
            + ")",
        links(helper),
        new Input(Form.FILE, null, "", true, false));
  }

  /** Exports a URL for a style sheet, with all that it imports. */
  String styleUrl(CompilationUnit style) {
    return add(
        style.file().path() + ".url",
        Form.JS,
        "URL.createObjectURL(new Blob([" + require(style.key()) + "], { type: \"text/css\" }))",
        style.key());
  }

  /** Exports the URL of a public file. */
  public String publicUrl(String path) {
    String helper = builtIn("page");
    String key = "_public/" + path + ".url";
    graph.add(
        new CompiledModule(
            key,
            SourceFile.ofText(path, key, ""),
            Role.SUPPORT,
            "module.exports = "
                + require(helper)
                + " + "
                + Json.quote(PackagePaths.toUrl(path))
                + ";",
            "",
            links(helper),
            "",
            new Input(Form.PUBLIC, null, "", true, false)));
    return key;
  }

  /** Exports the URL of a script that runs a module in a worker. */
  String workerUrl(String target) {
    String helper = builtIn("worker");
    String page = builtIn("page");
    Map<String, Link> links =
        new LinkedHashMap<>(Map.of("/" + target, new Link(target, false, Use.DYNAMIC)));
    links.putAll(links(helper, page));
    String key = target + ".worker-url";
    graph.add(
        module(
            key,
            Form.WORKER,
            "module.exports = "
                + require(helper)
                + "(require, PACKAGE, "
                + require(page)
                + ", "
                + Json.quote("/" + target)
                + ");",
            links,
            false));
    return key;
  }

  /** Exports a constructor that starts a module in a {@code Worker} or a {@code SharedWorker}. */
  String worker(String target, String type) {
    String url = workerUrl(target);
    return add(
        target + "." + type,
        Form.JS,
        "function (options) { return new "
            + type
            + "("
            + require(url)
            + ", { name: options?.name }); }",
        url);
  }

  /** Includes one of our own modules. */
  public String builtIn(String name) {
    CompilationUnit helper = requireNonNull(graph.resolver().builtIn(name));
    graph.include(helper);
    return helper.key();
  }

  private String add(String key, Form form, String value, String... needs) {
    graph.add(
        module(
            key,
            form,
            "module.exports = " + value + ";",
            links(needs),
            form == Form.APPLIED_STYLE));
    return key;
  }

  private String add(
      CompilationUnit file, String suffix, String value, Map<String, Link> links, Input input) {
    CompilationUnit unit = file.as(suffix, FileKind.ASSET);
    graph.note(unit);
    graph.add(unit.toModule("module.exports = " + value + ";", "", links, input));
    return unit.key();
  }

  private static Map<String, Link> links(String... keys) {
    Map<String, Link> links = new LinkedHashMap<>();
    for (String key : keys) {
      links.put("/" + key, new Link(key, false, Use.REQUIRE));
    }
    return links;
  }

  private static String require(String key) {
    return "require(" + Json.quote("/" + key) + ")";
  }
}
