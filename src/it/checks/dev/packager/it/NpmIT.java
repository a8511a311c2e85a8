package dev.packager.it;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import dev.packager.testing.Chromium;
import dev.packager.testing.Folders;
import dev.packager.testing.Maven;
import dev.packager.testing.NpmPackage;
import dev.packager.testing.RunningMaven;
import dev.packager.testing.TestRegistry;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Libraries from a registry, through the goals, with no Node.js on PATH. */
class NpmIT {
  private static final NpmPackage GREET =
      NpmPackage.of("greet@1.2.0", "'dependencies': {'name': '^1'}");

  @TempDir Path temp;
  private Path project;
  private TestRegistry registry;

  @BeforeEach
  void start() {
    project = Projects.copy("npm", temp);
    registry =
        new TestRegistry(temp.resolve("registry"))
            .publish(GREET, NpmPackage.of("name@1.0.0", ""), NpmPackage.of("later@3.0.0", ""));
  }

  @AfterEach
  void stop() {
    registry.close();
  }

  private String[] with(String... arguments) {
    List<String> all = new ArrayList<>(List.of(arguments));
    all.add("-Dpackager.npmRegistry=" + registry.url());
    all.add("-Dpackager.cacheDirectory=" + temp.resolve("cache"));
    return all.toArray(String[]::new);
  }

  private void assertShows(String text) {
    try (Chromium chromium = new Chromium()) {
      Chromium.assertShows(
          chromium.open(project.resolve("target/npm-1.0.0.html").toUri().toString()), "body", text);
    }
  }

  @Test
  void aLibraryIsAddedBuiltOfflineAndRemoved() throws IOException {
    Maven maven = Maven.in(project).env("PATH", WithoutNode.path());
    assertThat(maven.succeeds(with("packager:add", "-Dpackager.library=greet@1")))
        .contains("Added greet ^1.2.0 to dependencies");
    maven.succeeds(with("packager:add", "-Dpackager.library=later", "-Dpackager.dev"));
    assertThat(registry.downloads()).isEmpty();
    assertThat(maven.succeeds(with("packager:go-offline"))).contains("3 libraries");
    assertThat(Folders.list(temp.resolve("cache/tools")))
        .anyMatch(path -> path.endsWith("/esbuild"))
        .anyMatch(path -> path.contains("libjavet"));

    registry.server.requests().clear();
    Folders.write(
        project,
        "src/test/web/a.coffee",
        "it 'has a library', -> throw 1 unless require('later') is 'later@3.0.0'");
    assertThat(maven.succeeds(with("-o", "verify", "-Dpackager.frozen")))
        .contains("Tests run: 1, Failures: 0");
    assertShows("greet@1.2.0(name@1.0.0)");
    assertThat(registry.server.requests()).isEmpty();

    maven.succeeds(with("-o", "packager:remove", "-Dpackager.library=greet,later"));
    assertThat(maven.fails(with("compile")))
        .contains("add it with: mvn packager:add -Dpackager.library=greet");
  }

  @Test
  void aBuildThatIsKilledWhileUnpackingLeavesNothingThatCounts() throws Exception {
    List<String> files = new ArrayList<>();
    for (int i = 0; i < 10_000; i++) {
      files.addAll(List.of("parts/" + i + ".txt", "part"));
    }
    files.addAll(List.of("index.js", "module.exports = 'the last file';"));
    registry.publish(NpmPackage.of("greet@2.0.0", "", files.toArray(String[]::new)));
    Folders.write(project, "package.json", "{\"dependencies\": {\"greet\": \"2\"}}");
    File store = temp.resolve("cache/libraries").toFile();
    try (RunningMaven maven = Maven.in(project).start(with("package"))) {
      maven.await("Fetching greet 2.0.0");
      while (unpacking(store).isEmpty()) {
        assertThat(project.resolve("target/npm-1.0.0.json")).doesNotExist();
        Thread.sleep(1);
      }
      maven.kill();
    }
    assertThat(unpacking(store)).hasSize(1);
    Maven.in(project).succeeds(with("package"));
    assertShows("the last file");
  }

  /** The folders in which the first part has been written, and that have not been moved since. */
  private static List<File> unpacking(File store) {
    return Stream.of(Objects.requireNonNullElse(store.listFiles(), new File[0]))
        .filter(folder -> new File(folder, "entry/node_modules/greet/parts/0.txt").exists())
        .toList();
  }

  @Test
  void serveFollowsANewLockAndALinkedLibrary() throws Exception {
    Maven.in(project).succeeds(with("packager:add", "-Dpackager.library=greet"));
    Folders.write(
        temp,
        "linked/package.json",
        "{\"name\": \"greet\", \"version\": \"0.0.0\"}",
        "linked/index.js",
        "module.exports = 'linked';");
    try (RunningMaven serve = Maven.in(project).start(with("packager:serve", "-Dpackager.port=0"));
        Chromium chromium = new Chromium()) {
      Page page = chromium.open(serve.appUrl());
      Chromium.assertShows(page, "body", "greet@1.2.0");
      Maven.in(project).succeeds(with("packager:add", "-Dpackager.library=greet@file:../linked"));
      Chromium.assertShows(page, "body", "linked");
      Folders.write(temp, "linked/index.js", "module.exports = 'edited';");
      Chromium.assertShows(page, "body", "edited");
    }
  }
}
