package dev.packager.pipeline;

import dev.packager.bundle.AppBundle;
import dev.packager.bundle.ScriptBundler;
import dev.packager.model.Compilation;
import dev.packager.model.Content;
import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import dev.packager.model.LfsPointer;
import dev.packager.model.Log;
import dev.packager.model.OutputNames;
import dev.packager.model.PackagerException;
import dev.packager.model.Ref;
import dev.packager.model.Scripts;
import dev.packager.model.SourceFile;
import dev.packager.model.Task;
import dev.packager.model.Units;
import dev.packager.model.WebPage;
import dev.packager.modules.Assembler;
import dev.packager.project.IgnoreCheck;
import dev.packager.project.Layout;
import dev.packager.project.ProjectFiles;
import dev.packager.project.SourceReader;
import dev.packager.site.Page;
import dev.packager.site.PinnedManifest;
import dev.packager.site.SiteOptions;
import dev.packager.site.SiteRenderer;
import dev.packager.site.docs.Docs;
import dev.packager.site.docs.LinkedFiles;
import dev.packager.store.FileNames;
import dev.packager.store.Fingerprint;
import dev.packager.store.OutputSet;
import dev.packager.store.Store;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.regex.Pattern;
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
  private Map<String, Long> librarySizes = Map.of();

  SiteBuild(Build build, SiteOptions options) {
    this.build = build;
    this.settings = build.settings();
    this.options =
        build.hasBareEntries()
            ? new SiteOptions(true, options.serviceWorker(), options.docs(), options.loaderScript())
            : options;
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
    if (build.plan().hasNoPage()
        && (options.serviceWorker()
            || options.docs()
            || !settings.contents().remoteScripts().isEmpty())) {
      build.warn(
          List.of(
              Diagnostic.warning(
                      "<serviceWorker>, <docs> and <remoteDependencies> need a page, but the project has only <entries>",
                      "Remove those settings from the POM.")
                  .in("pom.xml")));
    }
    return written.isEmpty()
        ? List.of(page(null))
        : written.stream().filter(page -> !page.parts().isEmpty()).map(this::page).toList();
  }

  private Page page(@Nullable WebPage template) {
    BuildSettings.Contents contents = settings.contents();
    return new Page(
        contents.title(),
        contents.description(),
        contents.remoteScripts(),
        template,
        build.sources().conventions().base(),
        contents.legacyBrowser(),
        build.appBuild().linked() == null ? OutputNames.USUAL : build.plan().names());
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
    librarySizes = bundler.librarySizes();
    return scripts;
  }

  /**
   * The bytes of each library in the plain scripts that {@link #scripts} has made, by its label.
   */
  Map<String, Long> librarySizes() {
    return librarySizes;
  }

  SortedMap<String, Content> render(Ref ref, Content packageJson, List<Scripts> scripts) {
    refusePointers();
    Compilation compilation = build.compilation();
    Map<String, Object> licenses =
        compilation.libraries().isEmpty()
            ? Map.of()
            : build.plan().hasNoPage()
                ? Assembler.licenses(compilation, compilation.bundled())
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

  /** Stages the package and the single file alone, and returns the package. */
  Content stagePackage(OutputSet outputs, Destinations destinations) {
    Content json = Content.of(outputs.stage(destinations.packageFile(), build.packageJson()));
    outputs.stage(destinations.singleFile(), pages.get().get(0).singleFile(json, publicFiles));
    return json;
  }

  Outputs write(Destinations destinations) {
    SortedMap<Path, Path> templates = templates(destinations);
    String beside = fingerprint(destinations, templates);
    try (OutputWriter outputWriter = new OutputWriter(build, destinations, null)) {
      if (outputWriter.outputs.isCurrent(build.fingerprint() + beside, build.readings())) {
        build.types().await();
        if (!destinations.isLive()) {
          log.info(
              "Up to date: "
                  + shown(
                      build.plan().hasNoPage()
                          ? destinations.forServer()
                          : destinations.packageFile()));
        }
        return outputWriter.result();
      }
      build.compilation();
      templates.forEach((place, file) -> outputWriter.outputs.stage(place, Content.of(file)));
      List<String> sizes = log.timed("write the outputs", () -> stage(outputWriter, destinations));
      build.types().await();
      List<Path> changed = outputWriter.commit(build.fingerprint() + beside, build.readings());
      if (destinations.isLive()) {
        List<String> names =
            changed.stream()
                .filter(file -> file.startsWith(destinations.forServer()))
                .map(file -> FileNames.relative(destinations.forServer(), file))
                .toList();
        log.info(names.isEmpty() ? "The site is the same" : "Wrote " + Units.some(names, 3));
      } else {
        IgnoreCheck.warnIfUnapplied(
            settings.layout().base(),
            build.workspace().directory().resolve("empty.git"),
            build.sources().files(),
            log);
        build.workspace().cache().save();
        sizes.forEach(log::info);
        report(destinations);
      }
      return outputWriter.result();
    }
  }

  private void report(Destinations destinations) {
    String page = build.plan().hasNoPage() ? "" : "index.html";
    if (!page.isEmpty()) {
      log.info(
          "Package:  "
              + shown(destinations.packageFile())
              + " ("
              + Units.bytes(destinations.packageFile().toFile().length())
              + ")");
      log.info("One file: " + shown(destinations.singleFile()));
    }
    log.info(
        "Site:     " + shown(destinations.siteDirectory()) + "/" + build.ref().pagePrefix() + page);
    if (destinations.served() != null) {
      log.info("Served:   " + shown(destinations.served()) + "/" + page);
    }
  }

  private String shown(Path file) {
    return FileNames.relative(settings.layout().base(), file);
  }

  /**
   * The package is serialized once, while esbuild optimizes; the other files copy it. Returns the
   * table of the scripts' sizes.
   */
  private List<String> stage(OutputWriter outputWriter, Destinations destinations) {
    OutputSet outputs = outputWriter.outputs;
    List<Page> all = pages.get();
    Task<List<Scripts>> optimizing = Task.start("optimize", this::scripts);
    Content json = Content.of(outputs.stage(destinations.packageFile(), build.packageJson()));
    Task<Optional<Path>> singleFile =
        Task.start(
            "single-file",
            () ->
                all.stream()
                    .findFirst()
                    .map(
                        page ->
                            outputs.stage(
                                destinations.singleFile(), page.singleFile(json, publicFiles))));
    try {
      List<Scripts> scripts = optimizing.join();
      Task<List<String>> sizes =
          Task.start("sizes", () -> destinations.isLive() ? List.of() : SizeTable.lines(scripts));
      SortedMap<String, Content> site = render(build.ref(), json, scripts);
      if (all.isEmpty() && destinations.archive() != null) {
        site.remove(build.ref().packagePath());
      }
      if (destinations.isLive()) {
        pinManifest(site, destinations);
      }
      site.forEach((path, content) -> outputWriter.stage(path, content, isServed(path)));
      return sizes.join();
    } finally {
      singleFile.join();
    }
  }

  /** Lets the manifest that a running server has read lead to these files. */
  void pinManifest(Map<String, Content> site, Destinations destinations) {
    String manifest = build.plan().manifest();
    if (manifest != null) {
      PinnedManifest.apply(site, manifest, FileNames.resolve(destinations.forServer(), manifest));
    }
  }

  /**
   * What vite-plugin-spring-boot would copy among the classes, and Maven does not; by its place.
   */
  private SortedMap<Path, Path> templates(Destinations destinations) {
    SortedMap<Path, Path> files = new TreeMap<>();
    Destinations.Archive archive = destinations.archive();
    if (archive != null && build.plan().copiesTemplates()) {
      Path root =
          FileNames.resolve(settings.layout().base(), build.sources().conventions().root())
              .normalize();
      ProjectFiles.matching(settings.layout(), List.of(root), Pattern.compile("\\.(html|svg)$"))
          .values()
          .forEach(file -> files.put(archive.classes().resolve(root.relativize(file)), file));
      files.keySet().removeIf(place -> archive.sourceOf(place) != null);
    }
    return files;
  }

  /**
   * Without what only dependents, mirrors and debuggers read, unless the POM asks for the sources.
   */
  private boolean isServed(String path) {
    boolean isExtra =
        path.equals("manifest.appcache")
            || path.matches("(?s).*\\.m?js\\.map")
            || (options.optimize() && !options.docs() && path.equals(build.ref().packagePath()));
    return !isExtra || settings.contents().includeSource() || publicFiles.containsKey(path);
  }

  /** Differs if what the site has besides the compiled sources does. */
  private String fingerprint(Destinations destinations, Map<Path, Path> templates) {
    Map<String, String> contents = new TreeMap<>();
    for (Map.Entry<String, Path> file : publicFiles.entrySet()) {
      try {
        contents.put(file.getKey(), Fingerprint.ofContent(file.getValue()));
      } catch (IOException e) {
        throw PackagerException.cannot("read " + file.getValue(), e);
      }
    }
    templates.forEach((place, file) -> contents.put(place.toString(), OutputSet.content(file)));
    return Fingerprint.of(
        build.ref(), options, destinations.fingerprint(), contents, readme, linkedFiles);
  }
}
