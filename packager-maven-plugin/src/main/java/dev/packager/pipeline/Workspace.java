package dev.packager.pipeline;

import dev.packager.language.Language;
import dev.packager.language.Languages;
import dev.packager.load.CompileOptions;
import dev.packager.load.FrontEnd;
import dev.packager.model.Log;
import dev.packager.model.Manifest;
import dev.packager.model.SourceFile;
import dev.packager.node.NodeProject;
import dev.packager.node.NodeUnavailableException;
import dev.packager.npm.LibrarySettings;
import dev.packager.npm.ProjectLibraries;
import dev.packager.npm.disk.ManagedNodeModules;
import dev.packager.npm.registry.RegistryTools;
import dev.packager.project.App;
import dev.packager.project.AppReader;
import dev.packager.project.ConfigRunner;
import dev.packager.project.Layout;
import dev.packager.project.ManifestReader;
import dev.packager.store.Fingerprint;
import dev.packager.store.Store;
import dev.packager.store.TempFiles;
import dev.packager.tool.DefaultTools;
import dev.packager.tool.engine.Engines;
import dev.packager.tool.esbuild.Esbuild;
import dev.packager.tool.esbuild.EsbuildBinary;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** What outlives one build of a project: its running compilers and its compile cache. */
public final class Workspace implements AutoCloseable {
  private final Path directory;
  private final Tools tools;
  private final Log log;
  private final Map<Languages.Dialect, Languages> languages = new HashMap<>();
  private @Nullable Esbuild esbuild;
  private @Nullable Engines engines;
  private Store.@Nullable Table cache;
  private boolean usesNpm;
  private final String run = System.currentTimeMillis() + " " + System.nanoTime();
  private final Set<String> said = new HashSet<>();
  private final Set<Path> coverage = new TreeSet<>();

  volatile AppBuild.@Nullable Earlier earlierBundle;

  /** Why no Node.js can be had, once that has been found. */
  volatile @Nullable NodeUnavailableException noNode;

  /** Takes the folder for the build's own files, {@code target/packager}. */
  public Workspace(Path directory, Tools tools, Log log) {
    this.directory = directory;
    this.tools = tools;
    this.log = log;
    TempFiles.clear(directory);
  }

  public Path directory() {
    return directory;
  }

  public Log log() {
    return log;
  }

  /** The project's manifest, as it is now. */
  public Manifest manifest(Layout layout, @Nullable Integer coffeeScript) {
    return ManifestReader.read(
        layout, file -> csonToJson(file, coffeeScript == null ? 1 : coffeeScript));
  }

  /** Remembered, so that a build with nothing to do starts no engine. */
  private String csonToJson(SourceFile file, int coffeeScript) {
    String key = Fingerprint.of(file.bytes(), coffeeScript);
    String json = store().get("manifest.cache", key, none -> true);
    if (json == null) {
      json =
          languages(new Languages.Dialect(coffeeScript, true))
              .translate(file, Language.Siblings.NONE)
              .code();
      store().put("manifest.cache", key, Map.of(), json);
    }
    return json;
  }

  public synchronized Engines engines() {
    if (engines == null) {
      engines =
          new Engines(
              tools.artifacts(), tools.cacheDirectory(), tools.engine(), tools.timeLimit(), log);
    }
    return engines;
  }

  synchronized Languages languages(Languages.Dialect dialect) {
    return languages.computeIfAbsent(
        dialect, same -> new Languages(engines(), this::esbuild, defaultTools(), dialect));
  }

  DefaultTools defaultTools() {
    return new DefaultTools(tools.registry());
  }

  synchronized Esbuild esbuild() {
    if (esbuild == null) {
      esbuild =
          new Esbuild(
              new EsbuildBinary(
                  tools.artifacts(),
                  tools.registry(),
                  tools.cacheDirectory(),
                  tools.esbuild(),
                  usesNpm,
                  log),
              log);
    }
    return esbuild;
  }

  /** The results of the project's last build. */
  Store store() {
    return new Store(directory, identity());
  }

  synchronized Store.Table cache() {
    if (cache == null) {
      cache = new Store.Table(store(), "compile.cache");
    }
    return cache;
  }

  /** With nothing cached, every compiler will be needed: they start while other classes load. */
  void prepareCompilers(List<SourceFile> files, CompileOptions options) {
    if (!Files.exists(directory.resolve("compile.cache"))) {
      for (SourceFile file : files) {
        if (Languages.translates(file.path())) {
          languages(options.dialect()).prepare(file.path());
        }
      }
    }
  }

  /** The same for a project that is known to need Tailwind. */
  void prepareTailwind(CompileOptions options) {
    if (!Files.exists(directory.resolve("compile.cache")) && isNews("Tailwind")) {
      languages(options.dialect()).prepareHost();
    }
  }

  /** The libraries as they are now. */
  ProjectLibraries libraries(LibrarySettings settings) {
    return new ProjectLibraries(settings, tools.registry().access(), caches(), log);
  }

  private ProjectLibraries.Caches caches() {
    return new ProjectLibraries.Caches(tools.cacheDirectory(), directory, identity());
  }

  /** The {@code node_modules} that Packager lays out for an app's folder. */
  public ManagedNodeModules nodeModules(Path app) {
    return new ManagedNodeModules(app, tools.registry().access(), caches(), log);
  }

  RegistryTools registry() {
    return tools.registry();
  }

  /** Says whether the project has npm libraries, and so can have the newer esbuild. */
  synchronized void setUsesNpm(boolean now) {
    if (now != usesNpm) {
      stopEsbuild();
      esbuild = null;
      usesNpm = now;
    }
  }

  /** Takes the outermost folder that belongs to the project. */
  App app(BuildSettings settings, Path boundary) {
    ConfigRunner runner =
        new ConfigRunner(
            settings.layout(),
            boundary,
            tools.registry().access().environment(),
            new ConfigRunner.Tools(
                this::esbuild, this::engines, tools.cacheDirectory(), identity(), run));
    return AppReader.read(settings.layout(), settings.manifest(), settings.app(), runner);
  }

  /** The project's own tools. */
  public NodeProject node(BuildSettings settings) {
    return new NodeProject(
        settings.layout(), settings.node(), settings.app().env(), tools.registry(), directory, log);
  }

  /** Whether this is the first time that it is asked of a text. */
  synchronized boolean isNews(String text) {
    return said.add(text);
  }

  synchronized boolean hasSaid(String text) {
    return said.contains(text);
  }

  /** The lcov files that tests have written. */
  public Set<Path> coverage() {
    return coverage;
  }

  FrontEnd.Tools compilers(CompileOptions options) {
    return new FrontEnd.Tools(esbuild(), () -> languages(options.dialect()), cache(), log);
  }

  /** Differs for another build of the plugin, another esbuild or another engine. */
  String identity() {
    String jar = Workspace.class.getProtectionDomain().getCodeSource().getLocation().toString();
    Path custom = tools.esbuild();
    return Fingerprint.of(
        jar,
        Fingerprint.ofFile(Path.of(URI.create(jar.replace(" ", "%20")))),
        custom == null ? null : Fingerprint.ofFile(custom),
        tools.engine());
  }

  /** Stops the JavaScript engines, which hold much memory. They start again when needed. */
  public synchronized void stopEngines() {
    for (Languages each : languages.values()) {
      each.close();
    }
    languages.clear();
  }

  /** Stops every compiler and lets go of the cache. The workspace can still be used. */
  @Override
  public synchronized void close() {
    stopEngines();
    cache = null;
    stopEsbuild();
  }

  /** Stops esbuild. It starts again when needed. */
  public synchronized void stopEsbuild() {
    if (esbuild != null) {
      esbuild.close();
    }
  }
}
