package dev.packager.bundle;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.packager.js.BundleDefines;
import dev.packager.js.Defines;
import dev.packager.model.CompiledModule;
import dev.packager.model.Conventions;
import dev.packager.model.OutputNames;
import dev.packager.model.PackagePaths;
import dev.packager.model.Scripts;
import dev.packager.model.SiteEntry;
import dev.packager.model.SitePlan;
import dev.packager.store.Sha256;
import dev.packager.tool.esbuild.Metafile;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Gives an app's chunks their places in the site, and its entries their loader. */
final class SiteLinker {
  private final Conventions conventions;
  private final SitePlan plan;
  private final AppChunks app;
  private final AppSheets sheets;
  private final Assets assets;
  private final String global;
  private final ModuleChunks chunks;

  /** The module that sets up the loader, if entries import one. */
  private @Nullable String loader;

  /** Takes a name that tells the app from any other on the same page. */
  SiteLinker(
      Conventions conventions,
      AppChunks app,
      AppSheets sheets,
      Assets assets,
      Defines defines,
      String name) {
    this.conventions = conventions;
    this.app = app;
    this.sheets = sheets;
    this.assets = assets;
    plan = conventions.site();
    global = "$" + Sha256.of(name).substring(0, "import".length() - 1);
    chunks =
        new ModuleChunks(
            app.metafile(),
            app.chunks(),
            BundleDefines.withLibraries(defines, List.of()),
            global,
            assets);
  }

  /** For each entry. */
  List<Scripts> link() {
    app.starts().stream()
        .filter(start -> !start.startup().isEmpty())
        .forEach(start -> assets.reserve(wanted(start.entry(), OutputNames.NO_HASH)));
    String folder = PackagePaths.folder(plan.names().own("loader", OutputNames.NO_HASH));
    String code = plan.standsAlone() ? table(app.starts()).code(folder, "import.meta.url") : "";
    if (!code.isEmpty()) {
      loader = assets.put(plan.names().own("loader", Sha256.of(code)), code.getBytes(UTF_8));
    }
    List<Scripts> sites = new ArrayList<>();
    for (AppChunks.Start start : app.starts()) {
      String prelude =
          plan.standsAlone()
              ? ""
              : table(List.of(start)).code(folder, "document.currentScript.src");
      List<String> imports =
          Stream.concat(
                  Stream.ofNullable(loaderOf(start)),
                  start.startup().stream().skip(1).map(chunks::path))
              .toList();
      sites.add(
          new Scripts(
              start.startup().isEmpty() ? List.of() : List.of(addEntry(start)),
              new Scripts.Modules(imports, prelude),
              Stream.ofNullable(start.sheet()).map(sheets::path).toList(),
              assets.files()));
    }
    return sites;
  }

  private @Nullable String loaderOf(AppChunks.Start start) {
    return start.lazy().isEmpty() ? null : loader;
  }

  /**
   * No chunk imports it, so a server may give it another URL, as Spring's content versioning does.
   */
  private String addEntry(AppChunks.Start start) {
    Assets.Script script =
        chunks.linked(
            start.startup().get(0), wanted(start.entry(), OutputNames.NO_HASH), loaderOf(start));
    String path = wanted(start.entry(), script.hash());
    return start.entry().isFixed() || !assets.files().containsKey(path)
        ? assets.put(path, script)
        : assets.add(path, script);
  }

  private String wanted(SiteEntry entry, String hash) {
    boolean isMain = entry.isPage() && plan.names().entries() == null;
    return entry.isFixed()
        ? entry.name() + ".js"
        : plan.names().entry(isMain ? "main" : entry.name(), hash);
  }

  private LazyTable table(List<AppChunks.Start> starts) {
    LazyTable table = new LazyTable(global);
    Metafile metafile = app.metafile();
    for (AppChunks.Start start : starts) {
      start
          .lazy()
          .forEach(
              (output, lazy) ->
                  table.add(
                      requireNonNull(app.chunks().get(output)).id(),
                      metafile.file(metafile.file(output).entryPoint()).format().equals("cjs"),
                      Stream.concat(
                              lazy.scripts().stream().map(chunks::path),
                              lazy.sheets().stream().map(sheets::path))
                          .toList()));
    }
    return table;
  }

  /** The modules of a package that runs the pages; none if there is no page. */
  SortedMap<String, CompiledModule> packaged(List<Scripts> sites, Collection<String> workers) {
    Map<String, LazyTable> tables = new LinkedHashMap<>();
    app.starts().stream()
        .filter(start -> start.entry().isPage())
        .forEach(start -> tables.put(start.key(), table(List.of(start))));
    return tables.isEmpty()
        ? new TreeMap<>()
        : ChunkPackage.modules(
            tables,
            sites,
            workers,
            Stream.concat(sheets.paths().stream(), Stream.ofNullable(loader)).toList());
  }

  /** Adds Vite's manifest to the site's files, if the config asks for one. */
  void addManifest(List<Scripts> sites) {
    if (plan.manifest() != null) {
      ViteManifest manifest = new ViteManifest(conventions.root(), app, chunks::path, sheets);
      assets.put(plan.manifest(), manifest.json(sites, assets.origins()).getBytes(UTF_8));
    }
  }
}
