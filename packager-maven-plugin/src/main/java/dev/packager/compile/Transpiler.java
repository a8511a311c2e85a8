package dev.packager.compile;

import dev.packager.bundle.Libraries;
import dev.packager.bundle.Library;
import dev.packager.bundle.LibraryFile;
import dev.packager.js.Defines;
import dev.packager.js.Scan;
import dev.packager.js.convention.Surroundings;
import dev.packager.language.Language;
import dev.packager.language.Languages;
import dev.packager.language.Translation;
import dev.packager.language.Translation.Syntax;
import dev.packager.model.CompiledModule;
import dev.packager.model.CompiledModule.Form;
import dev.packager.model.CompiledModule.Input;
import dev.packager.model.Conventions;
import dev.packager.model.Json;
import dev.packager.model.MediaTypes;
import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import dev.packager.model.SourceFile;
import dev.packager.model.SourceFolder;
import dev.packager.model.Sources;
import dev.packager.store.Fingerprint;
import dev.packager.tool.esbuild.Esbuild;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Compiles each file by its language, unless the cache has it. */
final class Transpiler {
  /** Stands among a file's reads for the list of all sources. No path is empty. */
  private static final String LISTING = "";

  /**
   * Starts, among a file's reads, the name of a folder whose files were listed. No path starts so.
   */
  private static final String BELOW = "/";

  private final Esbuild esbuild;
  private final Defines defines;
  private final Places places;
  private final Map<String, CssModule> cssModules = new HashMap<>();
  private final ScriptCompiler scripts;
  private final String scriptVersion;
  private final Supplier<Languages> languages;
  private final CompileCache cache;
  private final Sources sources;
  private final Libraries libraries;
  private int compiled;

  Transpiler(
      Esbuild esbuild,
      CompileOptions options,
      Supplier<Languages> languages,
      CompileCache cache,
      Sources sources,
      Libraries libraries) {
    Conventions conventions = sources.conventions();
    this.esbuild = esbuild;
    this.defines = new Defines(conventions, options.nodeEnv());
    this.places = new Places(sources);
    this.scripts =
        new ScriptCompiler(esbuild, options, sources.tsconfig(), sources.folder() != null);
    this.scriptVersion =
        Fingerprint.of(
            scripts.version(),
            conventions.flavor(),
            conventions.root(),
            conventions.aliases(),
            conventions.camelCase(),
            conventions.constants().meta().isEmpty(),
            sources.tsconfig());
    this.languages = languages;
    this.cache = cache;
    this.sources = sources;
    this.libraries = libraries;
  }

  /** How many files the cache did not have. */
  int compiledCount() {
    return compiled;
  }

  /** Starts on a file. Scripts finish in the background; the future fails on a user's error. */
  CompletableFuture<Transpiled> start(Unit unit) {
    SourceFile file = unit.file();
    if (unit.kind() == FileKind.ASSET) {
      String url = MediaTypes.dataUrl(file.path(), file.bytes());
      return done("module.exports = \"" + url + "\";", Form.ASSET, null, Map.of());
    }
    Syntax syntax = nativeSyntax(file.path());
    boolean isHtml = PackagePaths.extension(file.path()).equals("html");
    String key =
        unit.fingerprint()
            + scriptVersion
            + (unit.kind() == FileKind.DATA ? "" : defines.forCode(file.text()))
            + (syntax != null || isHtml ? "" : languages.get().version(file));
    String name = file.origin() + CompiledModule.variant(unit.key(), file);
    Transpiled cached = cache.get(name, key);
    if (cached != null && isCurrent(cached.reads())) {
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

  private CompletableFuture<Transpiled> compile(Unit unit, @Nullable Syntax syntax) {
    SourceFile file = unit.file();
    Map<String, String> reads = new TreeMap<>();
    Translation translation =
        syntax != null
            ? new Translation(syntax, file.text(), "")
            : languages.get().translate(file, siblings(reads));
    if (FileKind.language(file.path()).equals("html")) {
      return html(translation.code(), reads);
    }
    return switch (translation.syntax()) {
      case CSS -> style(unit, translation.code(), reads);
      case JSON ->
          json(file, translation.code().strip().isEmpty() ? "" : translation.code(), reads);
      default -> scripts.compile(unit, translation, syntax == null, surroundings(reads), reads);
    };
  }

  private CompletableFuture<Transpiled> style(Unit unit, String css, Map<String, String> reads) {
    if (unit.kind() == FileKind.STYLE
        && !CompiledModule.variant(unit.key(), unit.file()).equals(CssModule.SHEET)) {
      return done(css, Form.STYLE, null, reads);
    }
    CssModule module =
        cssModules.computeIfAbsent(
            unit.file().origin(),
            origin -> CssModule.of(esbuild, unit.file(), css, sources.conventions().camelCase()));
    return unit.kind() == FileKind.STYLE
        ? done(module.css(), Form.STYLE, null, reads)
        : scripts.compile(
            unit,
            new Translation(Syntax.JS, module.script(), ""),
            true,
            surroundings(reads),
            reads);
  }

  private Surroundings surroundings(Map<String, String> reads) {
    return new Surroundings() {
      @Override
      public Conventions conventions() {
        return sources.conventions();
      }

      @Override
      public Defines defines() {
        return defines;
      }

      @Override
      public @Nullable String locate(String folder, String specifier) {
        return places.locate(folder, specifier);
      }

      @Override
      public List<String> below(String folder) {
        reads.put(BELOW + folder, fingerprint(BELOW + folder));
        return places.below(folder);
      }
    };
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
        Json.parse(text);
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

  private Language.Siblings siblings(Map<String, String> reads) {
    return new Language.Siblings() {
      @Override
      public @Nullable SourceFile read(String path) {
        reads.put(path, fingerprint(path));
        return sibling(path);
      }

      @Override
      public List<String> list() {
        reads.put(LISTING, fingerprint(LISTING));
        return paths();
      }
    };
  }

  private boolean isCurrent(Map<String, String> reads) {
    for (Map.Entry<String, String> read : reads.entrySet()) {
      if (!read.getValue().equals(fingerprint(read.getKey()))) {
        return false;
      }
    }
    return true;
  }

  private String fingerprint(String path) {
    if (path.startsWith(BELOW)) {
      return Fingerprint.of(places.below(path.substring(BELOW.length())));
    }
    return path.equals(LISTING) ? Fingerprint.of(paths()) : Fingerprint.of(sibling(path));
  }

  private List<String> paths() {
    String root = sources.conventions().root();
    return sources.folder() == null
        ? sources.files().stream().map(SourceFile::path).toList()
        : places.below(root).stream().map(origin -> PackagePaths.relative(root, origin)).toList();
  }

  private @Nullable SourceFile sibling(String path) {
    Matcher inLibrary = Pattern.compile("node_modules/((?:@[^/]+/)?[^/]+)/(.+)").matcher(path);
    if (inLibrary.matches()) {
      Library library = libraries.find(inLibrary.group(1), null);
      if (library == null) {
        return null;
      }
      libraries.fetch(List.of(library));
      return library.isFile(inLibrary.group(2))
          ? Unit.inLibrary(new LibraryFile(library, inLibrary.group(2)), Conventions.NONE).file()
          : null;
    }
    int index =
        Collections.binarySearch(
            sources.files(),
            SourceFile.ofText(path, "", ""),
            Comparator.comparing(SourceFile::path));
    SourceFolder folder = sources.folder();
    String origin = places.follow("", "/" + path);
    return index >= 0
        ? sources.files().get(index)
        : folder != null && folder.startingWith(origin).contains(origin)
            ? folder.read(origin)
            : null;
  }
}
