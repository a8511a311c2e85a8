package dev.packager.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.compile.CompileOptions;
import dev.packager.model.BrowserPackage;
import dev.packager.model.Dependency;
import dev.packager.model.Json;
import dev.packager.model.LibraryArtifact;
import dev.packager.model.Manifest;
import dev.packager.model.PackagerException;
import dev.packager.model.RemoteScript;
import dev.packager.pipeline.Build;
import dev.packager.pipeline.BuildSettings;
import dev.packager.pipeline.Destinations;
import dev.packager.pipeline.Tools;
import dev.packager.pipeline.Workspace;
import dev.packager.render.SiteOptions;
import dev.packager.source.Layout;
import dev.packager.store.Sha256;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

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
  public Path esbuild;
  public Path cacheDirectory = TestArtifacts.CACHE;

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

  public Path site() {
    return base.resolve("target/packager/site");
  }

  public Path singleFile() {
    return base.resolve("target/app.html");
  }

  /** Does what {@code mvn package} does, and returns the package that it wrote. */
  public BrowserPackage build() {
    Tools tools =
        new Tools(new TestArtifacts(), cacheDirectory, esbuild, "auto", Duration.ofSeconds(60));
    Layout layout =
        new Layout(
            base,
            base.resolve("src/main/web"),
            base.resolve("src/test/web"),
            base.resolve("src/main/public"),
            List.of(base.resolve("target")),
            encoding);
    Path json = base.resolve("target/app.json");
    try (Workspace workspace = new Workspace(base.resolve("target/packager"), tools, log)) {
      Manifest manifest = workspace.manifest(layout, null);
      Path nodeModules = base.resolve("node_modules");
      BuildSettings settings =
          new BuildSettings(
              layout,
              manifest,
              new CompileOptions(
                  manifest.text("entryPoint", entryPoint),
                  manifest.isFlat() ? 1 : 2,
                  importLiterals,
                  "production",
                  manifest.isFlat()),
              new BuildSettings.LibrarySettings(
                  libraries, Files.isDirectory(nodeModules) ? nodeModules : null),
              new BuildSettings.Contents("1.0.0", title, description, remoteScripts, includeSource),
              new BuildSettings.Publishing(ref, "main", "origin", "gh-pages"));
      Build build = new Build(workspace, settings, dependencies);
      build.compile();
      build.write(
          new SiteOptions(optimize, serviceWorker, true, false),
          new Destinations(json, singleFile(), site()));
      return new BrowserPackage(Json.asMap(Json.parse(Folders.read(json))));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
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
