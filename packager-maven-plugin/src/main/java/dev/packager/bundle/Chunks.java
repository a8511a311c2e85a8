package dev.packager.bundle;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.packager.js.BundleDefines;
import dev.packager.model.Json;
import dev.packager.model.PackagePaths;
import dev.packager.model.Task;
import dev.packager.store.Sha256;
import dev.packager.tool.WebResources;
import dev.packager.tool.esbuild.Esbuild;
import java.io.ByteArrayOutputStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns the ES modules into which esbuild split an app into plain scripts, for chunks.ts to load.
 */
final class Chunks {
  private static final String FACTORY = "function(require,module,exports,__load){";

  private final ChunkCache cache;
  private final Esbuild.Bundled bundled;
  private final Map<String, Object> outputs;
  private final Map<String, String> ids = new HashMap<>();
  private final BundleDefines defines;
  private final boolean withSource;
  private final SortedMap<String, byte[]> files;

  /** A chunk holds code that only sloppy mode allows. */
  static final class NotStrict extends RuntimeException {
    private static final long serialVersionUID = 1L;

    NotStrict(String cause) {
      super(cause);
    }
  }

  /** Takes the map that the scripts and their source maps are added to. */
  Chunks(
      ChunkCache cache,
      Esbuild.Bundled bundled,
      BundleDefines defines,
      boolean withSource,
      SortedMap<String, byte[]> files) {
    this.cache = cache;
    this.bundled = bundled;
    this.defines = defines;
    this.withSource = withSource;
    this.files = files;
    outputs = Json.asMap(bundled.metafile().get("outputs"));
  }

  /** Adds a script under a name made from its bytes, with its map, and returns its path. */
  static String add(String name, byte[] code, byte[] map, Map<String, byte[]> files) {
    String file = Assets.hashed(name, code, "js");
    ByteArrayOutputStream linked = new ByteArrayOutputStream(code.length + 64);
    linked.writeBytes(code);
    linked.writeBytes(("//# sourceMappingURL=" + file + ".map").getBytes(UTF_8));
    files.put(Assets.FOLDER + file, linked.toByteArray());
    files.put(Assets.FOLDER + file + ".map", map);
    return Assets.FOLDER + file;
  }

  static String add(String name, Esbuild.Transformed script, Map<String, byte[]> files) {
    return add(name, script.code().getBytes(UTF_8), script.map().getBytes(UTF_8), files);
  }

  /** The code and its map, after a banner that is a line of its own. */
  static Esbuild.Transformed between(String banner, String code, String footer, byte[] map) {
    String shifted = new String(map, UTF_8).replaceFirst(",\\s*\"mappings\":\\s*\"", "$0;");
    return new Esbuild.Transformed(
        banner + "\n" + code + footer + "\n", shifted, List.of(), List.of());
  }

  /** Converts every chunk, and returns the scripts that start the app, the entry last. */
  List<String> convert(String entry) {
    chooseIds(reach(entry));
    Set<String> atStart = needs(entry);
    Map<String, CompletableFuture<Esbuild.Transformed>> started =
        new TreeMap<>(Comparator.comparing(this::id));
    for (String output : outputs.keySet()) {
      if (output.endsWith(".js") && !output.equals(entry)) {
        started.put(output, start(output, "document.currentScript.chunk=" + FACTORY, "}"));
      }
    }
    Map<String, String> paths = new HashMap<>();
    Map<String, Object> graph = new LinkedHashMap<>();
    started.forEach(
        (output, result) -> {
          String source =
              PackagePaths.name(
                  Json.asString(
                      Json.asMap(outputs.get(output)).get("entryPoint"),
                      atStart.contains(output) ? "start" : "shared"));
          String path = finish(source.replaceFirst("\\..*", ""), result);
          paths.put(output, path);
          graph.put(
              id(output),
              Stream.concat(
                      Stream.of(PackagePaths.name(path)), needs(output).stream().map(this::id))
                  .toList());
        });
    String runtime =
        "((GRAPH,ENTRY)=>{"
            + WebResources.text("optimized/chunks.js").strip()
            + "})("
            + Json.text(graph)
            + ",";
    List<String> startup = new ArrayList<>(atStart.stream().map(paths::get).toList());
    startup.add(finish("main", start(entry, runtime + FACTORY, "})")));
    return startup;
  }

  private CompletableFuture<Esbuild.Transformed> start(
      String output, String opening, String footer) {
    String code = new String(requireNonNull(bundled.files().get(output)), UTF_8);
    for (String lazy : imports(output, "dynamic-import")) {
      code = code.replace("import(" + specifier(lazy), "__load(" + Json.quote(id(lazy)));
    }
    for (String needed : imports(output, "import-statement")) {
      code = code.replace(specifier(needed), Json.quote(id(needed)));
    }
    String banner = opening + defines.before(code);
    byte[] map = requireNonNull(bundled.files().get(output + ".map"));
    String plain = withGetters(code, Json.asList(Json.asMap(outputs.get(output)).get("exports")));
    if (plain != null
        && imports(output, "import-statement").isEmpty()
        && !hasExternals(output)
        && !code.contains("import.meta")) {
      return CompletableFuture.completedFuture(between(banner, plain, footer, map));
    }
    return cache.transform(
        plain == null ? code : plain,
        map,
        List.of(
            "--format=cjs",
            "--minify",
            "--target=es2022",
            "--sourcemap=external",
            "--sources-content=" + withSource,
            "--banner=" + banner,
            "--footer=" + footer));
  }

  /**
   * The code with its closing export statement as CommonJS, which spares each chunk esbuild's
   * helpers, and the largest a second pass. Null unless that statement has just these names.
   */
  private static @Nullable String withGetters(String code, List<Object> names) {
    int start = code.lastIndexOf("export{");
    int end = code.indexOf("};\n", start);
    if (start < 0 || end < 0) {
      return null;
    }
    Map<String, String> getters = new TreeMap<>();
    for (String each : code.substring(start + "export{".length(), end).split(",")) {
      String[] words = each.split(" ");
      getters.put(
          words[words.length - 1],
          "get " + words[words.length - 1] + "(){return " + words[0] + "}");
    }
    return getters.keySet().equals(Set.copyOf(names))
        ? code.substring(0, start)
            + "module.exports={"
            + String.join(",", getters.values())
            + code.substring(end)
        : null;
  }

  private boolean hasExternals(String output) {
    return Json.asList(Json.asMap(outputs.get(output)).get("imports")).stream()
        .anyMatch(each -> Json.asMap(each).containsKey("external"));
  }

  private String finish(String name, CompletableFuture<Esbuild.Transformed> started) {
    Esbuild.Transformed result = Task.await(started);
    if (!result.errors().isEmpty()) {
      throw new NotStrict(result.errors().get(0).text());
    }
    return add(name, result, files);
  }

  /** In the order of their ids: esbuild's own names depend on where the libraries lie. */
  private Set<String> needs(String output) {
    Set<String> sorted = new TreeSet<>(Comparator.comparing(this::id));
    sorted.addAll(reach(output));
    return sorted;
  }

  /** Every chunk that this one imports statically, however indirectly. */
  private Set<String> reach(String output) {
    Set<String> found = new TreeSet<>();
    Deque<String> waiting = new ArrayDeque<>(List.of(output));
    while (!waiting.isEmpty()) {
      imports(waiting.removeFirst(), "import-statement").stream()
          .filter(found::add)
          .forEach(waiting::add);
    }
    return found;
  }

  private List<String> imports(String output, String kind) {
    return Json.asList(Json.asMap(outputs.get(output)).get("imports")).stream()
        .map(Json::asMap)
        .filter(each -> kind.equals(each.get("kind")) && !each.containsKey("external"))
        .map(each -> Json.asString(each.get("path"), ""))
        .toList();
  }

  /**
   * Chunks name one another by what they hold, not by esbuild's hash of it, so that a change to one
   * leaves the bytes of the others alone. An id is as long as a hash, so source maps still fit.
   */
  private void chooseIds(Set<String> atStart) {
    for (String output : new TreeSet<>(outputs.keySet())) {
      Map<String, Object> chunk = Json.asMap(outputs.get(output));
      Object identity =
          atStart.equals(Set.of(output))
              ? "start"
              : chunk.getOrDefault("entryPoint", Json.asMap(chunk.get("inputs")).keySet());
      String id = "./" + Sha256.of(identity.toString()).substring(0, 8) + ".js";
      if (output.endsWith(".js") && !ids.containsValue(id)) {
        ids.put(output, id);
      }
    }
  }

  private String id(String output) {
    return ids.getOrDefault(output, "./" + PackagePaths.name(output));
  }

  private static String specifier(String output) {
    return Json.quote("./" + PackagePaths.name(output));
  }
}
