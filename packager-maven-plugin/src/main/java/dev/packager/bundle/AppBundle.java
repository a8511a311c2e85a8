package dev.packager.bundle;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.packager.js.BundleDefines;
import dev.packager.js.Defines;
import dev.packager.load.FrontEnd;
import dev.packager.load.LibraryImports;
import dev.packager.model.Compilation;
import dev.packager.model.CompiledModule;
import dev.packager.model.CompiledModule.Form;
import dev.packager.model.CompiledModule.Link;
import dev.packager.model.CompiledModule.Use;
import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import dev.packager.model.Scripts;
import dev.packager.model.SiteEntry;
import dev.packager.model.SitePlan;
import dev.packager.model.WebPage;
import dev.packager.npm.Library;
import dev.packager.tool.esbuild.Esbuild;
import dev.packager.tool.esbuild.Metafile;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;

/**
 * An app's pages and entries as ES modules, made in one pass over its sources. It does not depend
 * on where the site will be, which {@link #link} puts in.
 */
public final class AppBundle {
  private static final Pattern DECLARES_GLOBAL = Pattern.compile("(?m)^((async )?function|var) ");
  private static final Pattern IS_MODULE =
      Pattern.compile("(?m)(^|;)\\s*(import|export)\\b(?!\\()");

  private final BundleGraph.Context context;
  private final AppModules modules;
  private final SitePlan plan;
  private final AppSheets sheets;
  private final AppChunks chunks;
  private final Map<String, Compilation.Library> libraries = new TreeMap<>();
  private boolean workerHasConstants;

  /** The site's scripts, for each entry; and the modules of a package that runs the same chunks. */
  public record Linked(List<Scripts> pages, Compilation compilation) {}

  /**
   * Fails with the errors of all files together, or with {@link NotStrictException}.
   *
   * @param withSource whether source maps hold the sources' text
   */
  public AppBundle(FrontEnd front, boolean withSource) {
    modules = new AppModules(front);
    plan = front.sources().conventions().site();
    context =
        new BundleGraph.Context(
            front,
            BundleDefines.withLibraries(front.defines(), List.of()),
            withSource,
            new Assets(plan.names()),
            new Workers(this::worker));
    sheets = new AppSheets(context.assets());
    // Outside a round too, what a style sheet asks of a library is answered at once.
    front.imports().askRunning((request, mayWait) -> new LibraryImports.Answered(null, false));

    List<WebPage> written = front.sources().pages().get();
    List<String> keys = written.stream().map(page -> requireNonNull(page.entry())).toList();
    written.forEach(page -> page.warnings().forEach(modules::report));
    front.own().all().stream().filter(unit -> keys.contains(unit.key())).forEach(modules::include);
    Map<String, String> scripts = new LinkedHashMap<>();
    Map<String, String> styles = new HashMap<>();
    for (int i = 0; i < keys.size(); i++) {
      sort(plan.entries().get(i), keys.get(i), scripts, styles);
    }
    PackagerException.throwIfErrors(List.copyOf(modules.diagnostics()));
    chunks = split(keys, scripts, styles);
    sheets.bundle(modules, front.tools().esbuild());
    Map<String, Long> sizes = modules.librarySizes();
    for (Library library : modules.libraries()) {
      Compilation.Library known =
          libraries.computeIfAbsent(library.label(), label -> library.describe());
      libraries.put(
          library.label(),
          known.withBytes(known.bytes() + sizes.getOrDefault(library.label(), 0L)));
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

  /**
   * Notes the module that esbuild is to start from. A script is that itself, so it keeps its
   * exports.
   */
  private void sort(
      SiteEntry entry, String key, Map<String, String> scripts, Map<String, String> styles) {
    Link link =
        entry.isPage() ? null : modules.follow(modules.get(key), "./" + entry.origin(), Use.IMPORT);
    CompiledModule module = link == null ? null : modules.get(link.target());
    if (module != null && module.input().form() == Form.APPLIED_STYLE) {
      styles.put(key, BundleGraph.target(module));
    } else {
      scripts.put(
          key, module == null || module.input().form() == Form.LIBRARY ? key : module.key());
    }
  }

  /** Bundles the scripts, and works out what each entry needs. */
  private AppChunks split(
      List<String> keys, Map<String, String> scripts, Map<String, String> styles) {
    List<String> roots = scripts.values().stream().distinct().toList();
    AppGraph graph = new AppGraph(context, modules, roots, false);
    Esbuild.Bundled bundled = roots.isEmpty() ? null : bundle(graph);
    Metafile metafile = bundled == null ? new Metafile(Map.of(), Map.of()) : bundled.metafile();
    Map<String, ModuleChunks.Chunk> made = new HashMap<>();
    Map<String, String> byEntryPoint = new HashMap<>();
    metafile.outputs().forEach((path, file) -> byEntryPoint.put(file.entryPoint(), path));
    Map<String, String> outputs = new HashMap<>();
    scripts.forEach(
        (key, root) ->
            outputs.put(
                key,
                requireNonNull(
                    byEntryPoint.get(Esbuild.VIRTUAL + graph.entries().get(roots.indexOf(root))))));
    for (String output : outputs.values()) {
      for (String path : metafile.reach(output, true)) {
        String entryPoint =
            String.valueOf(graph.bundler.paths().shown(metafile.file(path).entryPoint()));
        made.computeIfAbsent(
            path,
            same ->
                new ModuleChunks.Chunk(
                    script(graph, requireNonNull(bundled), path),
                    Assets.hash(entryPoint.getBytes(UTF_8))));
      }
    }
    ChunkSheets marks = new ChunkSheets(metafile, graph);
    List<AppChunks.Start> starts = new ArrayList<>();
    for (int i = 0; i < keys.size(); i++) {
      SiteEntry entry = plan.entries().get(i);
      String output = outputs.get(keys.get(i));
      if (output != null && entry.isFixed()) {
        warnIfClassic(
            entry, modules.get(requireNonNull(scripts.get(keys.get(i)))), metafile, output);
      }
      List<String> styled =
          output == null ? List.of(requireNonNull(styles.get(keys.get(i)))) : marks.ofPage(output);
      starts.add(
          new AppChunks.Start(
              entry,
              keys.get(i),
              output == null ? List.of() : List.copyOf(metafile.reach(output, false)),
              sheets.ofEntry(styled, entry),
              new LinkedHashMap<>()));
    }
    AppChunks all = new AppChunks(metafile, made, starts, graph.lazyOrigins());
    all.findLazy(marks, sheets, plan.standsAlone());
    return all;
  }

  /** Templates may rely on the globals that a script set while it was no module. */
  private void warnIfClassic(
      SiteEntry entry, CompiledModule module, Metafile metafile, String output) {
    String file = entry.origin().replaceFirst(".*node_modules/(@[^/]+/)?[^/]+/", "/");
    String code = module.inputCode();
    boolean isCommonJs =
        metafile.reach(metafile.file(output).entryPoint(), false).stream()
            .anyMatch(input -> input.endsWith(file) && metafile.file(input).format().equals("cjs"));
    if (isCommonJs || (DECLARES_GLOBAL.matcher(code).find() && !IS_MODULE.matcher(code).find())) {
      modules.report(
          Diagnostic.warning(
                  "an entry point runs as an ES module, so this file may not create the global variables that it would as a plain script",
                  "Assign what your pages need to window, in a file that has an import or \"export {}\". Or keep this file among your server's static files.")
              .in(entry.origin()));
    }
  }

  private static Assets.Script script(AppGraph graph, Esbuild.Bundled bundled, String output) {
    return new Assets.Script(
        requireNonNull(bundled.files().get(output)), graph.mapOf(bundled, output));
  }

  private Esbuild.Bundled bundle(AppGraph graph) {
    Esbuild.Bundled bundled = graph.bundle();
    graph
        .bundler
        .describe(bundled.metafile(), modules.diagnostics())
        .forEach(
            (label, library) ->
                libraries.merge(
                    label, library, (old, now) -> now.withBytes(old.bytes() + now.bytes())));
    return bundled;
  }

  private String worker(String key) {
    AppGraph graph = new AppGraph(context, modules, List.of(key), true);
    Assets.Script script = script(graph, bundle(graph), Assets.FOLDER + "main.js");
    String constants = context.defines().before(script.text());
    workerHasConstants |= !constants.isEmpty();
    // Unless it is told, a worker takes itself to be one folder deep in the site.
    String up = "./" + PackagePaths.relative(plan.names().folder(), "");
    String site =
        up.equals("./../")
            ? ""
            : "self.packagerPage??=new URL(" + Json.quote(up) + ",location.href).href;";
    Assets.Script whole =
        script.between(
            (graph.awaits() ? "(async" : "(") + "()=>{\"use strict\";" + site + constants, "})();");
    return context.assets().add(plan.names().worker(PackagePaths.name(key), whole.hash()), whole);
  }

  /** The libraries that Sass, Tailwind and the like have drawn on. */
  public Set<Library> inStyles() {
    return context.front().loader().librariesInStyles();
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
    SiteLinker linker =
        new SiteLinker(
            context.front().sources().conventions(),
            chunks,
            sheets,
            context.assets().copy(),
            defines,
            name);
    List<Scripts> sites = linker.link();
    SortedMap<String, CompiledModule> packaged =
        linker.packaged(sites, context.workers().scripts());
    linker.addManifest(sites);
    return new Linked(
        sites,
        new Compilation(
            packaged, chunks.starts().get(0).key(), libraries, libraries.keySet(), warnings()));
  }
}
