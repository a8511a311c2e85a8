package dev.packager.modules;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.js.Scan;
import dev.packager.js.ScriptFlags;
import dev.packager.js.TopLevelAwait;
import dev.packager.js.strip.Dialect;
import dev.packager.js.strip.Stripped;
import dev.packager.load.CompilationUnit;
import dev.packager.load.FileKind;
import dev.packager.load.FrontEnd;
import dev.packager.load.LoadedFile;
import dev.packager.load.Query;
import dev.packager.model.CompiledModule.Form;
import dev.packager.model.CompiledModule.Use;
import dev.packager.model.Diagnostic;
import dev.packager.model.PackagerException;
import dev.packager.model.Rule;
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
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** JavaScript, TypeScript and JSX to CommonJS. */
final class ScriptCompiler {
  private static final String NODE_ENV = "process.env.NODE_ENV";

  private final Esbuild esbuild;
  private final boolean lenient;
  private final boolean isApp;
  private final boolean isBundled;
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

  /**
   * A script on its way.
   *
   * @param defines the flags for the constants that it has
   */
  record Work(CompilationUnit unit, LoadedFile loaded, String code, List<String> defines) {
    List<Diagnostic> diagnostics(List<Esbuild.Message> messages, boolean areErrors) {
      return messages.stream()
          .map(each -> EsbuildMessages.diagnostic(each, areErrors, unit.file(), loaded.mappings()))
          .toList();
    }

    /** The mappings, followed on through those of the compiler that ran before. */
    String toSource(String mappings) {
      return loaded.mappings().isEmpty() || mappings.isEmpty()
          ? mappings
          : SourceMap.parse(mappings).through(SourceMap.parse(loaded.mappings())).mappings();
    }
  }

  ScriptCompiler(FrontEnd front) {
    TsConfig tsconfig = front.sources().tsconfig();
    esbuild = front.tools().esbuild();
    lenient = front.options().lenient();
    isApp = front.sources().folder() != null;
    isBundled = front.sources().conventions().has(Rule.BUNDLED_SCRIPTS);
    flags = new ArrayList<>(ScriptFlags.of(tsconfig));
    flags.addAll(ScriptFlags.typeScript(tsconfig));
    typeScript = Dialect.of(tsconfig);
  }

  /** Differs whenever the output might. */
  String version() {
    return Fingerprint.of(esbuild.identity(), flags, isApp, isBundled, lenient);
  }

  CompletableFuture<Transpiled> compile(Work work) {
    String code = work.code();
    Form form = work.loaded().form();
    Scan scan = form == Form.JS ? Scan.of(code) : null;
    if (scan != null && !scan.has(Scan.Trait.ES_MODULE)) {
      boolean needsConstants =
          isBundled
              ? !work.defines().isEmpty()
              : work.defines().stream().anyMatch(flag -> !flag.contains(NODE_ENV + "="))
                  || (code.contains(NODE_ENV) && !code.contains("typeof process") && !lenient);
      return needsConstants ? convert(work, Job.DEFINE) : plain(work, scanned(work, scan));
    }
    Stripped stripped = work.unit().isOwn() && work.defines().isEmpty() ? strip(code, form) : null;
    if (stripped == null) {
      return convert(work, Job.CONVERT);
    }
    Scan found = scanned(work, stripped.scan());
    return CompletableFuture.completedFuture(
        new Transpiled(
            stripped.code(),
            work.toSource(stripped.mappings()),
            found,
            false,
            true,
            needsLoader(found),
            null,
            List.of()));
  }

  /** What is computed in an app is a URL, for the browser. */
  private Scan scanned(Work work, Scan scan) {
    if (work.unit().isOwn() && isBundled) {
      scan.leaveComputedImports();
    }
    return scan;
  }

  /** A plain script stays as it is, byte for byte; esbuild only checks that it parses. */
  private CompletableFuture<Transpiled> plain(Work work, Scan scan) {
    CompilationUnit unit = work.unit();
    boolean verbatim =
        work.loaded().code() == null
            && unit.isOwn()
            && !isBundled
            && !isApp
            && (lenient
                || scan.calls().stream()
                    .noneMatch(
                        call -> Query.of(Objects.toString(call.specifier(), "")).wantsFile()));
    boolean isPackaged = unit.isOwn() && (!isBundled || needsLoader(scan));
    Function<List<Diagnostic>, Transpiled> unchanged =
        problems ->
            new Transpiled(
                null, work.loaded().mappings(), scan, verbatim, false, isPackaged, null, problems);
    if (!unit.isOwn() || !FileKind.language(unit.file().path()).endsWith("js")) {
      return CompletableFuture.completedFuture(unchanged.apply(List.of()));
    }
    return transform(work, Job.CHECK)
        .thenCompose(
            result -> {
              if (TopLevelAwait.isAmong(result.errors()) && !lenient) {
                return awaiting(work);
              }
              List<Diagnostic> problems = work.diagnostics(result.errors(), !lenient);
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
                        converted(work, job == Job.DEFINE, result, null)));
  }

  private CompletableFuture<Transpiled> awaiting(Work work) {
    return transform(work, Job.MODULE)
        .thenCompose(
            module -> {
              PackagerException.throwIfErrors(work.diagnostics(module.errors(), true));
              String code = TopLevelAwait.wrap(work.unit().file(), module.code());
              LoadedFile loaded =
                  new LoadedFile(
                      Form.JS,
                      code,
                      work.toSource(SourceMap.mappingsIn(module.map())),
                      false,
                      List.of());
              Work wrapped = new Work(work.unit(), loaded, code, List.of());
              return transform(wrapped, Job.CONVERT)
                  .thenApply(
                      result -> {
                        Transpiled transpiled = converted(wrapped, false, result, loaded);
                        transpiled.scan().traits().add(Scan.Trait.AWAITS);
                        return transpiled;
                      });
            });
  }

  private static boolean needsLoader(Scan scan) {
    return !EnumSet.of(Scan.Trait.REDECLARES).containsAll(scan.traits());
  }

  private CompletableFuture<Esbuild.Transformed> transform(Work work, Job job) {
    List<String> all = new ArrayList<>(flags);
    all.add(job == Job.MODULE ? "--format=esm" : "--format=cjs");
    if (job == Job.DEFINE) {
      // Or esbuild would make it "exports", as in Node.
      all.add("--define:this=module");
    }
    all.addAll(work.defines());
    all.add("--loader=" + work.loaded().form().name().toLowerCase(Locale.ROOT));
    if (job != Job.CHECK) {
      all.add("--sourcemap=external");
      all.add("--sources-content=false");
    }
    return esbuild.transform(
        work.loaded().code() == null ? work.unit().file().bytes() : work.code().getBytes(UTF_8),
        all);
  }

  private Transpiled converted(
      Work work, boolean commonJs, Esbuild.Transformed result, @Nullable LoadedFile forBundler) {
    PackagerException.throwIfErrors(work.diagnostics(result.errors(), true));
    Scan scan = scanned(work, Scan.of(result.code()));
    Set<String> required = new HashSet<>();
    if (work.code().contains("require")) {
      Scan.of(work.code()).calls().stream()
          .filter(call -> call.use() == Use.REQUIRE)
          .forEach(call -> required.add(call.specifier()));
    }
    if (!commonJs) {
      scan.markImports(result.code(), required);
    }
    return new Transpiled(
        result.code(),
        work.toSource(SourceMap.mappingsIn(result.map())),
        scan,
        false,
        !commonJs && forBundler == null,
        (commonJs && !isBundled) || needsLoader(scan),
        forBundler,
        work.diagnostics(result.warnings(), false));
  }
}
