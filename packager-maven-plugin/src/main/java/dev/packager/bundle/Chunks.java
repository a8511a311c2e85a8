package dev.packager.bundle;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.packager.model.CompiledModule.Use;
import dev.packager.model.Json;
import dev.packager.model.PackagePaths;
import dev.packager.model.Task;
import dev.packager.store.Fingerprint;
import dev.packager.store.Sha256;
import dev.packager.store.Store;
import dev.packager.tool.WebResources;
import dev.packager.tool.esbuild.Esbuild;
import dev.packager.tool.esbuild.Metafile;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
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

  private final ScriptGraph graph;
  private final Store.Table cache;
  private final Esbuild.Bundled bundled;
  private final Metafile metafile;
  private final Map<String, String> ids = new HashMap<>();

  /** Takes the second passes of the last build, since an edit leaves most chunks as they were. */
  Chunks(ScriptGraph graph, Store.Table cache, Esbuild.Bundled bundled) {
    this.graph = graph;
    this.cache = cache;
    this.bundled = bundled;
    metafile = bundled.metafile();
  }

  /** Converts every chunk, and returns the scripts that start the app, the entry last. */
  List<String> convert(String entry) {
    chooseIds(reach(entry));
    Set<String> atStart = needs(entry);
    Map<String, CompletableFuture<Assets.Script>> started =
        new TreeMap<>(Comparator.comparing(this::id));
    for (String output : metafile.outputs().keySet()) {
      if (output.endsWith(".js") && !output.equals(entry)) {
        started.put(output, start(output, "document.currentScript.chunk=" + FACTORY, "}"));
      }
    }

    Map<String, String> paths = new HashMap<>();
    Map<String, Object> table = new LinkedHashMap<>();
    started.forEach(
        (output, result) -> {
          String entryPoint = metafile.file(output).entryPoint();
          String source =
              !entryPoint.isEmpty()
                  ? PackagePaths.name(entryPoint)
                  : atStart.contains(output) ? "start" : "shared";
          String path = finish(source.replaceFirst("\\..*", ""), result);
          paths.put(output, path);
          table.put(
              id(output),
              Stream.concat(
                      Stream.of(PackagePaths.name(path)), needs(output).stream().map(this::id))
                  .toList());
        });
    String runtime =
        "((GRAPH,ENTRY)=>{"
            + WebResources.text("optimized/chunks.js").strip()
            + "})("
            + Json.text(table)
            + ",";
    List<String> startup = new ArrayList<>(atStart.stream().map(paths::get).toList());
    startup.add(finish("main", start(entry, runtime + FACTORY, "})")));
    return startup;
  }

  private CompletableFuture<Assets.Script> start(String output, String opening, String footer) {
    String code = new String(requireNonNull(bundled.files().get(output)), UTF_8);
    for (String lazy : metafile.targets(output, true)) {
      code = code.replace("import(" + specifier(lazy), "__load(" + Json.quote(id(lazy)));
    }
    for (String needed : metafile.targets(output, false)) {
      code = code.replace(specifier(needed), Json.quote(id(needed)));
    }
    String banner = opening + graph.context.defines().before(code);
    byte[] map = graph.mapOf(bundled, output);
    String plain = withGetters(code, metafile.file(output).exports());
    if (plain != null
        && metafile.file(output).imports().stream()
            .allMatch(each -> each.use() == Use.DYNAMIC && each.target() != null)) {
      return CompletableFuture.completedFuture(
          new Assets.Script(plain.getBytes(UTF_8), map).between(banner, footer));
    }
    List<String> flags =
        List.of(
            "--format=cjs",
            "--minify",
            "--target=es2022",
            "--sourcemap=external",
            "--sources-content=" + graph.context.withSource(),
            "--banner=" + banner,
            "--footer=" + footer);
    return secondPass(id(output), VirtualFile.inline(plain == null ? code : plain, map), flags)
        .thenApply(
            result ->
                new Assets.Script(result.code().getBytes(UTF_8), result.map().getBytes(UTF_8)));
  }

  private CompletableFuture<Esbuild.Transformed> secondPass(
      String id, byte[] code, List<String> flags) {
    Esbuild esbuild = graph.context.front().tools().esbuild();
    String key = Fingerprint.of(code, flags, esbuild.identity());
    Esbuild.Transformed known = cache.get(id, key, none -> true);
    return known != null
        ? CompletableFuture.completedFuture(known)
        : esbuild
            .transform(code, flags)
            .thenApply(
                result -> {
                  if (!result.errors().isEmpty()) {
                    throw new NotStrictException(result.errors().get(0).text());
                  }
                  cache.put(id, key, Map.of(), result);
                  return result;
                });
  }

  /**
   * The code with its closing export statement as CommonJS, which spares each chunk esbuild's
   * helpers, and the largest a second pass. Null unless that statement has just these names.
   */
  private static @Nullable String withGetters(String code, List<String> names) {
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

  private String finish(String name, CompletableFuture<Assets.Script> started) {
    return graph.context.assets().addChunk(name, Task.await(started));
  }

  /** In the order of their ids: esbuild's own names depend on where the libraries lie. */
  private Set<String> needs(String output) {
    Set<String> sorted = new TreeSet<>(Comparator.comparing(this::id));
    sorted.addAll(reach(output));
    return sorted;
  }

  /** Every chunk that this one imports statically, however indirectly. */
  private Set<String> reach(String output) {
    Set<String> found = new TreeSet<>(metafile.reach(output, false));
    found.remove(output);
    return found;
  }

  /**
   * Chunks name one another by what they hold, not by esbuild's hash of it, so that a change to one
   * leaves the bytes of the others alone. An id is as long as a hash, so source maps still fit.
   */
  private void chooseIds(Set<String> atStart) {
    for (String output : new TreeSet<>(metafile.outputs().keySet())) {
      Metafile.File chunk = metafile.file(output);
      List<String> sources =
          chunk.entryPoint().isEmpty() ? chunk.inputs() : List.of(chunk.entryPoint());
      Object identity =
          atStart.equals(Set.of(output))
              ? "start"
              : sources.stream().map(graph.bundler.paths()::shown).toList();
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
