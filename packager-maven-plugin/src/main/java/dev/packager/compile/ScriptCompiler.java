package dev.packager.compile;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.js.EsbuildMessages;
import dev.packager.js.ImportLiterals;
import dev.packager.js.Scan;
import dev.packager.js.ScriptFlags;
import dev.packager.js.strip.Dialect;
import dev.packager.js.strip.Stripped;
import dev.packager.language.Translation;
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
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** JavaScript, TypeScript and JSX to CommonJS. */
final class ScriptCompiler {
  private static final String NODE_ENV = "process.env.NODE_ENV";
  private static final Input PACKAGED = new Input(Form.PACKAGED, null, "", false, false);

  private final Esbuild esbuild;
  private final CompileOptions options;
  private final List<String> flags;
  private final @Nullable Dialect typeScript;

  /** What esbuild is to do with a script. */
  private enum Job {
    CHECK,
    /** Put the value of NODE_ENV into a plain script. */
    DEFINE,
    CONVERT
  }

  ScriptCompiler(Esbuild esbuild, CompileOptions options, TsConfig tsconfig) {
    this.esbuild = esbuild;
    this.options = options;
    this.flags = new ArrayList<>(ScriptFlags.of(tsconfig));
    flags.addAll(ScriptFlags.typeScript(tsconfig));
    flags.add("--format=cjs");
    this.typeScript = Dialect.of(tsconfig);
  }

  /** Differs whenever the output might. */
  String version() {
    return Fingerprint.of(
        esbuild.identity(), flags, options.nodeEnv(), options.importLiterals(), options.lenient());
  }

  /**
   * Starts on a script.
   *
   * @param translated whether another compiler made it from the unit's file
   */
  CompletableFuture<Transpiled> compile(
      Unit unit, Translation script, boolean translated, Map<String, String> reads) {
    Form form = Form.valueOf(script.syntax().name());
    String language = FileKind.language(unit.file().path());
    boolean literals = options.importLiterals() && unit.isOwn() && language.matches("[cm]?[jt]sx?");
    String code =
        literals
            ? ImportLiterals.expand(script.code(), form == Form.JSX || form == Form.TSX)
            : script.code();
    Scan scan = form == Form.JS ? Scan.of(code) : null;
    Input input =
        new Input(
            form,
            translated || !code.equals(script.code()) ? code : null,
            script.mappings(),
            false,
            scan == null || scan.has(Scan.Trait.ES_MODULE));
    if (scan == null
        || scan.has(Scan.Trait.ES_MODULE)
        || (code.contains(NODE_ENV) && !code.contains("typeof process") && !options.lenient())) {
      boolean commonJs = scan != null && !scan.has(Scan.Trait.ES_MODULE);
      Stripped stripped = unit.isOwn() && !commonJs ? strip(code, form) : null;
      return stripped != null
          ? CompletableFuture.completedFuture(stripped(stripped, input, reads))
          : transform(unit, code, input, commonJs ? Job.DEFINE : Job.CONVERT)
              .thenApply(result -> converted(unit, code, commonJs, input, result, reads));
    }
    Input asIs = unit.isOwn() ? PACKAGED : input;
    Function<List<Diagnostic>, Transpiled> unchanged =
        warnings ->
            new Transpiled(
                code, script.mappings(), scan, !translated && unit.isOwn(), asIs, reads, warnings);
    if (!unit.isOwn() || !language.endsWith("js")) {
      return CompletableFuture.completedFuture(unchanged.apply(List.of()));
    }
    // A plain script stays as it is, byte for byte; esbuild only checks that it parses.
    return transform(unit, code, input, Job.CHECK)
        .thenApply(
            result -> {
              List<Diagnostic> problems =
                  diagnostics(result.errors(), !options.lenient(), unit.file(), script.mappings());
              PackagerException.throwIfErrors(problems);
              return unchanged.apply(problems);
            });
  }

  private @Nullable Stripped strip(String code, Form form) {
    // The next edit may add an enum, with no network at hand.
    esbuild.prefetch();
    Dialect dialect = form == Form.TS ? typeScript : form == Form.JS ? Dialect.JAVASCRIPT : null;
    return dialect == null || code.contains("NODE_ENV") ? null : Stripped.of(code, dialect);
  }

  private static Transpiled stripped(Stripped module, Input input, Map<String, String> reads) {
    return new Transpiled(
        module.code(),
        toSource(module.mappings(), input),
        module.scan(),
        false,
        needsLoader(module.scan()) ? PACKAGED : input,
        reads,
        List.of());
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

  private CompletableFuture<Esbuild.Transformed> transform(
      Unit unit, String code, Input input, Job job) {
    List<String> all = new ArrayList<>(flags);
    if (job == Job.DEFINE) {
      // Or esbuild would make it "exports", as in Node.
      all.add("--define:this=module");
    }
    if (code.contains("NODE_ENV")) {
      all.add(ScriptFlags.nodeEnv(options.nodeEnv()));
    }
    all.add("--loader=" + input.form().name().toLowerCase(Locale.ROOT));
    if (job != Job.CHECK) {
      all.add("--sourcemap=external");
      all.add("--sources-content=false");
    }

    return esbuild.transform(
        input.code() == null ? unit.file().bytes() : input.code().getBytes(UTF_8), all);
  }

  private static Transpiled converted(
      Unit unit,
      String source,
      boolean commonJs,
      Input input,
      Esbuild.Transformed result,
      Map<String, String> reads) {
    if (!result.errors().isEmpty()) {
      throw new PackagerException(
          diagnostics(result.errors(), true, unit.file(), input.mappings()));
    }
    Scan scan = Scan.of(result.code());
    Set<String> required = new HashSet<>();
    if (source.contains("require")) {
      Scan.of(source).calls().stream()
          .filter(call -> call.use() == Use.REQUIRE)
          .forEach(call -> required.add(call.specifier()));
    }
    if (!commonJs) {
      scan.markImports(result.code(), required);
    }
    boolean packaged = commonJs || needsLoader(scan);
    List<Diagnostic> warnings =
        diagnostics(result.warnings(), false, unit.file(), input.mappings());
    return new Transpiled(
        result.code(),
        toSource(SourceMap.mappingsIn(result.map()), input),
        scan,
        false,
        packaged ? PACKAGED : input,
        reads,
        warnings);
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
