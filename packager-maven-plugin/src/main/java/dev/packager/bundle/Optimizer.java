package dev.packager.bundle;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.packager.js.BundleDefines;
import dev.packager.js.Defines;
import dev.packager.js.ScriptFlags;
import dev.packager.model.BrowserPackage;
import dev.packager.model.Compilation;
import dev.packager.model.CompiledModule;
import dev.packager.model.CompiledModule.Form;
import dev.packager.model.Diagnostic;
import dev.packager.model.Log;
import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import dev.packager.model.Scripts;
import dev.packager.model.Task;
import dev.packager.model.TsConfig;
import dev.packager.model.Units;
import dev.packager.modules.Prebundle;
import dev.packager.npm.Library;
import dev.packager.tool.esbuild.Esbuild;
import dev.packager.tool.esbuild.EsbuildMessages;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Modules to minified, tree-shaken, split scripts. */
public final class Optimizer {
  private static final String MAIN = Assets.FOLDER + "main.js";

  private final Esbuild esbuild;
  private final ChunkCache cache;
  private final TsConfig tsconfig;
  private final Inputs inputs;
  private final Compilation compilation;
  private final Map<String, String> workers = new HashMap<>();
  private final Deque<String> running = new ArrayDeque<>();
  private final SortedMap<String, byte[]> workerFiles = new TreeMap<>();
  private final BundleDefines constants;
  private final boolean withSource;
  private final boolean keepsNames;
  private final Log log;
  private final List<CompletableFuture<?>> prepared = new ArrayList<>();
  private @Nullable PackageNode root;

  /**
   * What survives minifying.
   *
   * @param source whether source maps hold the sources' text
   * @param names whether the functions of CommonJS sources and nested packages keep their names
   */
  public record Keeps(boolean source, boolean names) {}

  public Optimizer(
      Esbuild esbuild, ChunkCache cache, TsConfig tsconfig, Inputs inputs, Keeps keeps, Log log) {
    this.esbuild = esbuild;
    this.cache = cache;
    this.tsconfig = tsconfig;
    this.inputs = inputs;
    compilation = Cycles.packaged(inputs.compilation());
    constants = constants(inputs);
    this.withSource = keeps.source();
    this.keepsNames = keeps.names();
    this.log = log;
    List<String> unshaken =
        inputs.bundle().unified().keySet().stream().map(Library::name).sorted().toList();
    if (!unshaken.isEmpty()) {
      log.info(
          "Both imported and required, so in the page as CommonJS, unshaken: "
              + Units.some(unshaken, 3));
    }
  }

  /**
   * What is bundled.
   *
   * @param bundle the libraries as the package has them
   * @param libraries gives new ones for each bundle
   * @param pkg is asked for only if the app has CommonJS sources or dependencies
   */
  public record Inputs(
      Compilation compilation,
      Defines defines,
      Prebundle bundle,
      Supplier<LibraryInputs> libraries,
      Supplier<BrowserPackage> pkg) {}

  /** The scripts of the page that starts with this module. */
  public Scripts optimize(String entry) {
    Scripts scripts = optimize(entry, true);
    scripts.files().putAll(workerFiles);
    return scripts;
  }

  private Scripts optimize(String entry, boolean isPage) {
    Assets assets = new Assets(compilation, entry);
    BundleGraph graph =
        new BundleGraph(
            compilation,
            entry,
            this::worker,
            new LoaderInputs.Source(
                this::root, file -> keepsNames ? KeptNames.of(file, esbuild, prepared) : file),
            assets,
            inputs.libraries().get(),
            this::input);
    // esbuild asks for a file on the thread that reads its answers, so none may still be waiting.
    prepared.forEach(Task::await);
    graph.notes().forEach(log::info);
    List<String> styles = isPage ? assets.linkStyles(esbuild) : List.of();
    SortedMap<String, byte[]> files = assets.files();
    List<String> startup = isPage && graph.hasChunks() ? split(graph, files) : List.of();
    if (startup.isEmpty()) {
      Esbuild.Bundled bundled = bundle(graph, false);
      throwErrors(bundled, graph);
      startup = List.of(whole(isPage ? "main" : PackagePaths.name(entry), bundled, files));
    }
    return new Scripts(startup, styles, files);
  }

  /** Adds a bundle that is one script to the files, and returns its path. */
  private String whole(String name, Esbuild.Bundled bundled, SortedMap<String, byte[]> files) {
    byte[] code = requireNonNull(bundled.files().get(MAIN));
    byte[] map = requireNonNull(bundled.files().get(MAIN + ".map"));
    String text = constants.declarations().isEmpty() ? "" : new String(code, UTF_8);
    String before = constants.before(text);
    return before.isEmpty()
        ? Chunks.add(name, code, map, files)
        : Chunks.add(name, Chunks.between("(()=>{" + before, text, "})();", map), files);
  }

  private static BundleDefines constants(Inputs inputs) {
    Compilation compilation = inputs.compilation();
    Set<String> names = new TreeSet<>();
    for (CompiledModule module : compilation.modules().values()) {
      if (module.role() != CompiledModule.Role.SUPPORT) {
        names.addAll(Defines.namesIn(module.inputCode()));
      }
    }
    if (compilation.libraries().isEmpty()) {
      return BundleDefines.ofProject(inputs.defines(), names);
    }
    names.addAll(inputs.bundle().unset());
    return BundleDefines.withLibraries(inputs.defines(), names);
  }

  /** The path of the script that runs a module in a worker; empty inside that script itself. */
  private String worker(String key) {
    if (key.equals(running.peek())) {
      return "";
    }
    if (running.contains(key)) {
      throw new PackagerException(
          "the workers "
              + key
              + " and "
              + running.peek()
              + " start each other, so neither script can be named by its hash",
          "Start one of them from the page.");
    }
    if (!workers.containsKey(key)) {
      running.push(key);
      Scripts scripts = optimize(key, false);
      running.pop();
      workerFiles.putAll(scripts.files());
      workers.put(key, scripts.startup().get(0));
    }
    return requireNonNull(workers.get(key));
  }

  /**
   * Adds the chunks to the files and returns those of the start-up; none if the app will not split.
   */
  private List<String> split(BundleGraph graph, SortedMap<String, byte[]> files) {
    Esbuild.Bundled bundled = bundle(graph, true);
    try {
      for (Esbuild.Message error : bundled.errors()) {
        if (error.text().contains("strict mode")) {
          throw new Chunks.NotStrict(error.file() + ": " + error.text());
        }
      }
      throwErrors(bundled, graph);
      SortedMap<String, byte[]> chunks = new TreeMap<>();
      List<String> startup =
          new Chunks(cache, bundled, constants, withSource, chunks).convert(MAIN);
      files.putAll(chunks);
      return startup;
    } catch (Chunks.NotStrict e) {
      log.warn(
          "The app stays in one script, because esbuild can only split strict code: "
              + e.getMessage());
      return List.of();
    }
  }

  private static void throwErrors(Esbuild.Bundled bundled, BundleGraph graph) {
    PackagerException.throwIfErrors(
        bundled.errors().stream().map(error -> diagnostic(error, graph)).toList());
  }

  private PackageNode root() {
    if (root == null) {
      root = new PackageNode(inputs.pkg().get(), List.of());
    }
    return root;
  }

  private Esbuild.Bundled bundle(BundleGraph graph, boolean split) {
    List<String> flags = new ArrayList<>(ScriptFlags.forLibraries(tsconfig));
    flags.addAll(constants.flags());
    // ASCII runs the same whatever charset a server claims for it.
    flags.remove("--charset=utf8");
    flags.addAll(
        List.of(
            "--bundle",
            "--minify",
            "--outdir=" + Assets.FOLDER,
            "--sourcemap=external",
            "--sources-content=" + withSource,
            "--define:global=globalThis"));
    flags.addAll(
        split
            ? List.of("--format=esm", "--splitting", "--metafile", "--chunk-names=[hash]")
            : List.of("--format=iife"));
    return graph.bundle(flags);
  }

  /**
   * esbuild applies no tsconfig to the files of a plugin, so those that need one go through it
   * first.
   */
  private BundleGraph.Script input(CompiledModule module) {
    CompiledModule.Input input = module.input();
    Supplier<byte[]> code =
        () -> VirtualFile.withMap(module.inputCode(), module.file(), input.mappings());
    List<String> typeScript =
        input.form() == Form.TS || input.form() == Form.TSX
            ? ScriptFlags.typeScript(tsconfig)
            : List.of();
    String loader = input.form().name().toLowerCase(Locale.ROOT);
    if (typeScript.isEmpty()) {
      return new BundleGraph.Script(loader, code);
    }
    List<String> flags = new ArrayList<>(ScriptFlags.of(tsconfig));
    flags.addAll(typeScript);
    flags.addAll(
        List.of(
            "--loader=" + loader,
            "--sourcemap=inline",
            "--sourcefile=" + VirtualFile.sourceName(module.file())));
    CompletableFuture<Esbuild.Transformed> result = esbuild.transform(code.get(), flags);
    prepared.add(result);
    // Read as TypeScript again, it would lose the unused imports that these options keep.
    boolean keepsImports =
        Stream.of("verbatimModuleSyntax", "preserveValueImports")
            .anyMatch(option -> Boolean.TRUE.equals(tsconfig.options().get(option)));
    return new BundleGraph.Script(
        keepsImports ? "js" : "ts", () -> Task.await(result).code().getBytes(UTF_8));
  }

  private static Diagnostic diagnostic(Esbuild.Message error, BundleGraph graph) {
    VirtualFile file = graph.file(error.file());
    if (file == null || file.module() == null) {
      return Diagnostic.error(
              error.text(),
              "Build with -Dpackager.optimize=false, which leaves this module as it is.")
          .in(error.file());
    }
    return EsbuildMessages.diagnostic(
        new Esbuild.Message(
            error.id(),
            error.text().replace(Esbuild.VIRTUAL, ""),
            error.note(),
            error.file(),
            error.position()),
        true,
        file.module().file(),
        file.mappings());
  }
}
