package dev.packager.bundle;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.packager.js.BundleDefines;
import dev.packager.js.Defines;
import dev.packager.load.FrontEnd;
import dev.packager.load.LibraryImports;
import dev.packager.model.Compilation;
import dev.packager.model.Diagnostic;
import dev.packager.model.PackagePaths;
import dev.packager.model.Scripts;
import dev.packager.model.WebPage;
import dev.packager.npm.Library;
import dev.packager.store.Sha256;
import dev.packager.tool.esbuild.Esbuild;
import dev.packager.tool.esbuild.Metafile;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * An app's pages as ES modules, made in one pass over its sources. It does not depend on where the
 * site will be, which {@link #link} puts in.
 */
public final class AppBundle {
  private final BundleGraph.Context context;
  private final AppModules modules;
  private final Metafile metafile;
  private final List<String> keys;
  private final List<Page> pages = new ArrayList<>();
  private final Map<String, Assets.Script> scripts = new HashMap<>();
  private final Map<String, String> ids = new HashMap<>();
  private final Map<List<String>, String> sheetNames = new LinkedHashMap<>();
  private final Map<List<String>, String> sheetPaths = new HashMap<>();
  private final Map<String, Compilation.Library> libraries = new TreeMap<>();
  private boolean workerHasConstants;

  /**
   * A page's chunks, by esbuild's paths.
   *
   * @param startup its entry, and then what that imports
   * @param lazy for each chunk that it may load, the lists of sheets that go with that
   */
  private record Page(
      Set<String> startup, List<String> sheets, Map<String, Collection<List<String>>> lazy) {}

  /** The site's scripts, for each page; and the modules of a package that runs the same chunks. */
  public record Linked(List<Scripts> pages, Compilation compilation) {}

  /**
   * Fails with the errors of all files together, or with {@link NotStrict}.
   *
   * @param withSource whether source maps hold the sources' text
   */
  public AppBundle(FrontEnd front, boolean withSource) {
    modules = new AppModules(front);
    context =
        new BundleGraph.Context(
            front,
            BundleDefines.withLibraries(front.defines(), List.of()),
            withSource,
            new Assets(),
            new Workers(this::worker));
    // Outside a round too, what a style sheet asks of a library is answered at once.
    front.imports().askRunning((request, mayWait) -> new LibraryImports.Answered(null, false));

    List<WebPage> written = front.sources().pages().get();
    keys = written.stream().map(page -> requireNonNull(page.entry())).toList();
    written.forEach(page -> page.warnings().forEach(modules::report));
    front.own().all().stream().filter(unit -> keys.contains(unit.key())).forEach(modules::include);
    AppGraph graph = new AppGraph(context, modules, keys, false);
    Esbuild.Bundled bundled = bundle(graph);
    metafile = bundled.metafile();
    ChunkSheets sheets = new ChunkSheets(metafile, graph);
    for (String entry : graph.entries()) {
      String output =
          metafile.outputs().keySet().stream()
              .filter(path -> metafile.file(path).entryPoint().equals(Esbuild.VIRTUAL + entry))
              .findFirst()
              .orElseThrow();
      pages.add(page(output, sheets));
      for (String chunk : metafile.reach(output, true)) {
        scripts.computeIfAbsent(
            chunk,
            same ->
                new Assets.Script(
                    requireNonNull(bundled.files().get(chunk)), graph.mapOf(bundled, chunk)));
        ids.put(
            chunk,
            Assets.hash(
                String.valueOf(graph.bundler.paths().shown(metafile.file(chunk).entryPoint()))
                    .getBytes(UTF_8)));
      }
    }
    new SheetBundle(modules, context.assets(), sheetNames.keySet())
        .bundle(front.tools().esbuild())
        .forEach(
            (list, css) ->
                sheetPaths.put(
                    list, context.assets().add(requireNonNull(sheetNames.get(list)), css, "css")));
    for (Library library : modules.libraries()) {
      libraries.computeIfAbsent(library.label(), label -> library.describe());
      modules.diagnostics().addAll(front.libraries().warnings(library));
    }
    front.logCompiled(modules.keys().size());
    if (!libraries.isEmpty()) {
      front
          .tools()
          .log()
          .info(
              "Bundled " + libraries.size() + (libraries.size() == 1 ? " library" : " libraries"));
    }
  }

  private Esbuild.Bundled bundle(AppGraph graph) {
    Esbuild.Bundled bundled = graph.bundle();
    libraries.putAll(graph.bundler.describe(bundled.metafile(), modules.diagnostics()));
    return bundled;
  }

  private String worker(String key) {
    AppGraph graph = new AppGraph(context, modules, List.of(key), true);
    Esbuild.Bundled bundled = bundle(graph);
    String output = Assets.FOLDER + "main.js";
    Assets.Script script =
        new Assets.Script(
            requireNonNull(bundled.files().get(output)), graph.mapOf(bundled, output));
    String constants = context.defines().before(script.text());
    workerHasConstants |= !constants.isEmpty();
    return context
        .assets()
        .add(
            PackagePaths.name(key),
            script.between(
                (graph.awaits() ? "(async" : "(") + "()=>{\"use strict\";" + constants, "})();"));
  }

  private Page page(String output, ChunkSheets sheets) {
    Page page =
        new Page(metafile.reach(output, false), sheets.ofPage(output), new LinkedHashMap<>());
    if (!page.sheets().isEmpty()) {
      sheetNames.putIfAbsent(page.sheets(), "main");
    }
    for (String chunk : metafile.reach(output, true)) {
      for (String lazy : metafile.targets(chunk, true)) {
        page.lazy()
            .computeIfAbsent(
                lazy,
                same -> {
                  Map<String, List<String>> lists = sheets.ofLazy(lazy, page.startup());
                  lists.forEach(
                      (owner, list) -> sheetNames.putIfAbsent(list, ModuleChunks.name(owner)));
                  return lists.values();
                });
      }
    }
    return page;
  }

  public List<Diagnostic> warnings() {
    return List.copyOf(modules.diagnostics());
  }

  /** Whether the app imports one of our own modules, such as {@code loader}. */
  public boolean usesBuiltIn(String name) {
    return modules.keys().contains("node_modules/packager/" + name);
  }

  /** Whether it can be linked for another base than the one that it was made with. */
  public boolean fitsAnyBase() {
    return !workerHasConstants && !modules.hasStyleText();
  }

  /**
   * Names the chunks.
   *
   * @param name tells the app from any other on the same page
   */
  public Linked link(Defines defines, String name) {
    Assets assets = new Assets();
    assets.files().putAll(context.assets().files());
    String loader = "$" + Sha256.of(name).substring(0, "import".length() - 1);
    ModuleChunks chunks =
        new ModuleChunks(
            metafile,
            scripts,
            ids,
            BundleDefines.withLibraries(defines, List.of()),
            loader,
            assets);
    List<Scripts> sites = new ArrayList<>();
    Map<String, LazyTable> tables = new LinkedHashMap<>();
    for (Page page : pages) {
      LazyTable table = new LazyTable(loader);
      page.lazy()
          .forEach(
              (lazy, sheets) ->
                  table.add(
                      requireNonNull(ids.get(lazy)),
                      metafile.file(metafile.file(lazy).entryPoint()).format().equals("cjs"),
                      Stream.concat(
                              metafile.reach(lazy, false).stream()
                                  .filter(chunk -> !page.startup().contains(chunk))
                                  .map(chunks::path),
                              sheets.stream().map(sheetPaths::get))
                          .toList()));
      List<String> startup = page.startup().stream().map(chunks::path).toList();
      List<String> styles =
          page.sheets().isEmpty()
              ? List.of()
              : List.of(requireNonNull(sheetPaths.get(page.sheets())));
      tables.put(keys.get(sites.size()), table);
      sites.add(
          new Scripts(
              startup.subList(0, 1),
              new Scripts.Modules(startup.subList(1, startup.size()), table.prelude()),
              styles,
              assets.files()));
    }
    return new Linked(
        sites,
        new Compilation(
            ChunkPackage.modules(tables, sites, context.workers().scripts(), sheetPaths.values()),
            keys.get(0),
            libraries,
            libraries.keySet(),
            warnings()));
  }
}
