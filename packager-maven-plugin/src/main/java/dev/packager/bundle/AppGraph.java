package dev.packager.bundle;

import static dev.packager.bundle.VirtualFile.name;
import static dev.packager.bundle.VirtualFile.require;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.packager.js.Scan;
import dev.packager.js.TopLevelAwait;
import dev.packager.load.GeneratedModules;
import dev.packager.load.LibraryImports;
import dev.packager.load.library.LibraryEntryPoint;
import dev.packager.load.library.LibraryFile;
import dev.packager.load.library.LibraryResource;
import dev.packager.load.library.LibraryStubs;
import dev.packager.load.library.Request;
import dev.packager.model.CompiledModule;
import dev.packager.model.CompiledModule.Form;
import dev.packager.model.CompiledModule.Link;
import dev.packager.model.CompiledModule.Use;
import dev.packager.model.Json;
import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import dev.packager.tool.WebResources;
import dev.packager.tool.esbuild.Esbuild;
import dev.packager.tool.esbuild.Metafile;
import java.net.URL;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.graalvm.polyglot.Context;
import org.jspecify.annotations.Nullable;

/** All of an app's pages, or one of its workers, read straight from the sources. */
final class AppGraph extends BundleGraph {
  /** Leaves room in the name of each output for a hash of ours. See {@link ModuleChunks}. */
  private static final String NAMES = "[name]-00[hash]";

  /**
   * A free variable: the way to the site's folder from the chunk that reads it, and that chunk's
   * URL.
   */
  static final String SITE = "__packagerSite_";

  private static final String NOTHING = GLUE + "nothing.js";
  private static final String URL = GLUE + "url.js";

  /**
   * Has esbuild make a function of a script, and call that where it is imported. It costs no code.
   */
  private static final String IN_PLACE = "\n;const __packagerInPlace=()=>require(%s);";

  /** Tools that no page imports. If one does, that costs a round. */
  private static final Pattern TOOL =
      Pattern.compile(
          "@types/.*|(.*[/@-])?(eslint|vite|vitejs|vitest|jest|jsdom|typescript|prettier|babel|postcss|playwright|cypress|storybook|testing-library|react-scripts)([/-].*)?");

  private final AppModules modules;
  private final boolean isWorker;
  private final List<String> entries;
  private final StartupOrder order;
  private final Map<String, String> sheets = new HashMap<>();
  private final Map<String, String> lazyOrigins = new HashMap<>();
  private final Set<String> awaiting = new HashSet<>();
  private final Set<String> inPlace = new HashSet<>();
  private final Set<String> leftToEsbuild = new HashSet<>();
  private Esbuild.@Nullable Resolver resolver;
  private boolean awaits;
  private boolean isIncomplete;
  private boolean leadsLibraryChunks;

  /** Takes the keys of modules that have been included. */
  AppGraph(Context context, AppModules modules, List<String> keys, boolean isWorker) {
    super(context);
    this.modules = modules;
    this.isWorker = isWorker;
    entries = keys.stream().map(key -> isWorker ? workerEntry(key) : value(key)).toList();
    order = new StartupOrder(isWorker ? List.of() : entries);
  }

  /** A worker exports nothing. */
  private String workerEntry(String key) {
    Link link = new Link(key, false, Use.IMPORT);
    LibraryEntryPoint root = root(link);
    return plan(
        GLUE + "worker.js",
        () ->
            VirtualFile.glue(
                "import "
                    + name(
                        root == null
                            ? value(key)
                            : bundler.stubs().toExports(root.file(), false))));
  }

  /** Fails with the errors of all files together. */
  Esbuild.Bundled bundle() {
    LibraryImports imports = context.front().imports();
    bundler.offer(
        context.front().libraries().listed().stream()
            .filter(name -> !TOOL.matcher(name).matches())
            .toList());
    LibraryImports.Running outer = imports.askRunning(this::answer);
    try {
      Esbuild.Bundled bundled = bundler.bundle(this);
      checkStrict(bundled);
      bundled.errors().forEach(error -> modules.report(diagnostic(error, true)));
      for (Esbuild.Message warning : bundled.warnings()) {
        VirtualFile file = file(warning.file().replaceFirst("^" + Esbuild.VIRTUAL, ""));
        if (file != null
            && file.module() != null
            && file.module().role() == CompiledModule.Role.SOURCE
            && !warning.id().equals("ignored-bare-import")) {
          modules.report(diagnostic(warning, false));
        }
      }
      PackagerException.throwIfErrors(List.copyOf(modules.diagnostics()));
      finish(bundled);
      return bundled;
    } finally {
      imports.askRunning(outer);
    }
  }

  private LibraryImports.Answered answer(Request request, boolean mayWait) {
    if (!bundler.knows(request.specifier())) {
      isIncomplete |= mayWait;
      return new LibraryImports.Answered(null, mayWait);
    }
    Use use = request.kind() == Request.Kind.REQUIRE ? Use.REQUIRE : Use.IMPORT;
    return new LibraryImports.Answered(
        bundler.fileAt(requireNonNull(resolver).resolve(request.specifier(), use)), false);
  }

  /** Whether some module awaits at its top level. */
  boolean awaits() {
    return awaits;
  }

  /**
   * The key of each style sheet, by esbuild's path of the input that marks its place among the
   * scripts.
   */
  Map<String, String> sheets() {
    return sheets;
  }

  /** The source that each lazy chunk stands for, by esbuild's path of its entry. */
  Map<String, String> lazyOrigins() {
    return lazyOrigins;
  }

  @Override
  public void start(Esbuild.Resolver running) {
    resolver = running;
    leftToEsbuild.clear();
  }

  @Override
  public List<String> entries() {
    return entries;
  }

  @Override
  List<String> format() {
    // Until it is allowed, esbuild's errors show which files await.
    String await = "--supported:top-level-await=" + awaits;
    return isWorker
        ? List.of(await, awaits ? "--format=esm" : "--format=iife")
        : List.of(
            await,
            "--format=esm",
            "--splitting",
            "--entry-names=" + NAMES,
            "--chunk-names=" + NAMES);
  }

  @Override
  public boolean revise(Esbuild.Bundled round) {
    boolean again = isIncomplete;
    if (isIncomplete) {
      isIncomplete = false;
      context.front().imports().answer();
      bundler.offer(context.front().imports().names());
    }
    for (Esbuild.Message error : awaits ? List.<Esbuild.Message>of() : round.errors()) {
      if (TopLevelAwait.isAmong(List.of(error))) {
        order.awaits(error.file().replaceFirst("^" + Esbuild.VIRTUAL, ""));
        awaiting.add(error.file());
        again = awaits = true;
      }
    }
    SharedChunks chunks =
        new SharedChunks(
            round.metafile(),
            entries.stream().map(entry -> Esbuild.VIRTUAL + entry).toList(),
            awaiting);
    leadsLibraryChunks |= chunks.splitsStartup();
    for (String input : chunks.inPlace(this::isBare)) {
      LibraryFile file = bundler.paths().locate(input);
      again |=
          file == null
              ? inPlace.add(input.substring(Esbuild.VIRTUAL.length()))
              : !file.isComponent()
                  && bundler.append(
                      file, IN_PLACE.formatted(Json.quote("./" + PackagePaths.name(file.path()))));
    }
    return again || !order.holds();
  }

  private boolean isBare(String importer, Metafile.Import each) {
    VirtualFile file = file(importer.replaceFirst("^" + Esbuild.VIRTUAL, ""));
    return file != null
        && file.module() != null
        && !Scan.binds(file.module().inputCode(), each.specifier());
  }

  @Override
  CompiledModule module(String key) {
    return modules.get(key);
  }

  @Override
  @Nullable Link follow(CompiledModule from, String specifier, Use use) {
    return modules.follow(from, specifier, use);
  }

  @Override
  void onImport(String importer, String specifier, @Nullable String path, Use use) {
    order.add(
        importer,
        new StartupOrder.Edge(path == null ? specifier : path, path == null, use != Use.IMPORT));
  }

  /**
   * Most of esbuild's questions are of the same few libraries, and have the same answer in any
   * source.
   */
  @Override
  public Esbuild.Resolved resolve(String importer, String specifier, Use use) {
    boolean isAlike =
        use == Use.IMPORT
            && !specifier.startsWith(".")
            && !importer.startsWith("node_modules/")
            && !importer.startsWith(GLUE);
    if (isAlike && leftToEsbuild.contains(specifier)) {
      onImport(importer, specifier, null, use);
      return Esbuild.Resolved.ON_DISK;
    }
    Esbuild.Resolved answer = super.resolve(importer, specifier, use);
    if (isAlike && answer.answer().isEmpty()) {
      leftToEsbuild.add(specifier);
    }
    return answer;
  }

  @Override
  public Esbuild.Loaded load(String path) {
    Esbuild.Loaded file = super.load(path);
    VirtualFile source = file(path);
    if (source != null && source.module() != null) {
      order.forget(path);
    }
    return !inPlace.contains(path)
        ? file
        : new Esbuild.Loaded(
            (new String(file.contents(), UTF_8) + IN_PLACE.formatted(name(path))).getBytes(UTF_8),
            file.loader(),
            null);
  }

  @Override
  String pathOf(CompiledModule module) {
    return super.pathOf(module) + (modules.importsAsInNode(module) ? AS_IN_NODE : "");
  }

  @Override
  public String resource(LibraryFile file, LibraryResource.Kind kind) {
    return value(new GeneratedModules(modules).resource(context.front().imports(), file, kind));
  }

  /**
   * A library's own chunks are linked as esbuild makes them, which spares a round, unless that
   * upsets the order.
   */
  @Override
  public @Nullable String lazy(LibraryFile script) {
    if (!isWorker && !leadsLibraryChunks) {
      return null;
    }
    String stub = bundler.stubs().toLazy(script, false);
    return chunk(script.shown(), script.path(), stub, () -> "export {then} from " + name(stub));
  }

  @Override
  String lazy(Link link) {
    LibraryEntryPoint root = root(link);
    String target = root == null ? value(link) : link.target();
    return root == null
        ? chunk(
            target,
            module(link.target()).file().origin(),
            target,
            () -> LibraryStubs.lazy(name(target)))
        : chunk(target, root.file().library().name(), target, () -> lazyLibrary(link, root));
  }

  /** The entry of a lazy chunk, which esbuild will name after a file. */
  private String chunk(String id, String file, String target, Supplier<String> code) {
    String path =
        GLUE
            + "lazy/"
            + id
            + "/"
            + PackagePaths.name(file).replaceFirst("(?<=.)\\..*", "").replaceAll("[^\\w-]", "_")
            + ".js";
    order.add(path, new StartupOrder.Edge(target, false, false));
    lazyOrigins.put(Esbuild.VIRTUAL + path, file);
    return plan(
        path,
        () ->
            new VirtualFile(
                "js", () -> (order.importsOf(path) + code.get()).getBytes(UTF_8), null, ""));
  }

  /**
   * A style sheet that is imported for its text gives that too. One that is required is applied
   * only if that call runs.
   */
  @Override
  String input(CompiledModule from, String specifier, Link link) {
    CompiledModule target = module(link.target());
    if (target.input().form() == Form.APPLIED_STYLE && link.use() == Use.REQUIRE) {
      return plan(
          pathOf(target) + " (required)",
          () ->
              VirtualFile.glue(
                  "module.exports="
                      + require(value("node_modules/packager/style"))
                      + "("
                      + require(value(target(target)))
                      + ")"));
    }
    if (target.input().form() != Form.APPLIED_STYLE || !Scan.binds(from.inputCode(), specifier)) {
      return super.input(from, specifier, link);
    }
    return plan(
        pathOf(target) + " (text)",
        () ->
            VirtualFile.glue(
                "import "
                    + name(value(link))
                    + ";export {default} from "
                    + name(value(target(target)))));
  }

  /**
   * It gives no code. But esbuild lists it in a chunk unless it is tree-shaken, which it would not
   * an empty file.
   */
  @Override
  VirtualFile applied(CompiledModule module) {
    String key = target(module);
    sheets.put(Esbuild.VIRTUAL + pathOf(module), key);
    if (modules.unit(key).isOwn()) {
      // Now, while esbuild has libraries to read.
      modules.load(key);
    }
    return VirtualFile.glue(
        "export {default} from "
            + name(plan(NOTHING, () -> VirtualFile.glue("export default undefined"))));
  }

  @Override
  VirtualFile script(CompiledModule module) {
    return module.key().equals("node_modules/packager/page") && findsSiteItself()
        ? page()
        : super.script(module);
  }

  private boolean findsSiteItself() {
    return !isWorker && context.front().sources().conventions().site().standsAlone();
  }

  /** A server's page may be at any address. In the package, a script is a blob, and has none. */
  @Override
  VirtualFile page() {
    String own = "module.exports=new URL(..." + SITE + ").href";
    return !findsSiteItself()
        ? super.page()
        : VirtualFile.glue(
            context.front().sources().conventions().site().hasNoPage()
                ? own
                : "if(/^https?:/.test("
                    + SITE
                    + "[1]))"
                    + own
                    + ";else{"
                    + WebResources.text("builtin/page.js")
                    + "}");
  }

  /** In the package, the path has been replaced by a URL. */
  @Override
  String url(String path) {
    plan(
        URL,
        () ->
            VirtualFile.glue(
                "module.exports=path=>/^(blob|data):/.test(path)?path:" + require(PAGE) + "+path"));
    return require(URL) + "(" + Json.quote(path) + ")";
  }
}
