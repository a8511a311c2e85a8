package dev.packager.bundle;

import static dev.packager.bundle.BundleGraph.GLUE;
import static dev.packager.bundle.VirtualFile.name;
import static dev.packager.bundle.VirtualFile.require;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.packager.js.Scan;
import dev.packager.model.CompiledModule;
import dev.packager.model.CompiledModule.Form;
import dev.packager.model.CompiledModule.Link;
import dev.packager.model.CompiledModule.Use;
import dev.packager.model.Json;
import dev.packager.model.PackagePaths;
import dev.packager.model.Units;
import dev.packager.tool.WebResources;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The inputs that hand CommonJS sources and nested packages to the page's own loader, as functions.
 * That keeps their context ({@code PACKAGE}, {@code this}, a computed {@code require}) exactly as
 * without optimizing.
 */
final class LoaderInputs {
  private static final String REGISTRY = GLUE + "registry.js";
  private static final String CONTEXT =
      "require,module,exports,global,PACKAGE,__filename,__dirname";

  private final ScriptGraph graph;
  private final Supplier<PackageNode> root;
  private final UnaryOperator<VirtualFile> prepare;
  private final SortedSet<String> notes = new TreeSet<>();
  private final Set<String> unshaken = new LinkedHashSet<>();
  private boolean isNeeded;

  /**
   * Where the modules come from.
   *
   * @param prepare what each goes through before it is bundled
   */
  record Source(Supplier<PackageNode> root, UnaryOperator<VirtualFile> prepare) {}

  LoaderInputs(ScriptGraph graph, Source source) {
    this.graph = graph;
    this.root = source.root();
    this.prepare = source.prepare();
  }

  SortedSet<String> notes() {
    return notes;
  }

  VirtualFile exportsOf(CompiledModule module) {
    return loaded(definition(module), "/" + module.key());
  }

  VirtualFile exportsOf(Link dependency) {
    return loaded(definition(dependency), dependency.target());
  }

  /** Adds the loader itself if anything needs it. Only now is it known what the packages reveal. */
  void finish() {
    if (isNeeded) {
      String runtime = GLUE + "loader.js";
      String skeleton = Json.quote(Json.text(root.get().skeleton()));
      graph.plan(runtime, () -> VirtualFile.glue(WebResources.text("optimized/registry.js")));
      graph.plan(
          REGISTRY,
          () ->
              VirtualFile.glue(
                  "module.exports=" + require(runtime) + ".default(JSON.parse(" + skeleton + "))"));
    }
    if (!unshaken.isEmpty()) {
      notes.add(
          "The page includes the module loader for "
              + Units.some(unshaken, 1)
              + ", which is not tree-shaken");
    }
  }

  /** An input that exports what the loader gives for an id. */
  private VirtualFile loaded(@Nullable String definition, String id) {
    List<String> needs = definition == null ? List.of() : List.of(definition);
    return registering(
        needs, "module.exports=" + require(REGISTRY) + ".require(" + Json.quote(id) + ")");
  }

  private VirtualFile registering(Collection<String> definitions, String code) {
    isNeeded = true;
    return VirtualFile.glue(
        definitions.stream().map(path -> require(path) + ";").collect(Collectors.joining()) + code);
  }

  private @Nullable String definition(Link link) {
    return link.isDependency()
        ? entryOf(root.get().dependency(link.target()))
        : definition(graph.module(link.target()));
  }

  private @Nullable String entryOf(@Nullable PackageNode node) {
    String key = node == null ? null : node.resolve("", "/" + node.pkg().entryPoint());
    return node == null || key == null ? null : definition(node, key);
  }

  /** The input that gives the loader one of the project's modules, and all that it requires. */
  private String definition(CompiledModule module) {
    if (module.input().form() != Form.PACKAGED) {
      return graph.plan(
          GLUE + "define/" + module.key() + ".js",
          () ->
              registering(
                  List.of(),
                  define(root.get(), module.key())
                      + "(_,m)=>{m.exports="
                      + require(graph.value(module.key()))
                      + "})"));
    }
    return graph.plan(
        graph.pathOf(module),
        () -> {
          unshaken.add(module.file().origin());
          String code = requireNonNull(module.input().code());
          Set<String> needs = new LinkedHashSet<>();
          module.links().values().stream()
              .filter(link -> link.use() != Use.DYNAMIC)
              .forEach(link -> needs.add(definition(link)));
          if (module.library().isEmpty()) {
            addReachable(root.get(), module.file().origin(), Scan.of(code), needs);
          }
          graph.planLazyImports(module);
          return function(root.get(), module.key(), code, needs, module);
        });
  }

  /** The same for a module of a nested package. */
  private String definition(PackageNode node, String key) {
    String id =
        PackagePaths.toUrl(node.label().replace("/", "%2F") + "/" + key)
            .replace("%3A", "!")
            .replace("..", "%2E.");
    return graph.plan(
        "(packages)/" + id + ".js",
        () -> {
          unshaken.add(node.label());
          String code =
              Json.asString(Json.asMap(node.pkg().distribution().get(key)).get("content"), "");
          Scan scan = Scan.of(code);
          Set<String> needs = new LinkedHashSet<>();
          for (Scan.Call call : scan.calls()) {
            if (call.specifier() != null) {
              needs.add(required(node, key, call.specifier()));
            }
          }
          // A published package has only its code, in which our compiler turned import("x") into
          // this.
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
      notes.add(name + " uses PACKAGE, so the page includes the JSON of " + node.label());
    }
    if (scan.has(Scan.Trait.COMPUTED_CALL) || scan.has(Scan.Trait.REQUIRE_ESCAPES)) {
      notes.add(
          name
              + " calls require with a computed name, so the page includes every module of "
              + node.label());
      needs.add(
          graph.plan(
              GLUE + "all/" + PackagePaths.toUrl(node.label()).replace("/", "%2F") + ".js",
              () -> registering(everything(node), "")));
    }
  }

  private List<String> everything(PackageNode node) {
    List<String> all = new ArrayList<>();
    for (String key : node.pkg().distribution().keySet()) {
      if (!key.startsWith("test/")
          && (!node.names().isEmpty()
              || !key.startsWith("node_modules/")
              || key.indexOf('/', 13) < 0)) {
        all.add(node.names().isEmpty() ? definition(graph.module(key)) : definition(node, key));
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
    VirtualFile header = registering(needs, define(node, key) + "function(" + CONTEXT + "){");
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
    return prepare.apply(new VirtualFile("js", text, module, mappings));
  }

  private static String define(PackageNode node, String key) {
    return require(REGISTRY) + ".define(" + Json.text(node.names()) + "," + Json.quote(key) + ",";
  }
}
