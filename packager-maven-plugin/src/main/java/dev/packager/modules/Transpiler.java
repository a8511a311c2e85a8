package dev.packager.modules;

import dev.packager.js.Defines;
import dev.packager.js.Scan;
import dev.packager.language.Language;
import dev.packager.language.Languages;
import dev.packager.language.Translation;
import dev.packager.language.Translation.Syntax;
import dev.packager.language.component.StylePart;
import dev.packager.load.CompileOptions;
import dev.packager.load.CssModule;
import dev.packager.load.FileKind;
import dev.packager.load.FileReads;
import dev.packager.load.ProjectTree;
import dev.packager.load.Unit;
import dev.packager.load.library.LibraryFile;
import dev.packager.model.CompiledModule;
import dev.packager.model.CompiledModule.Form;
import dev.packager.model.CompiledModule.Input;
import dev.packager.model.Conventions;
import dev.packager.model.Json;
import dev.packager.model.MediaTypes;
import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import dev.packager.model.SourceFile;
import dev.packager.model.Sources;
import dev.packager.npm.Libraries;
import dev.packager.store.Fingerprint;
import dev.packager.tool.esbuild.Esbuild;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Compiles each file by its language, unless the cache has it. */
final class Transpiler {
  private final Esbuild esbuild;
  private final Defines defines;
  private final FileReads others;
  private final Map<String, Sheet> sheets = new HashMap<>();
  private final Map<String, CssModule> cssModules = new HashMap<>();
  private final ScriptCompiler scripts;
  private final String scriptVersion;
  private final Supplier<Languages> languages;
  private final CompileCache cache;
  private final Sources sources;
  private int compiled;

  /** A style sheet's CSS, which a CSS Module needs twice. */
  private record Sheet(Translation css, Map<String, String> reads) {}

  Transpiler(
      Esbuild esbuild,
      CompileOptions options,
      Supplier<Languages> languages,
      CompileCache cache,
      Sources sources,
      Libraries libraries,
      ProjectTree tree) {
    Conventions conventions = sources.conventions();
    this.esbuild = esbuild;
    this.defines = new Defines(conventions, options.nodeEnv());
    this.others = new FileReads(sources, libraries, defines, tree);
    this.scripts =
        new ScriptCompiler(esbuild, options, sources.tsconfig(), sources.folder() != null);
    this.scriptVersion =
        Fingerprint.of(
            scripts.version(),
            conventions.flavor(),
            conventions.root(),
            conventions.aliases(),
            conventions.camelCase(),
            conventions.tools().app(),
            conventions.constants().meta().isEmpty(),
            sources.tsconfig());
    this.languages = languages;
    this.cache = cache;
    this.sources = sources;
  }

  /** How many files the cache did not have. */
  int compiledCount() {
    return compiled;
  }

  /** Drops what it has kept of a file that has changed since. */
  void forget(String origin) {
    sheets.keySet().removeIf(name -> name.startsWith(origin));
    cssModules.keySet().removeIf(name -> name.startsWith(origin));
  }

  /** Starts on a file. Scripts finish in the background; the future fails on a user's error. */
  CompletableFuture<Transpiled> start(Unit unit) {
    SourceFile file = unit.file();
    if (unit.kind() == FileKind.ASSET) {
      String url = MediaTypes.dataUrl(file.path(), file.bytes());
      return done("module.exports = \"" + url + "\";", Form.ASSET, null, Map.of());
    }
    Syntax syntax = Languages.isComponent(file) ? null : nativeSyntax(file.path());
    boolean isHtml = PackagePaths.extension(file.path()).equals("html");
    String key =
        unit.fingerprint()
            + scriptVersion
            + (unit.kind() == FileKind.DATA ? "" : defines.forCode(file.text()))
            + (syntax != null || isHtml ? "" : languages.get().version(file));
    String name = file.origin() + CompiledModule.variant(unit.key(), file);
    Transpiled cached = cache.get(name, key);
    if (cached != null && others.isCurrent(cached.reads())) {
      return CompletableFuture.completedFuture(cached);
    }
    compiled++;
    try {
      CompletableFuture<Transpiled> result =
          isHtml ? html(file.text(), Map.of()) : compile(unit, syntax);
      return result.thenApply(
          transpiled -> {
            cache.put(name, key, transpiled);
            return transpiled;
          });
    } catch (PackagerException e) {
      // A missing tool is no fault of this file, and would be none of the next one's either.
      if (e.diagnostics().get(0).file().isEmpty()) {
        throw e;
      }
      return CompletableFuture.failedFuture(e);
    }
  }

  /** What, besides the libraries, decides the code of their components. */
  String forComponents() {
    return Fingerprint.of(sources.conventions().tools().byTool());
  }

  /** A library's component, for esbuild to bundle with the rest of that library. */
  Prebundle.Compiled component(LibraryFile place) {
    Unit unit = Unit.inLibrary(place, Conventions.NONE);
    if (!Languages.isComponent(unit.file())) {
      return new Prebundle.Compiled(unit.file().text(), PackagePaths.extension(place.path()));
    }
    String key = unit.fingerprint() + scriptVersion;
    Transpiled result = cache.get(place.shown(), key);
    if (result == null || !others.isCurrent(result.reads())) {
      Map<String, String> reads = new TreeMap<>();
      Translation script = languages.get().translate(unit.file(), others.siblings(unit, reads));
      result = done(script.code(), Form.valueOf(script.syntax().name()), null, reads).join();
      cache.put(place.shown(), key, result);
    }
    return new Prebundle.Compiled(
        result.code(), result.input().form().name().toLowerCase(Locale.ROOT));
  }

  private CompletableFuture<Transpiled> compile(Unit unit, @Nullable Syntax syntax) {
    if (unit.kind() == FileKind.STYLE || unit.kind() == FileKind.CLASSES) {
      return style(unit, syntax);
    }
    SourceFile file = unit.file();
    Map<String, String> reads = new TreeMap<>();
    Translation translation = translate(unit, syntax, reads);
    if (FileKind.language(file.path()).equals("html")) {
      return html(translation.code(), reads);
    }
    return translation.syntax() == Syntax.JSON
        ? json(file, translation.code().strip().isEmpty() ? "" : translation.code(), reads)
        : scripts
            .compile(unit, translation, syntax == null, others.surroundings(reads), reads)
            .thenApply(script -> script.warning(translation.warnings()));
  }

  private Translation translate(Unit unit, @Nullable Syntax syntax, Map<String, String> reads) {
    return syntax != null
        ? new Translation(syntax, unit.file().text(), "")
        : languages.get().translate(unit.file(), others.siblings(unit, reads));
  }

  private CompletableFuture<Transpiled> style(Unit unit, @Nullable Syntax syntax) {
    String name = unit.file().origin() + unit.part();
    Sheet sheet = sheets.computeIfAbsent(name, same -> sheet(unit, syntax));
    String css = sheet.css().code();
    Map<String, String> reads = new TreeMap<>(sheet.reads());
    if (unit.kind() == FileKind.CLASSES || unit.key().endsWith(CssModule.SHEET)) {
      CssModule module =
          cssModules.computeIfAbsent(
              name,
              same ->
                  CssModule.of(
                      esbuild, unit, sheet.css().code(), sources.conventions().camelCase()));
      if (unit.kind() == FileKind.CLASSES) {
        return scripts.compile(
            unit,
            new Translation(Syntax.JS, module.script(), ""),
            true,
            others.surroundings(reads),
            reads);
      }
      css = module.css();
    }
    return done(css, Form.STYLE, null, reads)
        .thenApply(style -> style.warning(sheet.css().warnings()));
  }

  private Sheet sheet(Unit unit, @Nullable Syntax syntax) {
    Map<String, String> reads = new TreeMap<>();
    Language.Siblings files = others.siblings(unit, reads);
    StylePart part = unit.part().isEmpty() ? null : StylePart.of(unit.key());
    if (part != null) {
      return new Sheet(languages.get().style(unit.file(), part.index(), files), reads);
    }
    Translation css = translate(unit, syntax, reads);

    return new Sheet(
        unit.isOwn() || syntax == null
            ? languages.get().finish(css, unit.file(), files.project())
            : languages.get().finishInLibrary(css, unit.file(), files.project()),
        reads);
  }

  private static @Nullable Syntax nativeSyntax(String path) {
    return switch (PackagePaths.extension(path)) {
      case "js", "cjs", "mjs" -> Syntax.JS;
      case "jsx" -> Syntax.JSX;
      case "ts", "cts", "mts" -> Syntax.TS;
      case "tsx" -> Syntax.TSX;
      case "css" -> Syntax.CSS;
      case "json" -> Syntax.JSON;
      default -> null;
    };
  }

  private static CompletableFuture<Transpiled> json(
      SourceFile file, String text, Map<String, String> reads) {
    String json = text.strip();
    try {
      if (PackagePaths.name(file.path()).matches("[jt]sconfig.*")) {
        json = Json.text(Json.parseLenient(text));
      } else {
        Json.check(text);
      }
    } catch (Json.SyntaxException e) {
      throw new PackagerException(e.in(file.origin(), file.text()));
    }
    // In an object literal, this key would set the prototype.
    String value = json.contains("__proto__") ? "JSON.parse(" + Json.quote(json) + ")" : json;
    return done("module.exports = " + value + ";", Form.JSON, json, reads);
  }

  private static CompletableFuture<Transpiled> html(String text, Map<String, String> reads) {
    String code = "module.exports = require(\"packager/html\")(" + Json.quote(text) + ");";
    return CompletableFuture.completedFuture(
        new Transpiled(
            code,
            "",
            Scan.of(code),
            false,
            new Input(Form.JS, code, "", true, false),
            reads,
            List.of()));
  }

  private static CompletableFuture<Transpiled> done(
      String code, Form form, @Nullable String input, Map<String, String> reads) {
    return CompletableFuture.completedFuture(
        new Transpiled(
            code,
            "",
            Scan.empty(),
            false,
            new Input(form, input, "", true, form != Form.ASSET),
            reads,
            List.of()));
  }
}
