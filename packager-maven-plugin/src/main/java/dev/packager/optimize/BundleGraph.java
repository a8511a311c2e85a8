package dev.packager.optimize;

import static java.util.Objects.requireNonNull;

import dev.packager.js.Scan;
import dev.packager.model.Compilation;
import dev.packager.model.CompiledModule;
import dev.packager.model.CompiledModule.Form;
import dev.packager.model.CompiledModule.Link;
import dev.packager.model.CompiledModule.Use;
import dev.packager.model.Json;
import dev.packager.model.PackagePaths;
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
import org.jspecify.annotations.Nullable;

/**
 * What esbuild bundles. ES modules and npm libraries go in as they are, to be tree-shaken. The rest
 * is left to {@link LoaderInputs}.
 */
final class BundleGraph implements Esbuild.Inputs {
  static final String GLUE = "(packager)/";
  static final String ENTRY = GLUE + "entry.js";

  private final Map<String, CompiledModule> modules;
  private final Assets assets;
  private final Function<CompiledModule, Script> inputs;
  private final String main;
  private final LoaderInputs loader;
  private final Map<String, VirtualFile> files = new HashMap<>();
  private final Set<String> planned = new HashSet<>();
  private final Deque<Runnable> work = new ArrayDeque<>();
  private boolean hasChunks;

  /** A module's code, and the name of esbuild's loader for it. */
  record Script(String loader, Supplier<byte[]> code) {}

  /**
   * Finds all that the entry point can reach.
   *
   * @param root gives the same node each time, and is not asked if no module needs the loader
   * @param inputs gives the code of a module that esbuild reads itself
   */
  BundleGraph(
      Compilation compilation,
      Supplier<PackageNode> root,
      Assets assets,
      Function<CompiledModule, Script> inputs) {
    this.modules = compilation.modules();
    this.loader = new LoaderInputs(this, root);
    this.assets = assets;
    this.inputs = inputs;
    main = value(module(compilation.entryPoint()));
    files.put(ENTRY, VirtualFile.glue("import " + Json.quote(main), List.of(main)));
    while (!work.isEmpty()) {
      work.removeFirst().run();
    }
    loader.finish();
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
  public Esbuild.@Nullable Resolved resolve(String importer, String specifier, boolean dynamic) {
    VirtualFile from = files.get(importer);
    String path =
        from == null
            ? ENTRY
            : dynamic && from.lazyImports().containsKey(specifier)
                ? from.lazyImports().get(specifier)
                : from.imports().get(specifier);
    if (path == null) {
      return null;
    }
    CompiledModule module = requireNonNull(files.get(path)).module();
    return new Esbuild.Resolved(
        path, module != null && module.input().pure() && module.input().form() != Form.PACKAGED);
  }

  @Override
  public Esbuild.Loaded load(String path) {
    VirtualFile file = requireNonNull(files.get(path));
    return new Esbuild.Loaded(file.code().get(), file.loader());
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
    if (form == Form.PACKAGED) {
      return plan(GLUE + "use/" + module.key() + ".js", () -> loader.exportsOf(module));
    }
    return plan(
        pathOf(module),
        () ->
            switch (form) {
              case JSON -> VirtualFile.data("json", requireNonNull(module.input().code()));
              case STYLE -> VirtualFile.data("text", assets.css(module));
              case ASSET -> asset(assets.url(module));
              case APPLIED_STYLE -> applied(module);
              default -> script(module);
            });
  }

  /** esbuild goes by the extension in giving a file Node's rule for default imports. */
  static String pathOf(CompiledModule module) {
    String origin = module.file().origin().replace("../", "(up)/");
    if (module.input().form() == Form.NODE_JS) {
      return origin.endsWith(".mjs") ? origin : origin + ".mjs";
    }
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
      file.imports().put(link.getKey(), value(link.getValue()));
    }
    addLazyImports(module, file);
    return file;
  }

  void addLazyImports(CompiledModule module, VirtualFile file) {
    for (Map.Entry<String, Link> link : module.links().entrySet()) {
      if (module.content().contains("__load(" + Json.quote(link.getKey()))
          || link.getValue().use() == Use.DYNAMIC) {
        hasChunks = true;
        file.lazyImports().put(link.getKey(), lazy(link.getValue()));
      }
    }
  }

  /**
   * The entry of a chunk. It is a thenable, since esbuild gives a chunk of CommonJS only a default
   * export. It imports the app, so that all start-up code stays in one chunk, in its own order:
   * esbuild would run what is shared with this chunk first.
   */
  private String lazy(Link link) {
    String path = value(link);
    return plan(
        GLUE + "lazy/" + path + ".js",
        () -> {
          String app = "import " + Json.quote(main) + ";";
          if (!link.isDependency() && isEsModule(module(link.target()))) {
            return VirtualFile.glue(
                app
                    + "import * as all from "
                    + Json.quote(path)
                    + ";export const then=yes=>yes(all)",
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

  private static boolean isEsModule(CompiledModule module) {
    String code = module.input().code();
    return switch (module.input().form()) {
      case JSON, STYLE, APPLIED_STYLE -> true;
      case ASSET, PACKAGED -> false;
      default ->
          module.content().contains("__toCommonJS(")
              && (module.library().isEmpty()
                  || Scan.of(code == null ? module.file().text() : code).has(Scan.Trait.ES_MODULE));
    };
  }

  private static VirtualFile asset(String url) {
    return url.startsWith("data:")
        ? VirtualFile.data("text", url)
        : VirtualFile.data(
            "js", "module.exports=new URL(" + Json.quote(url) + ",document.baseURI).href");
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
