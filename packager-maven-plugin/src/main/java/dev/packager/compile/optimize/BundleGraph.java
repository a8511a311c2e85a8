package dev.packager.compile.optimize;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.packager.compile.js.Scan;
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
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What esbuild bundles. ES modules and npm libraries go in as they are, to be tree-shaken. CommonJS
 * sources and nested packages go in as functions for the page's own loader, which keeps their
 * context ({@code PACKAGE}, {@code this}, a computed {@code require}) exactly as without
 * optimizing.
 */
final class BundleGraph implements Esbuild.Inputs {
  static final String ENTRY = "(packager)/entry.js";

  private static final String GLUE = "(packager)/";
  private static final String REGISTRY = GLUE + "registry.js";
  private static final String CONTEXT =
      "require,module,exports,global,PACKAGE,__filename,__dirname";

  private final Map<String, CompiledModule> modules;
  private final Assets assets;
  private final Function<CompiledModule, Script> inputs;
  private final String main;
  private final Supplier<PackageNode> root;
  private final Map<String, VirtualFile> files = new HashMap<>();
  private final Set<String> planned = new HashSet<>();
  private final Deque<Runnable> work = new ArrayDeque<>();
  private final SortedSet<String> notes = new TreeSet<>();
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
    this.root = root;
    this.assets = assets;
    this.inputs = inputs;
    main = value(module(compilation.entryPoint()));
    files.put(ENTRY, VirtualFile.glue("import " + Json.quote(main), List.of(main)));
    while (!work.isEmpty()) {
      work.removeFirst().run();
    }
    if (planned.contains(REGISTRY)) {
      String runtime = GLUE + "loader.js";
      String skeleton = Json.quote(Json.text(root.get().skeleton()));
      files.put(runtime, VirtualFile.data("js", WebResources.text("optimized/registry.js")));
      files.put(
          REGISTRY,
          VirtualFile.glue(
              "module.exports=" + require(runtime) + ".default(JSON.parse(" + skeleton + "))",
              List.of(runtime)));
    }
  }

  boolean hasChunks() {
    return hasChunks;
  }

  /** What made the bundle larger than its imports. */
  SortedSet<String> notes() {
    return notes;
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

  private String plan(String path, Supplier<VirtualFile> file) {
    if (planned.add(path)) {
      work.add(() -> files.put(path, file.get()));
    }
    return path;
  }

  /** The input whose exports are the module's. */
  private String value(CompiledModule module) {
    Form form = module.input().form();
    if (form == Form.PACKAGED) {
      return plan(
          GLUE + "use/" + module.key() + ".js",
          () -> loaded(definition(module), "/" + module.key()));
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
  private static String pathOf(CompiledModule module) {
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
        () -> loaded(definition(link), link.target()));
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

  private void addLazyImports(CompiledModule module, VirtualFile file) {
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

  /** An input that exports what the loader gives for an id. */
  private VirtualFile loaded(@Nullable String definition, String id) {
    List<String> needs = definition == null ? List.of() : List.of(definition);
    return registering(
        needs,
        "module.exports=" + require(REGISTRY) + ".require(" + Json.quote(id) + ")",
        List.of());
  }

  private VirtualFile registering(
      Collection<String> definitions, String code, List<String> others) {
    planned.add(REGISTRY);
    List<String> needs = new ArrayList<>(definitions);
    needs.addAll(others);
    needs.add(REGISTRY);
    return VirtualFile.glue(
        definitions.stream().map(path -> require(path) + ";").collect(Collectors.joining()) + code,
        needs);
  }

  private @Nullable String definition(Link link) {
    return link.isDependency()
        ? entryOf(root.get().dependency(link.target()))
        : definition(module(link.target()));
  }

  private @Nullable String entryOf(@Nullable PackageNode node) {
    String key = node == null ? null : node.resolve("", "/" + node.pkg().entryPoint());
    return node == null || key == null ? null : definition(node, key);
  }

  /** The input that gives the loader one of the project's modules, and all that it requires. */
  private String definition(CompiledModule module) {
    if (module.input().form() != Form.PACKAGED) {
      return plan(
          GLUE + "define/" + module.key() + ".js",
          () -> {
            String path = value(module);
            return registering(
                List.of(),
                define(root.get(), module.key()) + "(_,m)=>{m.exports=" + require(path) + "})",
                List.of(path));
          });
    }
    return plan(
        pathOf(module),
        () -> {
          String code = requireNonNull(module.input().code());
          Set<String> needs = new LinkedHashSet<>();
          module.links().values().stream()
              .filter(link -> link.use() != Use.DYNAMIC)
              .forEach(link -> needs.add(definition(link)));
          if (module.library().isEmpty()) {
            addReachable(root.get(), module.file().origin(), Scan.of(code), needs);
          }
          VirtualFile file = function(root.get(), module.key(), code, needs, module);
          addLazyImports(module, file);
          return file;
        });
  }

  /** The same for a module of a nested package. */
  private String definition(PackageNode node, String key) {
    String id =
        PackagePaths.toUrl(node.label().replace("/", "%2F") + "/" + key)
            .replace("%3A", "!")
            .replace("..", "%2E.");
    return plan(
        "(packages)/" + id + ".js",
        () -> {
          String code =
              Json.asString(Json.asMap(node.pkg().distribution().get(key)).get("content"), "");
          Scan scan = Scan.of(code);
          Set<String> needs = new LinkedHashSet<>();
          for (Scan.Call call : scan.calls()) {
            if (call.specifier() != null) {
              needs.add(required(node, key, call.specifier()));
            }
          }
          // Our compiler turns import("x") into this call.
          Matcher lazy = Pattern.compile("\\b__load\\((\"[^\"\\n]*\"|'[^'\\n]*')").matcher(code);
          while (lazy.find()) {
            needs.add(required(node, key, Scan.strings(lazy.group(1)).get(0)));
          }
          addReachable(node, node.label() + "/" + key, scan, needs);
          return function(node, key, code, needs, null);
        });
  }

  private @Nullable String required(PackageNode node, String from, String id) {
    PackageNode dependency = id.matches("(?s)/.*|\\.\\.?(/.*)?") ? null : node.dependency(id);
    String key = dependency == null ? node.resolve(from, id) : null;
    return key == null ? entryOf(dependency) : definition(node, key);
  }

  private void addReachable(PackageNode node, String name, Scan scan, Set<String> needs) {
    node.reveal(scan);
    if (scan.has(Scan.Trait.WHOLE_PACKAGE)) {
      notes.add(name + " uses PACKAGE, so the page carries the JSON of " + node.label());
    }
    if (scan.has(Scan.Trait.COMPUTED_CALL) || scan.has(Scan.Trait.REQUIRE_ESCAPES)) {
      notes.add(
          name + " computes what it requires, so the page carries every module of " + node.label());
      needs.add(
          plan(
              GLUE + "all/" + PackagePaths.toUrl(node.label()).replace("/", "%2F") + ".js",
              () -> registering(everything(node), "", List.of())));
    }
  }

  private List<String> everything(PackageNode node) {
    List<String> all = new ArrayList<>();
    for (String key : node.pkg().distribution().keySet()) {
      if (!key.startsWith("test/")
          && (!node.names().isEmpty()
              || !key.startsWith("node_modules/")
              || key.indexOf('/', 13) < 0)) {
        all.add(node.names().isEmpty() ? definition(module(key)) : definition(node, key));
      }
    }
    node.pkg().dependencies().keySet().forEach(name -> all.add(entryOf(node.dependency(name))));
    all.removeIf(Objects::isNull);
    return all;
  }

  private VirtualFile function(
      PackageNode node,
      String key,
      String code,
      Set<String> needs,
      @Nullable CompiledModule module) {
    needs.remove(null);
    VirtualFile header =
        registering(needs, define(node, key) + "function(" + CONTEXT + "){", List.of());
    String mappings =
        module == null || module.input().mappings().isEmpty()
            ? ""
            : ";" + module.input().mappings();
    Supplier<byte[]> text =
        () -> {
          String whole =
              new String(header.code().get(), UTF_8)
                  + (mappings.isEmpty() ? "" : "\n")
                  + code.replaceFirst("^#!", "//")
                  + "\n})";
          return VirtualFile.withMap(whole, module == null ? null : module.file(), mappings);
        };
    return new VirtualFile("js", text, header.imports(), header.lazyImports(), module, mappings);
  }

  private static String define(PackageNode node, String key) {
    return require(REGISTRY) + ".define(" + Json.text(node.names()) + "," + Json.quote(key) + ",";
  }

  private static String require(String path) {
    return "require(" + Json.quote(path) + ")";
  }

  private CompiledModule module(String key) {
    return requireNonNull(modules.get(key), key);
  }
}
