package dev.packager.compile.optimize;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import dev.packager.compile.EsbuildMessages;
import dev.packager.compile.ScriptFlags;
import dev.packager.model.BrowserPackage;
import dev.packager.model.Compilation;
import dev.packager.model.CompiledModule.Form;
import dev.packager.model.CompiledModule;
import dev.packager.model.Diagnostic;
import dev.packager.model.Log;
import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import dev.packager.model.Scripts;
import dev.packager.model.Task;
import dev.packager.model.TsConfig;
import dev.packager.tool.esbuild.Esbuild;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Modules to minified, tree-shaken, split scripts. */
public final class Optimizer {
  private static final String MAIN = Assets.FOLDER + "main.js";

  private final Esbuild esbuild;
  private final TsConfig tsconfig;
  private final String nodeEnv;
  private final boolean withSource;
  private final Log log;
  private final List<CompletableFuture<?>> prepared = new ArrayList<>();
  private @Nullable PackageNode root;

  /** Source maps hold the sources' text only {@code withSource}. */
  public Optimizer(
      Esbuild esbuild, TsConfig tsconfig, String nodeEnv, boolean withSource, Log log) {
    this.esbuild = esbuild;
    this.tsconfig = tsconfig;
    this.nodeEnv = nodeEnv;
    this.withSource = withSource;
    this.log = log;
  }

  /** The package is asked for only if the app has CommonJS sources or dependencies. */
  public Scripts optimize(Compilation compilation, Supplier<BrowserPackage> pkg) {
    Assets assets = new Assets(compilation);
    BundleGraph graph = new BundleGraph(compilation, () -> root(pkg), assets, this::input);
    // esbuild asks for a file on the thread that reads its answers, so none may still be waiting.
    prepared.forEach(Task::await);
    graph.notes().forEach(log::info);
    List<String> styles = assets.linkStyles(esbuild);
    boolean split = graph.hasChunks();
    Esbuild.Bundled bundled = bundle(graph, split);
    if (split
        && bundled.errors().stream().anyMatch(error -> error.text().contains("strict mode"))) {
      log.warn(
          "The app stays in one script, because esbuild can only split strict code: "
              + bundled.errors().get(0).file()
              + ": "
              + bundled.errors().get(0).text());
      split = false;
      bundled = bundle(graph, false);
    }
    PackagerException.throwIfErrors(
        bundled.errors().stream().map(error -> diagnostic(error, graph)).toList());
    SortedMap<String, byte[]> files = assets.files();
    List<String> startup =
        split && bundled.files().size() > 2
            ? new Chunks(esbuild, bundled, withSource, files).convert(MAIN)
            : List.of(single(split ? bundle(graph, false) : bundled, files));
    return new Scripts(startup, styles, files);
  }

  private static String single(Esbuild.Bundled bundled, Map<String, byte[]> files) {
    return Chunks.add(
        "main",
        requireNonNull(bundled.files().get(MAIN)),
        requireNonNull(bundled.files().get(MAIN + ".map")),
        files);
  }

  private PackageNode root(Supplier<BrowserPackage> pkg) {
    if (root == null) {
      root = new PackageNode(pkg.get(), List.of());
    }
    return root;
  }

  private Esbuild.Bundled bundle(BundleGraph graph, boolean split) {
    List<String> flags = new ArrayList<>(ScriptFlags.of(tsconfig));
    flags.add(ScriptFlags.nodeEnv(nodeEnv));
    // ASCII runs the same whatever charset a server claims for it.
    flags.remove("--charset=utf8");
    flags.addAll(
        List.of(
            "--bundle",
            "--minify",
            "--outdir=" + Assets.FOLDER,
            "--sourcemap=external",
            "--sources-content=" + withSource,
            "--define:global=globalThis",
            "--tsconfig-raw={}"));
    flags.addAll(
        split
            ? List.of("--format=esm", "--splitting", "--metafile", "--chunk-names=[hash]")
            : List.of("--format=iife"));
    return esbuild.bundle(BundleGraph.ENTRY, "main", flags, graph);
  }

  /**
   * esbuild applies no tsconfig to the files of a plugin, so those that need one go through it
   * first.
   */
  private Supplier<byte[]> input(CompiledModule module) {
    CompiledModule.Input input = module.input();
    Supplier<byte[]> code =
        () ->
            VirtualFile.withMap(
                input.code() == null ? module.file().text() : input.code(),
                module.file(),
                input.mappings());
    List<String> typeScript =
        input.form() == Form.TS || input.form() == Form.TSX
            ? ScriptFlags.typeScript(tsconfig)
            : List.of();
    if (typeScript.isEmpty()) {
      return code;
    }
    List<String> flags = new ArrayList<>(ScriptFlags.of(tsconfig));
    flags.addAll(typeScript);
    flags.addAll(
        List.of(
            "--loader=" + input.form().name().toLowerCase(Locale.ROOT),
            "--sourcemap=inline",
            "--sourcefile=" + PackagePaths.name(module.file().origin())));
    CompletableFuture<Esbuild.Transformed> result = esbuild.transform(code.get(), flags);
    prepared.add(result);
    return () -> Task.await(result).code().getBytes(UTF_8);
  }

  private static Diagnostic diagnostic(Esbuild.Message error, BundleGraph graph) {
    VirtualFile file = graph.file(error.file());
    if (file == null || file.module() == null) {
      return Diagnostic.error(
              error.text(),
              "Build with -Dpackager.optimize=false, which leaves this module as it is.")
          .in(error.file());
    }
    return EsbuildMessages.diagnostic(error, true, file.module().file(), file.mappings());
  }
}
