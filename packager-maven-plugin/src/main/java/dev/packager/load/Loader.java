package dev.packager.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.js.ImportLiterals;
import dev.packager.language.Language;
import dev.packager.language.Languages;
import dev.packager.language.Translation;
import dev.packager.language.Translation.Syntax;
import dev.packager.language.component.StylePart;
import dev.packager.load.convention.Rewriter;
import dev.packager.load.library.LibraryFile;
import dev.packager.model.CompiledModule.Form;
import dev.packager.model.Constants;
import dev.packager.model.Conventions;
import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import dev.packager.model.Rule;
import dev.packager.model.SourceFile;
import dev.packager.model.Sources;
import dev.packager.npm.Library;
import dev.packager.store.Fingerprint;
import dev.packager.tool.esbuild.Esbuild;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Turns each file into JavaScript, CSS or JSON by its language, unless the cache has that. */
public final class Loader {
  private final FrontEnd.Tools tools;
  private final Sources sources;
  private final CompileOptions options;
  private final FileReads others;
  private final String version;
  private final Map<String, Sheet> sheets = new HashMap<>();
  private final Map<String, CssModule> cssModules = new HashMap<>();
  private final Set<String> fresh = new HashSet<>();
  private final Set<Library> inStyles = new HashSet<>();

  /** A style sheet's CSS, which a CSS Module needs twice. */
  private record Sheet(Translation css, Map<String, String> reads) {}

  Loader(FrontEnd.Tools tools, Sources sources, CompileOptions options, FileReads others) {
    this.tools = tools;
    this.sources = sources;
    this.options = options;
    this.others = others;
    Conventions conventions = sources.conventions();
    Constants constants = conventions.constants();
    version =
        Fingerprint.of(
            tools.esbuild().identity(),
            options.importLiterals(),
            options.lenient(),
            conventions.rules(),
            conventions.root(),
            conventions.aliases(),
            conventions.camelCase(),
            conventions.tools().app(),
            List.of(
                constants.meta().keySet(),
                constants.process().keySet(),
                constants.define().keySet(),
                constants.canChange()),
            sources.tsconfig());
  }

  /** The keys of the units that the cache did not have. */
  public Set<String> fresh() {
    return fresh;
  }

  /** The libraries that compilers have drawn on for the style sheets so far. */
  public Set<Library> librariesInStyles() {
    return inStyles;
  }

  /** Drops what it has kept of a file that has changed since. */
  public void forget(String origin) {
    sheets.keySet().removeIf(name -> name.startsWith(origin));
    cssModules.keySet().removeIf(name -> name.startsWith(origin));
  }

  /** Fails with the file's faults. */
  public LoadedFile load(CompilationUnit unit) {
    SourceFile file = unit.file();
    if (unit.kind() == FileKind.ASSET) {
      return new LoadedFile(Form.ASSET, null, "", true, List.of());
    }
    Syntax syntax = Languages.isComponent(file) ? null : nativeSyntax(file.path());
    boolean isHtml = PackagePaths.extension(file.path()).equals("html");
    String key =
        unit.fingerprint()
            + version
            + (syntax != null || isHtml ? "" : tools.languages().get().version(file));
    Map<String, String> reads = new TreeMap<>();
    LoadedFile loaded =
        tools
            .cache()
            .get(
                unit.name(),
                key,
                earlier -> {
                  reads.putAll(earlier);
                  return others.isCurrent(earlier);
                });
    if (loaded == null) {
      fresh.add(unit.key());
      reads.clear();
      loaded = isHtml ? html(file.text()) : translate(unit, syntax, reads);
      tools.cache().put(unit.name(), key, reads, loaded);
    }
    if (loaded.form() == Form.STYLE) {
      inStyles.addAll(others.librariesIn(reads.keySet(), !file.path().endsWith(".css")));
    }
    return loaded;
  }

  /** A library's component, for esbuild to bundle with the rest of that library. */
  Esbuild.Loaded component(LibraryFile place) {
    CompilationUnit unit = CompilationUnit.inLibrary(place, Conventions.NONE);
    if (!Languages.isComponent(unit.file())) {
      return new Esbuild.Loaded(
          unit.file().bytes(), PackagePaths.extension(place.path()), place.folder());
    }
    LoadedFile loaded = load(unit);
    return new Esbuild.Loaded(
        loaded.text(unit.file()).getBytes(UTF_8),
        loaded.form().name().toLowerCase(Locale.ROOT),
        place.folder());
  }

  private LoadedFile translate(
      CompilationUnit unit, @Nullable Syntax syntax, Map<String, String> reads) {
    if (unit.kind() == FileKind.STYLE || unit.kind() == FileKind.CLASSES) {
      return style(unit, syntax, reads);
    }
    Translation translation = inItsLanguage(unit, syntax, reads);
    if (FileKind.language(unit.file().path()).equals("html")) {
      return html(translation.code());
    }
    return translation.syntax() == Syntax.JSON
        ? json(unit.file(), translation.code())
        : script(unit, translation, syntax == null, reads);
  }

  private Translation inItsLanguage(
      CompilationUnit unit, @Nullable Syntax syntax, Map<String, String> reads) {
    return syntax != null
        ? new Translation(syntax, unit.file().text(), "")
        : tools.languages().get().translate(unit.file(), others.siblings(unit, reads));
  }

  /** Takes whether another compiler made the script from the unit's file. */
  private LoadedFile script(
      CompilationUnit unit, Translation script, boolean translated, Map<String, String> reads) {
    Conventions conventions = sources.conventions();
    String language = FileKind.language(unit.file().path());
    boolean mayHaveJsx =
        conventions.has(Rule.JSX_IN_JS)
            && unit.isOwn()
            && language.equals("js")
            && (script.code().contains("</") || script.code().contains("/>"));
    Form form = mayHaveJsx ? Form.JSX : Form.valueOf(script.syntax().name());
    boolean jsx = form == Form.JSX || form == Form.TSX;
    Diagnostic unsupported = jsx ? Unsupported.inJsx(unit.file(), sources.tsconfig()) : null;
    if (unsupported != null && conventions.has(Rule.REFUSES_BROKEN)) {
      throw new PackagerException(unsupported);
    }
    String code = script.code();
    List<Diagnostic> warnings = new ArrayList<>(script.warnings());
    if (unit.isOwn()) {
      boolean literals = options.importLiterals() && language.matches("[cm]?[jt]sx?");
      Rewriter.Rewritten rewritten =
          Rewriter.rewrite(
              unit.file(),
              literals ? ImportLiterals.expand(code, jsx) : code,
              jsx,
              others.surroundings(reads));
      code = rewritten.code();
      warnings.addAll(rewritten.warnings());
    }
    return new LoadedFile(
        form,
        translated || !code.equals(script.code()) ? code : null,
        script.mappings(),
        false,
        warnings);
  }

  private LoadedFile style(
      CompilationUnit unit, @Nullable Syntax syntax, Map<String, String> reads) {
    String name = unit.file().origin() + unit.part();
    Sheet sheet = sheets.computeIfAbsent(name, same -> sheet(unit, syntax));
    String css = sheet.css().code();
    reads.putAll(sheet.reads());
    if (unit.kind() == FileKind.CLASSES || unit.key().endsWith(CssModule.SHEET)) {
      CssModule module =
          cssModules.computeIfAbsent(
              name,
              same ->
                  CssModule.of(
                      tools.esbuild(),
                      unit,
                      sheet.css().code(),
                      sources.conventions().camelCase()));
      if (unit.kind() == FileKind.CLASSES) {
        return new LoadedFile(Form.JS, module.script(), "", false, List.of());
      }
      css = module.css();
    }
    return new LoadedFile(
        Form.STYLE, css.equals(unit.file().text()) ? null : css, "", true, sheet.css().warnings());
  }

  private Sheet sheet(CompilationUnit unit, @Nullable Syntax syntax) {
    Map<String, String> reads = new TreeMap<>();
    Language.Siblings files = others.siblings(unit, reads);
    Languages languages = tools.languages().get();
    StylePart part = unit.part().isEmpty() ? null : StylePart.of(unit.key());
    if (part != null) {
      return new Sheet(languages.style(unit.file(), part.index(), files), reads);
    }
    Translation css = inItsLanguage(unit, syntax, reads);
    return new Sheet(
        unit.isOwn() || syntax == null
            ? languages.finish(css, unit.file(), files.project())
            : languages.finishInLibrary(css, unit.file(), files.project()),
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

  private static LoadedFile json(SourceFile file, String text) {
    String json = text.strip();
    try {
      if (PackagePaths.name(file.path()).matches("[jt]sconfig.*")) {
        json = Json.text(Json.parseLenient(text));
      } else {
        Json.check(json.isEmpty() ? json : text);
      }
    } catch (Json.SyntaxException e) {
      throw new PackagerException(e.in(file.origin(), file.text()));
    }
    return new LoadedFile(Form.JSON, json, "", true, List.of());
  }

  private static LoadedFile html(String text) {
    return new LoadedFile(
        Form.JS,
        "module.exports = require(\"packager/html\")(" + Json.quote(text) + ");",
        "",
        true,
        List.of());
  }
}
