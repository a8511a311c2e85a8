package dev.packager.modules;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.js.ImportLiterals;
import dev.packager.js.Scan;
import dev.packager.js.ScriptFlags;
import dev.packager.js.TopLevelAwait;
import dev.packager.js.strip.Dialect;
import dev.packager.js.strip.Stripped;
import dev.packager.language.Translation;
import dev.packager.load.CompileOptions;
import dev.packager.load.FileKind;
import dev.packager.load.Query;
import dev.packager.load.Unit;
import dev.packager.load.Unsupported;
import dev.packager.load.convention.Rewriter;
import dev.packager.load.convention.Surroundings;
import dev.packager.model.CompiledModule.Form;
import dev.packager.model.CompiledModule.Input;
import dev.packager.model.CompiledModule.Use;
import dev.packager.model.Diagnostic;
import dev.packager.model.PackagerException;
import dev.packager.model.SourceFile;
import dev.packager.model.SourceMap;
import dev.packager.model.TsConfig;
import dev.packager.store.Fingerprint;
import dev.packager.tool.esbuild.Esbuild;
import dev.packager.tool.esbuild.EsbuildMessages;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** JavaScript, TypeScript and JSX to CommonJS. */
final class ScriptCompiler {
  private static final String NODE_ENV = "process.env.NODE_ENV";
  private static final Input PACKAGED = new Input(Form.PACKAGED, null, "", false, false);

  private final Esbuild esbuild;
  private final CompileOptions options;
  private final TsConfig tsconfig;
  private final boolean isApp;
  private final List<String> flags;
  private final @Nullable Dialect typeScript;

  /** What esbuild is to do with a script. */
  private enum Job {
    CHECK,
    /** Put constants into a plain script. */
    DEFINE,
    /** Make it a plain ES module. */
    MODULE,
    CONVERT
  }

  ScriptCompiler(Esbuild esbuild, CompileOptions options, TsConfig tsconfig, boolean isApp) {
    this.tsconfig = tsconfig;
    this.isApp = isApp;
    this.esbuild = esbuild;
    this.options = options;
    this.flags = new ArrayList<>(ScriptFlags.of(tsconfig));
    flags.addAll(ScriptFlags.typeScript(tsconfig));
    this.typeScript = Dialect.of(tsconfig);
  }

  /** Differs whenever the output might. */
  String version() {
    return Fingerprint.of(
        esbuild.identity(), flags, isApp, options.importLiterals(), options.lenient());
  }

  /**
   * A script on its way.
   *
   * @param code with the conventions applied
   * @param defines the flags for the constants that it has
   */
  private record Work(
      Unit unit,
      String code,
      Input input,
      List<String> defines,
      Surroundings around,
      Map<String, String> reads,
      List<Diagnostic> warnings) {
    Transpiled done(
        String result, String mappings, Scan scan, Input forBundler, List<Diagnostic> others) {
      return new Transpiled(
          result,
          mappings,
          scan,
          false,
          forBundler,
          reads,
          warnings.isEmpty() ? others : Stream.concat(warnings.stream(), others.stream()).toList());
    }

    /** What is computed in an app is a URL, for the browser. */
    Scan scanned(Scan scan) {
      if (unit.isOwn() && around.conventions().isOn()) {
        scan.leaveComputedImports();
      }
      return scan;
    }
  }

  /**
   * Starts on a script.
   *
   * @param translated whether another compiler made it from the unit's file
   */
  CompletableFuture<Transpiled> compile(
      Unit unit,
      Translation script,
      boolean translated,
      Surroundings around,
      Map<String, String> reads) {
    boolean isOn = around.conventions().isOn();
    String language = FileKind.language(unit.file().path());
    // Create React App takes JSX in a .js file.
    boolean mayHaveJsx =
        isOn
            && unit.isOwn()
            && language.equals("js")
            && (script.code().contains("</") || script.code().contains("/>"));
    Form form = mayHaveJsx ? Form.JSX : Form.valueOf(script.syntax().name());
    boolean jsx = form == Form.JSX || form == Form.TSX;
    Diagnostic unsupported = jsx ? Unsupported.inJsx(unit.file(), tsconfig) : null;
    if (unsupported != null && isOn) {
      throw new PackagerException(unsupported);
    }
    boolean literals = options.importLiterals() && unit.isOwn() && language.matches("[cm]?[jt]sx?");
    String expanded = literals ? ImportLiterals.expand(script.code(), jsx) : script.code();
    Rewriter.Rewritten rewritten =
        unit.isOwn()
            ? Rewriter.rewrite(unit.file(), expanded, jsx, around)
            : new Rewriter.Rewritten(expanded, List.of());
    String code = rewritten.code();
    Scan scan = form == Form.JS ? Scan.of(code) : null;
    boolean isEsModule = scan == null || scan.has(Scan.Trait.ES_MODULE);
    Input input =
        new Input(
            form,
            translated || !code.equals(script.code()) ? code : null,
            script.mappings(),
            false,
            isEsModule);
    Work work =
        new Work(
            unit, code, input, around.defines().forCode(code), around, reads, rewritten.warnings());
    if (scan != null && !isEsModule) {
      boolean needsConstants =
          isOn
              ? !work.defines().isEmpty()
              : work.defines().stream().anyMatch(flag -> !flag.contains(NODE_ENV + "="))
                  || (code.contains(NODE_ENV)
                      && !code.contains("typeof process")
                      && !options.lenient());
      return needsConstants
          ? convert(work, Job.DEFINE)
          : plain(work, work.scanned(scan), language.endsWith("js"));
    }
    Stripped stripped = unit.isOwn() && work.defines().isEmpty() ? strip(code, form) : null;
    if (stripped == null) {
      return convert(work, Job.CONVERT);
    }
    Scan found = work.scanned(stripped.scan());
    return CompletableFuture.completedFuture(
        work.done(
            stripped.code(),
            toSource(stripped.mappings(), input),
            found,
            needsLoader(found) ? PACKAGED : input,
            List.of()));
  }

  /** A plain script stays as it is, byte for byte; esbuild only checks that it parses. */
  private CompletableFuture<Transpiled> plain(Work work, Scan scan, boolean isChecked) {
    Unit unit = work.unit();
    Input input = work.input();
    boolean isOn = work.around().conventions().isOn();
    boolean verbatim =
        input.code() == null
            && unit.isOwn()
            && !isOn
            && !isApp
            && (options.lenient()
                || scan.calls().stream()
                    .noneMatch(
                        call -> Query.of(Objects.toString(call.specifier(), "")).wantsFile()));
    Input forBundler = unit.isOwn() && (!isOn || needsLoader(scan)) ? PACKAGED : input;
    Function<List<Diagnostic>, Transpiled> unchanged =
        problems ->
            new Transpiled(
                work.code(),
                input.mappings(),
                scan,
                verbatim,
                forBundler,
                work.reads(),
                Stream.concat(work.warnings().stream(), problems.stream()).toList());
    if (!unit.isOwn() || !isChecked) {
      return CompletableFuture.completedFuture(unchanged.apply(List.of()));
    }
    return transform(work, Job.CHECK)
        .thenCompose(
            result -> {
              if (TopLevelAwait.isAmong(result.errors()) && !options.lenient()) {
                return awaiting(work);
              }
              List<Diagnostic> problems =
                  diagnostics(result.errors(), !options.lenient(), unit.file(), input.mappings());
              PackagerException.throwIfErrors(problems);
              return CompletableFuture.completedFuture(unchanged.apply(problems));
            });
  }

  private @Nullable Stripped strip(String code, Form form) {
    // The next edit may add an enum, with no network at hand.
    esbuild.prefetch();
    Dialect dialect = form == Form.TS ? typeScript : form == Form.JS ? Dialect.JAVASCRIPT : null;
    return dialect == null ? null : Stripped.of(code, dialect);
  }

  private CompletableFuture<Transpiled> convert(Work work, Job job) {
    return transform(work, job)
        .thenCompose(
            result ->
                TopLevelAwait.isAmong(result.errors()) && work.unit().isOwn()
                    ? awaiting(work)
                    : CompletableFuture.completedFuture(
                        converted(work, job == Job.DEFINE, result)));
  }

  private CompletableFuture<Transpiled> awaiting(Work work) {
    return transform(work, Job.MODULE)
        .thenCompose(
            module -> {
              SourceFile file = work.unit().file();
              PackagerException.throwIfErrors(
                  diagnostics(module.errors(), true, file, work.input().mappings()));
              String code = TopLevelAwait.wrap(file, module.code());
              Input input =
                  new Input(
                      Form.JS,
                      code,
                      toSource(SourceMap.mappingsIn(module.map()), work.input()),
                      false,
                      false);
              Work wrapped =
                  new Work(
                      work.unit(),
                      code,
                      input,
                      List.of(),
                      work.around(),
                      work.reads(),
                      work.warnings());
              return transform(wrapped, Job.CONVERT)
                  .thenApply(
                      result -> {
                        Transpiled transpiled = converted(wrapped, false, result);
                        transpiled.scan().traits().add(Scan.Trait.AWAITS);
                        return transpiled;
                      });
            });
  }

  private static boolean needsLoader(Scan scan) {
    return !EnumSet.of(Scan.Trait.REDECLARES).containsAll(scan.traits());
  }

  /** The mappings, followed on through those of the compiler that ran before. */
  private static String toSource(String mappings, Input input) {
    return input.mappings().isEmpty() || mappings.isEmpty()
        ? mappings
        : SourceMap.parse(mappings).through(SourceMap.parse(input.mappings())).mappings();
  }

  private CompletableFuture<Esbuild.Transformed> transform(Work work, Job job) {
    List<String> all = new ArrayList<>(flags);
    all.add(job == Job.MODULE ? "--format=esm" : "--format=cjs");
    if (job == Job.DEFINE) {
      // Or esbuild would make it "exports", as in Node.
      all.add("--define:this=module");
    }
    all.addAll(work.defines());
    all.add("--loader=" + work.input().form().name().toLowerCase(Locale.ROOT));
    if (job != Job.CHECK) {
      all.add("--sourcemap=external");
      all.add("--sources-content=false");
    }
    return esbuild.transform(
        work.input().code() == null ? work.unit().file().bytes() : work.code().getBytes(UTF_8),
        all);
  }

  private static Transpiled converted(Work work, boolean commonJs, Esbuild.Transformed result) {
    SourceFile file = work.unit().file();
    Input input = work.input();
    PackagerException.throwIfErrors(diagnostics(result.errors(), true, file, input.mappings()));
    Scan scan = work.scanned(Scan.of(result.code()));
    Set<String> required = new HashSet<>();
    if (work.code().contains("require")) {
      Scan.of(work.code()).calls().stream()
          .filter(call -> call.use() == Use.REQUIRE)
          .forEach(call -> required.add(call.specifier()));
    }
    if (!commonJs) {
      scan.markImports(result.code(), required);
    }
    boolean packaged = (commonJs && !work.around().conventions().isOn()) || needsLoader(scan);
    return work.done(
        result.code(),
        toSource(SourceMap.mappingsIn(result.map()), input),
        scan,
        packaged ? PACKAGED : input,
        diagnostics(result.warnings(), false, file, input.mappings()));
  }

  private static List<Diagnostic> diagnostics(
      List<Esbuild.Message> messages, boolean areErrors, SourceFile file, String mappings) {
    List<Diagnostic> diagnostics = new ArrayList<>();
    for (Esbuild.Message message : messages) {
      diagnostics.add(EsbuildMessages.diagnostic(message, areErrors, file, mappings));
    }
    return diagnostics;
  }
}
