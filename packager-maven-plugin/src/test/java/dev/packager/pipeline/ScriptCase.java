package dev.packager.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.testing.Chromium;
import dev.packager.testing.Folders;
import dev.packager.testing.Project;
import dev.packager.testing.RealLibraries;
import dev.packager.testing.TestArtifacts;
import dev.packager.testing.WebServer;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** An app whose own tools may run, on a real Node.js. */
abstract class ScriptCase {
  static final String PAGE = "<!doctype html><body><script type=module src=/src/main.js></script>";

  /** A build script that needs no library. It writes the text of {@code src/text.txt} as a page. */
  static final String WRITE =
      """
      const fs = require("fs"), out = process.argv[2] ?? "dist";
      fs.mkdirSync(out, { recursive: true });
      fs.writeFileSync(out + "/index.html", fs.readFileSync("src/text.txt") + (process.env.SUFFIX ?? ""));
      console.log("the script has run");
      """;

  @TempDir Path folder;
  Project project;

  @BeforeEach
  void create() {
    project = new Project(folder.resolve("the app's folder"));
    project.home = folder.resolve("home");
    project.withNode();
  }

  /** Takes scripts and libraries in single quotes. The libraries are the real ones. */
  Project app(String scripts, String libraries, String... files) {
    if (!libraries.isEmpty()) {
      project.npmRegistry = RealLibraries.url();
      project.environment.put("npm_config_cache", TestArtifacts.CACHE.resolve("npm").toString());
      project.files(".npmrc", "legacy-peer-deps=true\n");
    }
    return project
        .manifest("'scripts': {" + scripts + "}, 'devDependencies': {" + libraries + "}")
        .files(files);
  }

  String page() {
    return Folders.read(project.site().resolve("index.html"));
  }

  void assertShows(String text) {
    try (WebServer server = new WebServer(project.site());
        Chromium chromium = new Chromium()) {
      Chromium.assertShows(chromium.open(server.url("/")), "body", text);
      assertThat(chromium.errors()).isEmpty();
    }
  }
}
