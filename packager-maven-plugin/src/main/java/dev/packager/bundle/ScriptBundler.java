package dev.packager.bundle;

import static java.util.Objects.requireNonNull;

import dev.packager.js.BundleDefines;
import dev.packager.js.Defines;
import dev.packager.load.FrontEnd;
import dev.packager.model.BrowserPackage;
import dev.packager.model.Compilation;
import dev.packager.model.CompiledModule;
import dev.packager.model.Log;
import dev.packager.model.OutputNames;
import dev.packager.model.PackagePaths;
import dev.packager.model.Scripts;
import dev.packager.model.Task;
import dev.packager.store.Store;
import dev.packager.tool.esbuild.Esbuild;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Supplier;

/**
 * A package's modules to minified, tree-shaken, split scripts. They are plain scripts, in which
 * CommonJS sources and nested packages keep their sloppy mode and their loader.
 */
public final class ScriptBundler {
  private static final String MAIN = Assets.FOLDER + "main.js";

  private final BundleGraph.Context context;
  private final Compilation compilation;
  private final Supplier<PackageNode> root;
  private final Store.Table cache;
  private final boolean keepsNames;
  private final Esbuild esbuild;
  private final Log log;
  private final Map<String, Long> sizes = new TreeMap<>();

  /**
   * What survives minifying.
   *
   * @param source whether source maps hold the sources' text
   * @param names whether the functions of CommonJS sources and nested packages keep their names
   */
  public record Keeps(boolean source, boolean names) {}

  /**
   * Takes the front end through which the modules were compiled.
   *
   * @param pkg is asked for only if there are CommonJS sources or dependencies
   * @param cache for {@link Chunks}
   */
  public ScriptBundler(
      FrontEnd front,
      Compilation modules,
      Supplier<BrowserPackage> pkg,
      Store.Table cache,
      Keeps keeps) {
    this.cache = cache;
    compilation = Cycles.packaged(modules);
    context =
        new BundleGraph.Context(
            front,
            constants(front.defines(), modules),
            keeps.source(),
            new Assets(OutputNames.USUAL),
            new Workers(key -> bundle(key, false).startup().get(0)));
    root = Task.once(() -> new PackageNode(pkg.get(), List.of()));
    keepsNames = keeps.names();
    esbuild = front.tools().esbuild();
    log = front.tools().log();
  }

  private static BundleDefines constants(Defines defines, Compilation compilation) {
    Set<String> names = new TreeSet<>();
    for (CompiledModule module : compilation.modules().values()) {
      if (module.role() != CompiledModule.Role.SUPPORT) {
        names.addAll(Defines.namesIn(module.inputCode()));
      }
    }
    return compilation.libraries().isEmpty()
        ? BundleDefines.ofProject(defines, names)
        : BundleDefines.withLibraries(defines, names);
  }

  /** The scripts of the page that starts with this module. All pages share one map of files. */
  public Scripts bundle(String entry) {
    return bundle(entry, true);
  }

  private Scripts bundle(String entry, boolean isPage) {
    StartupStyles styles = new StartupStyles(compilation, entry);
    ScriptGraph graph =
        new ScriptGraph(
            context,
            compilation,
            entry,
            styles,
            new LoaderInputs.Source(root, file -> keepsNames ? KeptNames.of(file, esbuild) : file));
    graph.notes().forEach(log::info);
    List<String> sheets = isPage ? styles.link(esbuild, context.assets()) : List.of();
    List<String> startup = isPage && graph.hasChunks() ? split(graph) : List.of();
    if (startup.isEmpty()) {
      Esbuild.Bundled bundled = graph.bundle(false);
      graph.finish(bundled);
      count(graph, bundled);
      Assets.Script script =
          new Assets.Script(requireNonNull(bundled.files().get(MAIN)), graph.mapOf(bundled, MAIN));
      String before =
          context.defines().declarations().isEmpty() ? "" : context.defines().before(script.text());
      startup =
          List.of(
              context
                  .assets()
                  .addChunk(
                      isPage ? "main" : PackagePaths.name(entry),
                      script.between(before.isEmpty() ? "" : "(()=>{" + before, "})();")));
    }
    return new Scripts(startup, null, sheets, context.assets().files());
  }

  private void count(ScriptGraph graph, Esbuild.Bundled bundled) {
    graph
        .bundler
        .sizes(bundled.metafile())
        .forEach((label, bytes) -> sizes.merge(label, bytes, Long::sum));
  }

  /** The bytes that the scripts so far have of each library, by its label. */
  public Map<String, Long> librarySizes() {
    return sizes;
  }

  /**
   * Adds the chunks to the files and returns those of the start-up; none if the app will not split.
   */
  private List<String> split(ScriptGraph graph) {
    Esbuild.Bundled bundled = graph.bundle(true);
    Set<String> before = Set.copyOf(context.assets().files().keySet());
    try {
      graph.checkStrict(bundled);
      graph.finish(bundled);
      List<String> startup = new Chunks(graph, cache, bundled).convert(MAIN);
      count(graph, bundled);
      return startup;
    } catch (NotStrictException e) {
      log.warn(
          "The app stays in one script, because esbuild can only split strict code: "
              + e.getMessage());
      context.assets().files().keySet().retainAll(before);
      return List.of();
    }
  }
}
