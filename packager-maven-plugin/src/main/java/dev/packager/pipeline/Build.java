package dev.packager.pipeline;

import dev.packager.bundle.AppBundle;
import dev.packager.load.CompileOptions;
import dev.packager.load.FrontEnd;
import dev.packager.model.BrowserPackage;
import dev.packager.model.Compilation;
import dev.packager.model.Content;
import dev.packager.model.Conventions;
import dev.packager.model.Dependency;
import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import dev.packager.model.LibraryArtifact;
import dev.packager.model.Ref;
import dev.packager.model.Rule;
import dev.packager.model.Scope;
import dev.packager.model.SitePlan;
import dev.packager.model.SourceFile;
import dev.packager.model.Sources;
import dev.packager.model.Task;
import dev.packager.modules.Assembler;
import dev.packager.modules.CompiledProject;
import dev.packager.modules.ModuleCompiler;
import dev.packager.modules.PackageInfo;
import dev.packager.npm.Library;
import dev.packager.npm.ProjectLibraries;
import dev.packager.project.App;
import dev.packager.project.RefDetector;
import dev.packager.project.SourceReader;
import dev.packager.site.SiteOptions;
import dev.packager.store.FileNames;
import dev.packager.store.Fingerprint;
import dev.packager.store.OutputSet;
import dev.packager.store.Sha256;
import dev.packager.store.TrackedInputs;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One run of the pipeline, on the sources as they are when it first reads them. Each stage runs
 * when its result is first asked for, and once, so a project's goals share the work.
 */
public final class Build {
  /** About where hashing the package starts to take noticeable time. */
  private static final int MANY_FILES = 200;

  private final Workspace workspace;
  private final BuildSettings settings;
  private final List<Dependency> dependencies;
  private final ProjectLibraries libraries;
  private final Map<Scope, BrowserPackage> packages = new HashMap<>();
  private final Map<String, BrowserPackage> nested = new HashMap<>();
  private @Nullable Task<Ref> ref;
  private final TrackedInputs readings;
  private final TypeBuild types;
  private final BuilderSelector jobs;
  private final AppBuild appBuild = new AppBuild(this);
  private volatile boolean isQuiet;
  private List<String> tests = List.of();
  private @Nullable App app;
  private @Nullable Sources sources;
  private @Nullable CompiledProject compiled;
  private @Nullable String fingerprint;
  private final Set<Diagnostic> warned = new HashSet<>();

  public Build(Workspace workspace, BuildSettings settings, List<Dependency> dependencies) {
    this.workspace = workspace;
    this.settings = settings;
    this.dependencies = dependencies;
    EditorNodeModules.keepCurrent(workspace, settings);
    libraries = workspace.libraries(settings.libraries());
    readings = new TrackedInputs(libraries.readings());
    types = new TypeBuild(this);
    jobs = new BuilderSelector(this);
  }

  /** The way in for a goal: it has each job done by this build, or by the project's own tools. */
  public BuilderSelector jobs() {
    return jobs;
  }

  public TypeBuild types() {
    return types;
  }

  AppBuild appBuild() {
    return appBuild;
  }

  /** Whether what is published has other packages in it. */
  boolean hasPackages() {
    return dependencies.stream().anyMatch(dependency -> !dependency.testOnly());
  }

  List<Dependency> dependencies() {
    return dependencies;
  }

  List<String> dependencyNames() {
    return dependencies.stream().map(Dependency::name).toList();
  }

  public Workspace workspace() {
    return workspace;
  }

  public BuildSettings settings() {
    return settings;
  }

  /** Differs if the settings or the dependencies do. */
  public static String identity(BuildSettings settings, List<Dependency> dependencies) {
    List<Object> parts = new ArrayList<>();
    for (Dependency dependency : dependencies) {
      parts.add(List.of(dependency.name(), dependency.sha256(), dependency.testOnly()));
    }
    for (LibraryArtifact library : settings.libraries().artifacts()) {
      parts.add(Fingerprint.ofFile(library.jar()));
    }
    return Fingerprint.of(settings, parts);
  }

  /** What has been read of an app's files and of libraries that can change. */
  TrackedInputs readings() {
    return readings;
  }

  ProjectLibraries libraries() {
    return libraries;
  }

  /**
   * Differs if anything that is compiled does, but for an app's files and libraries that can
   * change: which of their files count is only known after compiling, from the readings. Compiling
   * changes it if it writes the first lock.
   */
  synchronized String fingerprint() {
    if (fingerprint == null) {
      fingerprint =
          Fingerprint.of(
              workspace.identity(),
              identity(settings, dependencies),
              sources().fingerprints(),
              sources().tsconfig(),
              sources().conventions(),
              sources().publicFiles().keySet());
    }
    return Fingerprint.of(fingerprint, libraries.inputs());
  }

  public Ref ref() {
    return detectRef().join();
  }

  synchronized Task<Ref> detectRef() {
    if (ref == null) {
      ref =
          Task.start(
              "ref",
              () ->
                  RefDetector.detect(
                      settings.layout().base(),
                      settings.publishing().ref(),
                      settings.publishing().defaultRef(),
                      settings.publishing().remote(),
                      System.getenv()));
    }
    return ref;
  }

  /** The app, whose warnings are not logged yet. */
  synchronized App readApp() {
    if (app == null) {
      workspace.setUsesNpm(libraries.usesNpm());
      app =
          workspace.log().timed("read the config", () -> workspace.app(settings, libraries.root()));
    }
    return app;
  }

  App app() {
    warn(readApp().warnings());
    return readApp();
  }

  SitePlan plan() {
    return readApp().conventions().site();
  }

  /** The folder that Vite would write, if a server relies on that; else null. */
  public @Nullable Path outDir() {
    String folder = plan().outDir();
    return folder == null ? null : FileNames.resolve(settings.layout().base(), folder).normalize();
  }

  /** Whether some entry is a script or a style sheet for a server's pages. */
  boolean hasBareEntries() {
    return plan().hasBareEntries();
  }

  public Sources sources() {
    app();
    warn(findings());
    return readSources();
  }

  private synchronized Sources readSources() {
    if (sources == null) {
      Conventions conventions = readApp().conventions();
      String folder =
          conventions.base() == null || settings.app().mode().isServing() ? "" : ref().pagePrefix();
      sources =
          workspace
              .log()
              .timed(
                  "read the sources",
                  () ->
                      new SourceReader(settings.layout())
                          .sources(
                              settings.manifest(),
                              readApp(),
                              conventions.below(folder),
                              new SourceReader.Context(
                                  libraries.root(), this::libraryFile, readings)));
    }
    return sources;
  }

  /** The warnings that the configs give rise to, without logging them. */
  List<Diagnostic> findings() {
    List<Diagnostic> found = new ArrayList<>(readApp().warnings());
    if (Boolean.TRUE.equals(readSources().tsconfig().options().get("emitDecoratorMetadata"))) {
      found.add(
          Diagnostic.warning(
                  "emitDecoratorMetadata is not applied",
                  "If a library reads that metadata, name the types in its decorators.")
              .unsupported()
              .in("tsconfig.json"));
    }
    return found;
  }

  /** With the value of {@code NODE_ENV} that the app has chosen. */
  CompileOptions compileOptions() {
    return settings.compile().withNodeEnv(readApp().nodeEnv());
  }

  /** Does work whose warnings are not for the user, since the page does not come from it. */
  <T> T quietly(Supplier<T> work) {
    isQuiet = true;
    try {
      return work.get();
    } finally {
      isQuiet = false;
    }
  }

  /** Whether there are tests, and another mode could change what they run. */
  public boolean testsNeedOwnMode() {
    List<SourceFile> files = sources().files();
    return files.stream().anyMatch(SourceFile::isTest)
        && (sources().conventions().has(Rule.CLOSED_ENV)
            || files.stream()
                .anyMatch(file -> !file.binary() && file.text().contains("import.meta.env")));
  }

  /** A library's file that tsconfig.json extends, by its specifier, or null. */
  private @Nullable SourceFile libraryFile(String specifier) {
    String name = Library.nameIn(specifier);
    Library library = libraries.find(name, null);
    if (library == null || name.equals(specifier)) {
      return null;
    }
    libraries.fetch(List.of(library));
    String path = specifier.substring(name.length() + 1);
    return library.isFile(path)
        ? new SourceFile(path, library.label() + "/" + path, library.read(path), false)
        : null;
  }

  /** Compiles, unless the last run of Maven compiled just the same. */
  void compile() {
    detectRef();
    // A compiler may list the project's folder, which the first build would change afterwards.
    workspace.directory().toFile().mkdirs();
    List<Diagnostic> last =
        workspace.store().get("compile.state", fingerprint(), readings::stillHold);
    if (last != null) {
      warn(last);
      workspace.log().info("Nothing to compile");
      return;
    }
    // Later, the compiler's own code would be ahead of it in the JIT's queue.
    if (sources().files().size() >= MANY_FILES || sources().folder() != null) {
      Sha256.warmUp();
    }
    EditorTypes.write(this);
    List<Diagnostic> warnings;
    try {
      warnings = compilation().warnings();
    } finally {
      // What did compile need not be compiled again once the error is mended.
      workspace.cache().save();
    }
    workspace.store().put("compile.state", fingerprint(), readings.all(), warnings);
  }

  /** The modules of the published package. It throws the errors of all files together. */
  public Compilation compilation() {
    return linked(publishedScope());
  }

  private Scope publishedScope() {
    return settings.contents().includeSource() && !plan().hasNoPage()
        ? Scope.WITH_SOURCE
        : Scope.PRODUCTION;
  }

  /** An optimized app's package is made of its site's chunks, unless it is to have its sources. */
  private synchronized Compilation linked(Scope scope) {
    AppBundle.Linked app = scope == Scope.PRODUCTION ? appBuild.linked() : null;
    Compilation linked = app != null ? app.compilation() : compiled().of(scope);
    warn(linked.warnings());
    return linked;
  }

  synchronized CompiledProject compiled() {
    if (compiled == null) {
      compiled = workspace.log().timed("compile", () -> ModuleCompiler.compile(frontEnd(), tests));
    }
    return compiled;
  }

  /** A new one. */
  FrontEnd frontEnd() {
    workspace.prepareCompilers(sources().files(), settings.compile());
    Map<String, Boolean> names = new TreeMap<>();
    dependencies.forEach(dependency -> names.put(dependency.name(), dependency.testOnly()));
    return new FrontEnd(
        workspace.compilers(settings.compile()),
        sources(),
        names,
        libraries,
        compileOptions(),
        !tests.isEmpty());
  }

  synchronized void warn(List<Diagnostic> warnings) {
    for (Diagnostic warning : new TreeSet<>(warnings)) {
      boolean isLeftToNode = warning.isUnsupported() && jobs.hasHandedOver(warning);
      if (!isQuiet && !isLeftToNode && warned.add(warning)) {
        workspace.log().report(warning);
      }
    }
  }

  /** The package that is published. */
  public BrowserPackage browserPackage() {
    return assemble(publishedScope());
  }

  /**
   * The package of some tests alone, without the app's own start.
   *
   * @param specifiers paths from the POM's folder that start with a dot, or libraries
   */
  synchronized BrowserPackage testPackage(List<String> specifiers) {
    tests = specifiers;
    return testPackage();
  }

  /** The package with its tests, its sources, and the dependencies that only tests may see. */
  public BrowserPackage testPackage() {
    return assemble(Scope.TESTING);
  }

  private synchronized BrowserPackage assemble(Scope scope) {
    BrowserPackage pkg = packages.get(scope);
    if (pkg == null) {
      Compilation modules = linked(scope);
      Map<String, BrowserPackage> included = new TreeMap<>();
      for (Dependency dependency : dependencies) {
        if (scope == Scope.TESTING || !dependency.testOnly()) {
          included.put(
              dependency.name(),
              nested.computeIfAbsent(
                  dependency.name(),
                  name -> SourcePackages.complete(dependency.content().get(), name, workspace)));
        }
      }
      PackageInfo info =
          new PackageInfo(
              settings.contents().version(),
              settings.manifest(),
              settings.contents().remoteScripts(),
              settings.repository(ref()),
              settings.recorded(),
              settings.libraries().artifacts(),
              scope == Scope.WITH_SOURCE ? lockExcerpt(modules) : null);
      warn(Assembler.warnings(info, sources()));
      pkg = Assembler.assemble(info, sources(), modules, included, scope);
      packages.put(scope, pkg);
    }
    return pkg;
  }

  private @Nullable Map<String, Object> lockExcerpt(Compilation modules) {
    Set<String> names = new TreeSet<>(compiled().front().libraryNames());
    modules.libraries().values().forEach(library -> names.add(library.name()));
    return libraries.excerpt(names);
  }

  /** The published package's JSON. */
  public Content packageJson() {
    return plan().hasNoPage() ? standIn() : out -> Json.write(browserPackage().json(), out);
  }

  /** A package that only says why it cannot be run. */
  Content standIn() {
    return Content.of(
        Json.text(Assembler.standIn(settings.contents().version(), settings.repository(ref()))));
  }

  Path siblingsFile() {
    return workspace.directory().resolve("for-siblings.json");
  }

  /** Writes the package where other modules of the reactor can read it before it is packaged. */
  Path writeForSiblings() {
    Path file = siblingsFile();
    try (OutputSet outputs = new OutputSet(workspace.directory().resolve("siblings.state"))) {
      if (!outputs.isCurrent(Fingerprint.of(fingerprint(), ref()), readings)) {
        outputs.stage(file, packageJson());
        outputs.commit(Fingerprint.of(fingerprint(), ref()), readings, Map.of());
      }
    }
    return file;
  }

  /** The site of the given ref, in memory. */
  public SortedMap<String, Content> site(Ref of, SiteOptions options) {
    SiteBuild site = new SiteBuild(this, options);
    return site.render(of, packageJson(), site.scripts());
  }

  /** Brings the package, the single-file page and the site on disk up to date. */
  Outputs write(SiteOptions options, Destinations destinations) {
    detectRef();
    return new SiteBuild(this, options).write(destinations);
  }
}
