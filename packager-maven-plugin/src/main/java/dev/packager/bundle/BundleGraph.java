package dev.packager.bundle;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.packager.load.library.LibraryBundler;
import dev.packager.load.library.LibraryFile;
import dev.packager.load.library.LibraryStubs;
import dev.packager.model.Compilation;
import dev.packager.model.CompiledModule;
import dev.packager.model.CompiledModule.Form;
import dev.packager.model.CompiledModule.Link;
import dev.packager.model.CompiledModule.Use;
import dev.packager.model.Json;
import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import dev.packager.modules.Prebundle;
import dev.packager.modules.Prebundler;
import dev.packager.tool.WebResources;
import dev.packager.tool.esbuild.Esbuild;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What esbuild bundles. ES modules go in as they are, to be tree-shaken, and it reads the libraries
 * from the disk. The rest is left to {@link LoaderInputs}.
 */
final class BundleGraph implements Esbuild.Inputs {
  static final String GLUE = "(packager)/";
  static final String ENTRY = GLUE + "entry.js";
  private static final String PAGE = GLUE + "page.js";

  /** Stands for the page's URL in a style sheet, where no text has it. */
  private static final String HERE = "\uFFFF";

  private final Map<String, CompiledModule> modules;
  private final Assets assets;
  private final LibraryInputs libraries;
  private final Function<CompiledModule, Script> inputs;
  private final UnaryOperator<String> workers;
  private final String main;
  private final LoaderInputs loader;
  private final JsonInputs json;
  private final Map<String, VirtualFile> files = new HashMap<>();
  private final Set<String> planned = new HashSet<>();
  private final Deque<Runnable> work = new ArrayDeque<>();
  private final Map<String, String> resources = new HashMap<>();
  private boolean redirected;
  private boolean hasChunks;

  /** A module's code, and the name of esbuild's loader for it. */
  record Script(String loader, Supplier<byte[]> code) {}

  /**
   * Finds all that the entry point can reach.
   *
   * @param packages gives the same root each time, and is not asked if no module needs the loader
   * @param inputs gives the code of a module that esbuild reads itself
   * @param workers gives the path of the script that runs a module; empty for the one being bundled
   */
  BundleGraph(
      Compilation compilation,
      String entry,
      UnaryOperator<String> workers,
      LoaderInputs.Source packages,
      Assets assets,
      LibraryInputs libraries,
      Function<CompiledModule, Script> inputs) {
    this.modules = compilation.modules();
    this.loader = new LoaderInputs(this, packages);
    this.json = new JsonInputs(this, modules.values());
    this.assets = assets;
    this.libraries = libraries;
    this.inputs = inputs;
    this.workers = workers;
    main = value(module(entry));
    files.put(ENTRY, VirtualFile.glue("import " + Json.quote(main), List.of(main)));
    while (!work.isEmpty()) {
      work.removeFirst().run();
    }
    loader.finish();
  }

  Esbuild.Bundled bundle(List<String> flags) {
    return libraries.bundler().bundle(new LibraryBundler.Job(ENTRY, flags, this, this::resource));
  }

  boolean hasChunks() {
    return hasChunks;
  }

  /** What made the bundle larger than its imports. */
  SortedSet<String> notes() {
    return loader.notes();
  }

  @Nullable VirtualFile file(String path) {
    return files.get(path);
  }

  @Override
  public Esbuild.Resolved resolve(String importer, String specifier, Use use) {
    VirtualFile from = requireNonNull(files.get(importer));
    String path =
        use == Use.DYNAMIC && from.lazyImports().containsKey(specifier)
            ? from.lazyImports().get(specifier)
            : from.imports().get(specifier);
    if (path == null) {
      return Esbuild.Resolved.EXTERNAL;
    }
    Link link =
        from.module() == null || use != Use.IMPORT ? null : from.module().links().get(specifier);
    if (link != null
        && !link.isDependency()
        && libraries.has(link.target())
        && libraries.isFoundByImport(link.target(), specifier)) {
      return Esbuild.Resolved.ON_DISK;
    }
    VirtualFile target = files.get(path);
    return Esbuild.Resolved.virtual(
        path, target != null && target.module() != null && target.module().input().pure());
  }

  @Override
  public Esbuild.Loaded load(String path) {
    VirtualFile file = requireNonNull(files.get(path));
    return new Esbuild.Loaded(file.code().get(), file.loader(), null);
  }

  /** The input for a style sheet or an asset that a library imports. */
  private String resource(LibraryFile file, boolean applied) {
    String path = resources.get(new Prebundle.Resource(file, applied, false).key());
    if (path == null) {
      throw new PackagerException(file.shown() + " changed during the build", "Build again.");
    }
    return path;
  }

  void add(String path, VirtualFile file) {
    files.put(path, file);
  }

  /** Queues the making of an input, once, and returns its path. */
  String plan(String path, Supplier<VirtualFile> file) {
    if (planned.add(path)) {
      work.add(() -> files.put(path, file.get()));
    }
    return path;
  }

  /** The input whose exports are the module's. */
  String value(CompiledModule module) {
    Form form = module.input().form();
    if (form == Form.LIBRARY) {
      return library(module);
    }
    if (form == Form.PACKAGED) {
      return plan(GLUE + "use/" + module.key() + ".js", () -> loader.exportsOf(module));
    }
    return plan(
        pathOf(module),
        () ->
            switch (form) {
              case JSON -> json.of(module);
              case STYLE -> text(module, assets.css(module, HERE));
              case ASSET, FILE, PUBLIC -> url(module, assets.url(module));
              case WORKER ->
                  url(module, workers.apply(module.links().values().iterator().next().target()));
              case APPLIED_STYLE -> applied(module);
              default -> script(module);
            });
  }

  private String library(CompiledModule module) {
    Prebundle.Entry entry = libraries.entry(module.key());
    for (Prebundle.Resource resource : entry.resources()) {
      resources.put(resource.key(), value(module(resource.key())));
    }
    if (entry.splits() && !redirected) {
      redirected = true;
      hasChunks = true;
      libraries
          .lazyImports()
          .forEach((request, script) -> libraries.bundler().redirect(request, lazy(script)));
    }
    return libraries.bundler().doors().to(entry.script().file());
  }

  /** esbuild goes by the extension in giving a file Node's rule for default imports. */
  static String pathOf(CompiledModule module) {
    String origin =
        VirtualFile.path(module.file()) + CompiledModule.variant(module.key(), module.file());
    return origin.endsWith(".mjs") || origin.endsWith(".mts") ? origin + ".js" : origin;
  }

  private String value(Link link) {
    if (!link.isDependency()) {
      return value(module(link.target()));
    }
    return plan(
        GLUE + "package/" + PackagePaths.toUrl(link.target()).replace("/", "%2F") + ".js",
        () -> loader.exportsOf(link));
  }

  private VirtualFile script(CompiledModule module) {
    Script script = inputs.apply(module);
    VirtualFile file =
        new VirtualFile(
            script.loader(),
            script.code(),
            new HashMap<>(),
            new HashMap<>(),
            module,
            module.input().mappings());
    for (Map.Entry<String, Link> link : module.links().entrySet()) {
      file.imports().put(link.getKey(), json.seenBy(module, link.getKey(), value(link.getValue())));
    }
    addLazyImports(module, file);
    return file;
  }

  void addLazyImports(CompiledModule module, VirtualFile file) {
    for (Map.Entry<String, Link> link : module.links().entrySet()) {
      if (link.getValue().isLazy()) {
        hasChunks = true;
        file.lazyImports().put(link.getKey(), lazy(link.getValue()));
      }
    }
  }

  private String lazy(Link link) {
    String path = value(link);
    if (!link.isDependency() && libraries.has(link.target())) {
      return lazy(libraries.entry(link.target()).script());
    }
    return !link.isDependency() && module(link.target()).input().isEsModule()
        ? chunk(path, "* as all")
        : chunk(path, null);
  }

  private String lazy(Prebundle.Script script) {
    LibraryStubs doors = libraries.bundler().doors();
    return script.isEsModule()
        ? chunk(doors.toNamespace(script.file()), "{all}")
        : chunk(doors.to(script.file()), null);
  }

  /**
   * The entry of a chunk. It is a thenable, since esbuild gives a chunk of CommonJS only a default
   * export. It imports the app, so that all start-up code stays in one chunk, in its own order:
   * esbuild would run what is shared with this chunk first.
   *
   * @param clause what imports an ES module's namespace from the input as {@code all}; null for
   *     CommonJS
   */
  private String chunk(String path, @Nullable String clause) {
    return plan(
        GLUE + "lazy/" + path + ".js",
        () -> {
          String app = "import " + Json.quote(main) + ";";
          if (clause != null) {
            return VirtualFile.glue(
                app
                    + "import "
                    + clause
                    + " from "
                    + Json.quote(path)
                    + ";export const then=yes=>yes("
                    + Prebundler.AS_MODULE.formatted("all")
                    + ")",
                List.of(main, path));
          }
          String interop = GLUE + "import.js";
          files.put(interop, VirtualFile.data("js", WebResources.text("builtin/import.js")));
          return VirtualFile.glue(
              app
                  + "export const then=(yes,no)=>"
                  + require(interop)
                  + "(()=>"
                  + require(path)
                  + ").then(yes,no)",
              List.of(main, interop, path));
        });
  }

  private VirtualFile url(CompiledModule module, String url) {
    return url.isEmpty()
        ? VirtualFile.data("js", "module.exports=location.href")
        : text(module, url.startsWith("data:") ? url : HERE + url);
  }

  /** An input that exports a text, with the page's URL filled in. */
  private VirtualFile text(CompiledModule module, String text) {
    if (!text.contains(HERE)) {
      return VirtualFile.data("text", text);
    }
    files.put(PAGE, VirtualFile.data("js", WebResources.text("builtin/page.js")));
    String code =
        Stream.of(text.split(HERE, -1))
            .map(Json::quote)
            .collect(Collectors.joining("+" + require(PAGE) + "+", "module.exports=", ""));
    return new VirtualFile(
        "js", () -> code.getBytes(UTF_8), Map.of(PAGE, PAGE), Map.of(), module, "");
  }

  private VirtualFile applied(CompiledModule module) {
    String css = value(assets.styleOf(module));
    if (assets.isLinked(module)) {
      return VirtualFile.glue("export {default} from " + Json.quote(css), List.of(css));
    }
    String apply = value(module("node_modules/packager/style"));
    return VirtualFile.glue(
        "import css from " + Json.quote(css) + ";export default " + require(apply) + "(css)",
        List.of(css, apply));
  }

  static String require(String path) {
    return "require(" + Json.quote(path) + ")";
  }

  CompiledModule module(String key) {
    return requireNonNull(modules.get(key), key);
  }
}
