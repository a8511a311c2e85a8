package dev.packager.pipeline;

import dev.packager.bundle.LibraryBundler;
import dev.packager.compile.CompiledProject;
import dev.packager.model.Compilation;
import dev.packager.model.Content;
import dev.packager.model.Json;
import dev.packager.model.Log;
import dev.packager.model.PackagerException;
import dev.packager.model.Ref;
import dev.packager.model.Scripts;
import dev.packager.model.SourceFile;
import dev.packager.model.Task;
import dev.packager.model.Units;
import dev.packager.optimize.LibraryInputs;
import dev.packager.optimize.Optimizer;
import dev.packager.render.Page;
import dev.packager.render.SiteOptions;
import dev.packager.render.SiteRenderer;
import dev.packager.render.docs.Docs;
import dev.packager.render.docs.LinkedFiles;
import dev.packager.source.IgnoreCheck;
import dev.packager.source.Layout;
import dev.packager.source.SourceReader;
import dev.packager.store.FileNames;
import dev.packager.store.Fingerprint;
import dev.packager.store.OutputSet;
import dev.packager.store.Readings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The stages after compiling: optimize, render and write. */
final class SiteBuild {
  private final Build build;
  private final BuildSettings settings;
  private final SiteOptions options;
  private final Log log;
  private final SortedMap<String, Path> publicFiles;
  private final Page page;
  private final @Nullable SourceFile readme;
  private final List<SourceFile> linkedFiles;

  SiteBuild(Build build, SiteOptions options) {
    this.build = build;
    this.settings = build.settings();
    this.options = options;
    this.log = build.workspace().log();
    SourceReader reader = new SourceReader(settings.layout());
    publicFiles = reader.publicFiles();
    page =
        new Page(
            settings.contents().title(),
            settings.contents().description(),
            settings.contents().remoteScripts(),
            reader.template());
    readme = options.docs() && !settings.manifest().isFlat() ? reader.readme() : null;
    Layout layout = settings.layout();
    List<Path> folders = List.of(layout.sources(), layout.tests(), layout.publicFiles());
    linkedFiles = readme == null ? List.of() : LinkedFiles.of(layout.base(), readme, folders);
  }

  @Nullable Scripts scripts() {
    if (!options.optimize()) {
      return null;
    }
    CompiledProject.Linked linked = build.published();
    LibraryBundler bundler =
        new LibraryBundler(
            build.workspace().esbuild(), build.libraries(), settings.compile().nodeEnv(), false);
    return new Optimizer(
            build.workspace().esbuild(),
            build.sources().tsconfig(),
            settings.compile().nodeEnv(),
            settings.contents().includeSource(),
            log)
        .optimize(
            linked.compilation(),
            new LibraryInputs(bundler, linked.roots(), linked.bundle()),
            build::browserPackage);
  }

  SortedMap<String, Content> render(Ref ref, Content packageJson, @Nullable Scripts scripts) {
    Compilation compilation = build.compilation();
    Map<String, Object> licenses =
        compilation.libraries().isEmpty()
            ? Map.of()
            : Json.asMap(build.browserPackage().packager().get("licenses"));
    boolean loaderScript =
        options.loaderScript() || compilation.modules().containsKey("node_modules/packager/loader");
    SiteOptions effective =
        new SiteOptions(options.optimize(), options.serviceWorker(), options.docs(), loaderScript);
    return SiteRenderer.render(
        ref,
        page,
        effective,
        new SiteRenderer.Parts(packageJson, scripts, publicFiles, licenses, documents()));
  }

  private List<SourceFile> documents() {
    List<SourceFile> documents = new ArrayList<>(linkedFiles);
    for (SourceFile file : build.sources().files()) {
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

  Outputs write(Destinations destinations) {
    Path siteDirectory = destinations.siteDirectory();
    Path base = settings.layout().base();
    String beside = fingerprint(destinations);
    Readings readings = build.libraries().readings();
    Path record =
        build
            .workspace()
            .directory()
            .resolve(
                "outputs-" + Fingerprint.of(FileNames.relative(base, siteDirectory)) + ".state");
    try (OutputSet outputs = new OutputSet(record)) {
      if (outputs.isCurrent(build.fingerprint() + beside, readings)) {
        log.info("Up to date: " + FileNames.relative(base, destinations.packageFile()));
        return new Outputs(
            destinations.packageFile(), siteDirectory, List.copyOf(outputs.notes().keySet()));
      }
      Map<String, String> siteFiles = new TreeMap<>();
      List<String> sizes = stage(outputs, destinations, siteFiles);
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
    build.compilation();
    Task<Optional<Scripts>> optimizing =
        Task.start("optimize", () -> Optional.ofNullable(scripts()));
    Content json = Content.of(outputs.stage(destinations.packageFile(), build.packageJson()));
    Task<Path> singleFile =
        Task.start(
            "single-file", () -> outputs.stage(destinations.singleFile(), page.singleFile(json)));
    try {
      Scripts scripts = optimizing.join().orElse(null);
      Task<List<String>> sizes =
          Task.start("sizes", () -> scripts == null ? List.of() : SizeTable.lines(scripts));
      for (Map.Entry<String, Content> file : render(build.ref(), json, scripts).entrySet()) {
        outputs.stage(
            FileNames.resolve(destinations.siteDirectory(), file.getKey()), file.getValue());
        siteFiles.put(file.getKey(), "");
      }
      return sizes.join();
    } finally {
      singleFile.join();
    }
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
