package dev.packager.pipeline;

import dev.packager.bundle.AppBundle;
import dev.packager.bundle.ScriptBundler;
import dev.packager.model.Compilation;
import dev.packager.model.Content;
import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import dev.packager.model.LfsPointer;
import dev.packager.model.Log;
import dev.packager.model.PackagerException;
import dev.packager.model.Ref;
import dev.packager.model.Scripts;
import dev.packager.model.SourceFile;
import dev.packager.model.Task;
import dev.packager.model.Units;
import dev.packager.model.WebPage;
import dev.packager.project.IgnoreCheck;
import dev.packager.project.Layout;
import dev.packager.project.SourceReader;
import dev.packager.site.Page;
import dev.packager.site.SiteOptions;
import dev.packager.site.SiteRenderer;
import dev.packager.site.docs.Docs;
import dev.packager.site.docs.LinkedFiles;
import dev.packager.store.FileNames;
import dev.packager.store.Fingerprint;
import dev.packager.store.OutputSet;
import dev.packager.store.Readings;
import dev.packager.store.Store;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The stages after compiling: optimize, render and write. */
final class SiteBuild {
  private final Build build;
  private final BuildSettings settings;
  private final SiteOptions options;
  private final Log log;
  private final SortedMap<String, Path> publicFiles;
  private final Supplier<List<Page>> pages;
  private final @Nullable SourceFile readme;
  private final List<SourceFile> linkedFiles;

  SiteBuild(Build build, SiteOptions options) {
    this.build = build;
    this.settings = build.settings();
    this.options = options;
    this.log = build.workspace().log();
    SourceReader reader = new SourceReader(settings.layout());
    publicFiles = build.sources().publicFiles();
    pages = Task.once(this::readPages);
    readme = options.docs() && !settings.manifest().isFlat() ? reader.readme() : null;
    Layout layout = settings.layout();
    List<Path> folders = List.of(layout.sources(), layout.tests(), layout.publicFiles());
    linkedFiles = readme == null ? List.of() : LinkedFiles.of(layout.base(), readme, folders);
  }

  private List<Page> readPages() {
    List<WebPage> written = build.sources().pages().get();
    written.forEach(page -> build.warn(page.warnings()));
    return written.isEmpty() ? List.of(page(null)) : written.stream().map(this::page).toList();
  }

  private Page page(@Nullable WebPage template) {
    BuildSettings.Contents contents = settings.contents();
    return new Page(
        contents.title(),
        contents.description(),
        contents.remoteScripts(),
        template,
        build.sources().conventions().base(),
        contents.legacyBrowser());
  }

  /** For each page; none unless optimizing. */
  List<Scripts> scripts() {
    if (!options.optimize()) {
      return List.of();
    }
    AppBundle.Linked app = build.appBuild().linked();
    if (app != null) {
      return app.pages();
    }
    Compilation compilation = build.compilation();
    Store.Table cache = new Store.Table(build.workspace().store(), "chunks.cache");
    ScriptBundler.Keeps keeps =
        new ScriptBundler.Keeps(
            settings.contents().includeSource(),
            settings.manifest().isFlat() || settings.contents().legacyBrowser());
    ScriptBundler bundler =
        new ScriptBundler(
            build.compiled().front(), compilation, build::browserPackage, cache, keeps);
    List<Scripts> scripts =
        log.timed(
            "bundle",
            () ->
                pages.get().stream()
                    .map(
                        page ->
                            bundler.bundle(
                                Objects.requireNonNullElse(page.entry(), compilation.entryPoint())))
                    .toList());
    cache.save();
    return scripts;
  }

  SortedMap<String, Content> render(Ref ref, Content packageJson, List<Scripts> scripts) {
    refusePointers();
    Compilation compilation = build.compilation();
    Map<String, Object> licenses =
        compilation.libraries().isEmpty()
            ? Map.of()
            : Json.asMap(build.browserPackage().packager().get("licenses"));
    boolean loaderScript =
        options.loaderScript()
            || compilation.modules().containsKey("node_modules/packager/loader")
            || build.appBuild().usesLoader();
    SiteOptions effective =
        new SiteOptions(options.optimize(), options.serviceWorker(), options.docs(), loaderScript);
    return SiteRenderer.render(
        ref,
        pages.get(),
        effective,
        new SiteRenderer.Parts(packageJson, scripts, publicFiles, licenses, documents()));
  }

  private void refusePointers() {
    List<Diagnostic> problems = new ArrayList<>();
    for (Path file : publicFiles.values()) {
      try {
        LfsPointer.refuse(file, FileNames.relative(settings.layout().base(), file));
      } catch (PackagerException e) {
        problems.addAll(e.diagnostics());
      }
    }
    PackagerException.throwIfErrors(problems);
    linkedFiles.forEach(file -> LfsPointer.refuse(file.bytes(), file.origin()));
  }

  private List<SourceFile> documents() {
    List<SourceFile> documents = new ArrayList<>(linkedFiles);
    for (SourceFile file : build.sources().all()) {
      boolean isCode = Docs.showsCode(file) || file.isTest();
      if ((settings.contents().includeSource() || !isCode)
          && (readme == null || !file.path().equals(readme.path()))) {
        documents.add(file);
      }
    }
    if (readme != null) {
      documents.add(readme);
    }
    return documents;
  }

  /** The file that lists the outputs which go with a site's folder. */
  static Path record(Build build, Destinations destinations) {
    String site =
        FileNames.relative(build.settings().layout().base(), destinations.siteDirectory());
    return build.workspace().directory().resolve("outputs-" + Fingerprint.of(site) + ".state");
  }

  /** Stages the package and the single file alone, and returns the package. */
  Content stagePackage(OutputSet outputs, Destinations destinations) {
    Content json = Content.of(outputs.stage(destinations.packageFile(), build.packageJson()));
    outputs.stage(destinations.singleFile(), pages.get().get(0).singleFile(json, publicFiles));
    return json;
  }

  Outputs write(Destinations destinations) {
    Path siteDirectory = destinations.siteDirectory();
    Path base = settings.layout().base();
    String beside = fingerprint(destinations);
    Readings readings = build.readings();
    try (OutputSet outputs = new OutputSet(record(build, destinations))) {
      if (outputs.isCurrent(build.fingerprint() + beside, readings)) {
        build.types().await();
        log.info("Up to date: " + FileNames.relative(base, destinations.packageFile()));
        return new Outputs(
            destinations.packageFile(), siteDirectory, List.copyOf(outputs.notes().keySet()));
      }
      Map<String, String> siteFiles = new TreeMap<>();
      build.compilation();
      List<String> sizes =
          log.timed("write the outputs", () -> stage(outputs, destinations, siteFiles));
      build.types().await();
      outputs.commit(build.fingerprint() + beside, readings, siteFiles);
      IgnoreCheck.warnIfUnapplied(
          base, build.workspace().directory().resolve("empty.git"), build.sources().files(), log);
      sizes.forEach(log::info);
      log.info(
          "Package:  "
              + FileNames.relative(base, destinations.packageFile())
              + " ("
              + Units.bytes(destinations.packageFile().toFile().length())
              + ")");
      log.info("One file: " + FileNames.relative(base, destinations.singleFile()));
      log.info(
          "Site:     "
              + FileNames.relative(base, siteDirectory)
              + "/"
              + build.ref().pagePrefix()
              + "index.html");
      if (destinations.served() != null) {
        log.info(
            "Served:   " + FileNames.relative(base, destinations.served().resolve("index.html")));
      }
      return new Outputs(
          destinations.packageFile(), siteDirectory, List.copyOf(siteFiles.keySet()));
    }
  }

  /**
   * The package is serialized once, while esbuild optimizes; the other files copy it. Returns the
   * table of the scripts' sizes.
   */
  private List<String> stage(
      OutputSet outputs, Destinations destinations, Map<String, String> siteFiles) {
    Page page = pages.get().get(0);
    Task<List<Scripts>> optimizing = Task.start("optimize", this::scripts);
    Content json = Content.of(outputs.stage(destinations.packageFile(), build.packageJson()));
    Task<Path> singleFile =
        Task.start(
            "single-file",
            () -> outputs.stage(destinations.singleFile(), page.singleFile(json, publicFiles)));
    try {
      List<Scripts> scripts = optimizing.join();
      Task<List<String>> sizes = Task.start("sizes", () -> SizeTable.lines(scripts));
      for (Map.Entry<String, Content> file : render(build.ref(), json, scripts).entrySet()) {
        outputs.stage(
            FileNames.resolve(destinations.siteDirectory(), file.getKey()), file.getValue());
        siteFiles.put(file.getKey(), "");
        Path served = destinations.served();
        if (served != null && isServed(file.getKey())) {
          outputs.stage(FileNames.resolve(served, file.getKey()), file.getValue());
        }
      }
      return sizes.join();
    } finally {
      singleFile.join();
    }
  }

  /**
   * Without what only dependents, mirrors and debuggers read, unless the POM asks for the sources.
   */
  private boolean isServed(String path) {
    boolean isExtra =
        path.equals("manifest.appcache")
            || (path.startsWith("assets/") && path.endsWith(".js.map"))
            || (options.optimize() && !options.docs() && path.equals(build.ref().packagePath()));
    return !isExtra || settings.contents().includeSource() || publicFiles.containsKey(path);
  }

  /** Differs if what the site has besides the compiled sources does. */
  private String fingerprint(Destinations destinations) {
    Map<String, String> contents = new TreeMap<>();
    for (Map.Entry<String, Path> file : publicFiles.entrySet()) {
      try {
        contents.put(file.getKey(), Fingerprint.ofContent(file.getValue()));
      } catch (IOException e) {
        throw PackagerException.cannot("read " + file.getValue(), e);
      }
    }
    return Fingerprint.of(build.ref(), options, destinations, contents, readme, linkedFiles);
  }
}
