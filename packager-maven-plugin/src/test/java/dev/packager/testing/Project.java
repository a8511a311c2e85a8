package dev.packager.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.load.CompileOptions;
import dev.packager.model.BrowserPackage;
import dev.packager.model.Dependency;
import dev.packager.model.Json;
import dev.packager.model.LibraryArtifact;
import dev.packager.model.Manifest;
import dev.packager.model.PackagerException;
import dev.packager.model.RemoteScript;
import dev.packager.node.NodeOptions;
import dev.packager.npm.LibraryEditor;
import dev.packager.npm.LibrarySettings;
import dev.packager.npm.registry.NpmAccess;
import dev.packager.npm.registry.RegistryTools;
import dev.packager.pipeline.Build;
import dev.packager.pipeline.BuildSettings;
import dev.packager.pipeline.Destinations;
import dev.packager.pipeline.EditorNodeModules;
import dev.packager.pipeline.LibraryGoals;
import dev.packager.pipeline.Reports;
import dev.packager.pipeline.TestBuild;
import dev.packager.pipeline.Tools;
import dev.packager.pipeline.Workspace;
import dev.packager.project.AppOptions;
import dev.packager.project.Layout;
import dev.packager.site.SiteOptions;
import dev.packager.store.Sha256;
import dev.packager.testrun.TestOptions;
import dev.packager.tool.Artifacts;
import dev.packager.tool.http.Http;
import dev.packager.tool.http.Limits;
import dev.packager.tool.http.Network;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Proxy;
import java.net.URI;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** A project on disk that is built by the real pipeline and the real tools, without Maven. */
public final class Project {
  public final Path base;
  public final RecordingLog log = new RecordingLog();
  public final List<Dependency> dependencies = new ArrayList<>();
  public final List<LibraryArtifact> libraries = new ArrayList<>();
  public final List<RemoteScript> remoteScripts = new ArrayList<>();
  public String entryPoint = "main";
  public String title = "App";
  public String description = "";
  public String ref = "main";
  public Charset encoding = UTF_8;
  public boolean includeSource = true;
  public boolean importLiterals;
  public boolean optimize;
  public boolean serviceWorker;
  public String appDirectory = "";
  public Boolean viteConventions;
  public Boolean typeCheck;
  public Boolean legacyBrowser;
  public final Map<String, String> repository = new HashMap<>();
  public Duration timeLimit = Duration.ofSeconds(60);
  public final Map<String, String> routes = new HashMap<>();
  public boolean isOnCi;
  public String mode;
  public String publicDirectory = "src/main/public";
  public String basePath;
  public final Map<String, String> env = new HashMap<>();
  public final Map<String, String> define = new HashMap<>();
  public final Map<String, String> aliases = new HashMap<>();
  public Path esbuild;
  public Path cacheDirectory = TestArtifacts.CACHE;

  public Artifacts artifacts = new TestArtifacts();

  public String npmRegistry;
  public final Map<String, String> environment = new HashMap<>();
  public final Map<String, Map<String, String>> servers = new HashMap<>();
  public Network.Proxy proxy;
  public long maxBytes = 256_000_000;
  public boolean withTests;
  public BrowserPackage testPackage;
  public boolean frozen;
  public boolean offline;
  public Path home;
  public String builder = "native";
  public String buildScript;
  public String buildOutput;
  public String nodeVersion;
  public String nodeMirror = "http://127.0.0.1:9/";
  public boolean installScripts;
  public List<String> ownFeatures = List.of();
  public Path served;
  public final List<Layout.Named> entries = new ArrayList<>();
  public Path siteDirectory;
  public Destinations.Archive archive;
  public boolean ignoresTestFailures;

  public Project(Path base) {
    this.base = base;
  }

  /** Writes alternating paths and texts into the source folder. */
  public Project sources(String... pathsAndTexts) {
    Folders.write(base.resolve("src/main/web"), pathsAndTexts);
    return this;
  }

  /** The same, from the project's root. */
  public Project files(String... pathsAndTexts) {
    Folders.write(base, pathsAndTexts);
    return this;
  }

  /** Writes a package.json whose fields are given in single quotes. */
  public Project manifest(String fields) {
    return files("package.json", Json.pretty(NpmPackage.json("{" + fields + "}")));
  }

  /** Puts a library in node_modules, at a place such as {@code a/node_modules/b}. */
  public Project library(String place, String fields, String... files) {
    Map<String, Object> manifest =
        Json.object("name", place.replaceFirst(".*node_modules/", ""), "version", "1.0.0");
    manifest.putAll(NpmPackage.json("{" + fields + "}"));
    Folders.write(
        Folders.write(base.resolve("node_modules").resolve(place), files),
        "package.json",
        Json.text(manifest));
    return this;
  }

  /** Gives the project a cache of its own, with only the tools in it. */
  public Project withEmptyCache(Path cache) {
    cacheDirectory = cache;
    try {
      Files.createSymbolicLink(
          Files.createDirectories(cache).resolve("tools"),
          Files.createDirectories(TestArtifacts.CACHE.resolve("tools")));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return this;
  }

  /**
   * Lets the project's own tools run, on this machine's Node.js and with nothing else of its setup.
   */
  public Project withNode() {
    builder = "auto";
    includeSource = false;
    npmRegistry = npmRegistry == null ? "http://127.0.0.1:9/" : npmRegistry;
    environment.putAll(
        Map.of(
            "PATH",
            System.getenv("PATH"),
            "HOME",
            home().toString(),
            "YARN_CACHE_FOLDER",
            home().resolve("yarn").toString()));
    return this;
  }

  /** Builds, and returns what that alone logged. */
  public String logOfBuild() {
    int start = log.text().length();
    build();
    return log.text().substring(start);
  }

  public Project dependsOn(String name, Map<String, Object> json, boolean testOnly) {
    dependencies.add(
        new Dependency(
            name, name, Sha256.of(Json.text(json)), () -> new BrowserPackage(json), testOnly));
    return this;
  }

  /** A package of alternating keys and code. */
  public static Map<String, Object> packageOf(String... keysAndCode) {
    Map<String, Object> modules = new LinkedHashMap<>();
    for (int i = 0; i < keysAndCode.length; i += 2) {
      modules.put(keysAndCode[i], Json.object("content", keysAndCode[i + 1]));
    }
    return Json.object("distribution", modules);
  }

  /** The user's home folder, for an .npmrc. */
  public Path home() {
    return home == null ? base.resolve(".home") : home;
  }

  public NpmAccess access() {
    Network network =
        new Network() {
          @Override
          public Optional<Proxy> proxy(URI url) {
            assertThat(Http.isLoopback(url)).as("%s is on this machine", url).isTrue();
            return Optional.ofNullable(proxy);
          }

          @Override
          public Map<String, String> headers(String serverId) {
            return servers.getOrDefault(serverId, Map.of());
          }
        };
    Limits limits =
        new Limits(
            maxBytes, Duration.ofSeconds(10), Duration.ofSeconds(30), 2, Duration.ofMillis(1));
    return new NpmAccess(
        () -> new Http(network, limits, offline, log), npmRegistry, home(), environment, frozen);
  }

  /** The goals add, remove, update and outdated. */
  public LibraryGoals libraryGoals() {
    return new LibraryGoals(
        workspace(),
        layout(),
        new NodeOptions(builder, null, nodeVersion, nodeMirror, installScripts, List.of()));
  }

  /** Does what {@code mvn packager:node-modules} does, and returns what that logged. */
  public String layOut() {
    int start = log.text().length();
    try (Workspace workspace = workspace()) {
      EditorNodeModules.layOut(workspace, settings(workspace, AppOptions.Purpose.BUILDING), true);
    }
    return log.text().substring(start);
  }

  /** Asks something of the goals tree and sbom. */
  public <T> T report(Function<Reports, T> question) {
    try (Workspace workspace = workspace()) {
      Build build =
          new Build(workspace, settings(workspace, AppOptions.Purpose.BUILDING), dependencies);
      return question.apply(
          new Reports(build, new SiteOptions(optimize, serviceWorker, false, false)));
    }
  }

  public LibraryEditor editor() {
    return new LibraryEditor(base, access(), log);
  }

  public Path site() {
    return siteDirectory == null ? base.resolve("target/packager/site") : siteDirectory;
  }

  public Path singleFile() {
    return base.resolve("target/app.html");
  }

  Workspace workspace() {
    Tools tools =
        new Tools(
            artifacts,
            new RegistryTools(base, access(), cacheDirectory),
            cacheDirectory,
            esbuild,
            "auto",
            timeLimit);
    return new Workspace(base.resolve("target/packager"), tools, log);
  }

  Layout layout() {
    return new Layout(
        base,
        base.resolve(appDirectory).normalize(),
        base.resolve("src/main/web"),
        base.resolve("src/test/web"),
        base.resolve(publicDirectory).normalize(),
        List.of(base.resolve("target")),
        encoding,
        entries);
  }

  BuildSettings settings(Workspace workspace, AppOptions.Purpose purpose) {
    Layout layout = layout();
    Manifest manifest = workspace.manifest(layout, null);
    String nodeEnv =
        switch (purpose) {
          case SERVING -> "development";
          case TESTING -> "test";
          default -> "production";
        };
    return new BuildSettings(
        layout,
        manifest,
        new AppOptions(
            viteConventions,
            new AppOptions.Mode(mode == null ? nodeEnv : mode, nodeEnv, purpose),
            env,
            define,
            aliases,
            basePath,
            null,
            new AppOptions.Chosen(mode, null, buildScript, null)),
        new CompileOptions(
            manifest.text("entryPoint", entryPoint),
            manifest.isFlat() ? 1 : 2,
            importLiterals,
            nodeEnv,
            manifest.isFlat(),
            purpose == AppOptions.Purpose.BUILDING && optimize),
        new LibrarySettings(
            layout.app(), libraries, layout.app().resolve("node_modules"), manifest.isFlat()),
        new BuildSettings.Contents(
            "1.0.0",
            title,
            description,
            remoteScripts,
            includeSource,
            legacyBrowser == null ? manifest.isFlat() : legacyBrowser),
        new BuildSettings.Publishing(ref, "main", "origin", "gh-pages", repository),
        new NodeOptions(
            builder,
            buildOutput == null ? null : layout.app().resolve(buildOutput).normalize(),
            nodeVersion,
            nodeMirror,
            installScripts,
            ownFeatures));
  }

  Destinations destinations(Path output, boolean isLive) {
    return new Destinations(
        base.resolve("target/app.json"),
        singleFile(),
        site(),
        served == null || served.equals(output) ? null : served,
        archive,
        Set.of(),
        isLive);
  }

  /** Lists entries by alternating names and paths. */
  public Project entries(String... namesAndPaths) {
    for (int i = 0; i < namesAndPaths.length; i += 2) {
      entries.add(new Layout.Named(namesAndPaths[i], namesAndPaths[i + 1]));
    }
    optimize = true;
    includeSource = false;
    return this;
  }

  /** Does what {@code mvn package} does, and returns the package that it wrote. */
  public BrowserPackage build() {
    Path json = base.resolve("target/app.json");
    try (Workspace workspace = workspace()) {
      Build build =
          new Build(workspace, settings(workspace, AppOptions.Purpose.BUILDING), dependencies);
      build.jobs().compile(typeCheck);
      if (withTests) {
        testPackage = build.testPackage();
      }
      build
          .jobs()
          .write(
              new SiteOptions(optimize, serviceWorker, entries.isEmpty(), false),
              typeCheck,
              output -> destinations(output, false));
      return new BrowserPackage(Json.asMap(Json.parse(Folders.read(json))));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Does what {@code mvn test -Dtest=filter} does, and returns the log and any failure. */
  public String test(String filter) {
    int start = log.text().length();
    TestOptions options =
        new TestOptions(
            filter,
            false,
            ignoresTestFailures,
            isOnCi,
            Chromium.executable().toString(),
            List.of(
                "--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"),
            Duration.ofSeconds(30),
            base,
            base.resolve("target/packager/test.html"),
            base.resolve("target/reports"));
    try (Workspace workspace = workspace()) {
      Build build =
          new Build(workspace, settings(workspace, AppOptions.Purpose.BUILDING), dependencies);
      build
          .jobs()
          .test(
              new TestBuild(
                  () ->
                      new Build(
                          workspace, settings(workspace, AppOptions.Purpose.TESTING), dependencies),
                  () -> null),
              () -> build,
              options);
      return log.text().substring(start);
    } catch (PackagerException e) {
      return log.text().substring(start) + "FAILED: " + e.getMessage();
    }
  }

  /** Builds, expects a user's error, and returns its text. */
  public String failure() {
    return org.junit.jupiter.api.Assertions.assertThrows(PackagerException.class, this::build)
        .getMessage();
  }

  public static String content(Map<String, Object> files, String key) {
    assertThat(files).containsKey(key);
    return (String) Json.asMap(files.get(key)).get("content");
  }
}
