package dev.packager.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.model.BrowserPackage;
import dev.packager.model.Json;
import dev.packager.store.AtomicFiles;
import dev.packager.store.Fingerprint;
import dev.packager.testing.Folders;
import dev.packager.testing.Project;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OutputsTest {
  @TempDir Path folder;
  private Project project;

  @BeforeEach
  void create() {
    project =
        new Project(folder)
            .sources(
                "main.ts",
                "import { a } from './lib/a.js';\nimport './lib';\nconsole.log(a);",
                "lib/a.ts",
                "export const a = 1;",
                "lib/index.ts",
                "");
  }

  private Map<String, String> stamps() {
    Map<String, String> stamps = new TreeMap<>();
    Folders.list(folder.resolve("target"))
        .forEach(
            path -> stamps.put(path, Fingerprint.ofFile(folder.resolve("target").resolve(path))));
    return stamps;
  }

  @Test
  void thePackageHasThePublishedFormat() {
    Folders.write(folder.resolve("src/main/web/dot.png"), new byte[] {(byte) 0x89, 0, '\r', '\n'});
    BrowserPackage pkg =
        project
            .files("src/test/web/a.ts", "import '../main'; import '../../main/web/lib/a';")
            .build();
    assertThat(pkg.source().get("lib/a.ts"))
        .isEqualTo(
            Map.of(
                "path",
                "lib/a.ts",
                "content",
                "export const a = 1;",
                "mode",
                "100644",
                "type",
                "blob"));
    assertThat(Json.asMap(pkg.source().get("dot.png")))
        .containsEntry("encoding", "base64")
        .containsEntry("content", "iQANCg==");
    assertThat(pkg.distribution()).containsOnlyKeys("main", "lib/a", "lib/index", "test/a");
    assertThat(pkg.packager()).containsEntry("format", 1);
    assertThat(pkg.json())
        .containsEntry("entryPoint", "main")
        .containsEntry("version", "1.0.0")
        .containsEntry("dependencies", Map.of())
        .containsEntry(
            "repository",
            Map.of("branch", "main", "default_branch", "main", "publishBranch", "gh-pages"));
  }

  @Test
  void specifiersThatTheOlderLoaderRefusesBecomeExactKeys() {
    assertThat(Project.content(project.build().distribution(), "main"))
        .contains("require(\"/lib/a\")", "require(\"/lib/index\")");
  }

  @Test
  void aProductionPackageHasNoSourcesOrTestsAtAnyLevelAndKeepsUnknownKeys() {
    Map<String, Object> inner = Project.packageOf("main", "1", "test/a", "TEST");
    inner.put("source", Json.object("main.js", Json.object("content", "SOURCE")));
    Map<String, Object> outer = Project.packageOf("main", "1");
    outer.putAll(
        Json.object(
            "progenitor", Map.of("url", "kept"), "dependencies", Json.object("inner", inner)));
    project
        .dependsOn("outer", outer, false)
        .dependsOn("mock", Project.packageOf("main", "MOCK"), true);
    project
        .files("src/test/web/a.ts", "import 'mock'; console.log('TEST')")
        .sources("doc.coffee.md", "    x = 1 # SOURCE");
    BrowserPackage whole = project.build();
    assertThat(whole.dependencies()).containsOnlyKeys("outer");
    assertThat(whole.dependencies().get("outer").json()).isEqualTo(outer);
    project.includeSource = false;
    project.sources("doc.coffee.md", "SOURCE\n\n    x = 1");
    assertThat(Json.text(project.build().json()))
        .contains("kept")
        .doesNotContain("SOURCE", "TEST", "MOCK", "\"source", "mappings");
    assertThat(Folders.list(project.site()))
        .noneMatch(path -> Folders.read(project.site().resolve(path)).contains("SOURCE"));
  }

  @Test
  void aFlatProjectPublishesNothingPrivate() throws Exception {
    Project flat =
        new Project(folder.resolve("flat"))
            .files(
                "pixie.cson",
                "version: \"0.1\"\nentryPoint: \"app\"\nwidth: 3",
                "app.coffee",
                "require './pixie'",
                "test/a.js",
                "",
                "broken.js",
                "(",
                ".env",
                "",
                ".gitignore",
                "secret*\n",
                "secret.json",
                "1",
                "secrets/a.js",
                "",
                "pom.xml",
                "",
                "packager.lock",
                "",
                "node_modules/a/b.js",
                "",
                "target/old.js",
                "");
    assertThat(flat.build().source()).containsKey("secret.json");
    assertThat(flat.log.text()).contains("holds secret.json and 1 more, because .gitignore");
    assertThat(new ProcessBuilder("git", "init", "-q", flat.base.toString()).start().waitFor())
        .isZero();
    BrowserPackage pkg = flat.build();
    assertThat(pkg.source()).containsOnlyKeys("pixie.cson", "app.coffee", "test/a.js", "broken.js");
    assertThat(pkg.entryPoint()).isEqualTo("app");
    assertThat(Json.asMap(pkg.json().get("config"))).containsEntry("width", 3);
    assertThat(flat.log.text()).contains("[WARNING] broken.js:1:2");
    assertThat(flat.files("b.ts", "import './secret.json'").failure())
        .contains("Git ignores secret.json");
    assertThat(flat.files("pixie.cson", "dependencies: [1]").failure())
        .contains("pixie.cson:1:1: dependencies must be an object");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void nothingIsRewrittenWhenNothingChanged(boolean optimize) {
    project.optimize = optimize;
    project.build();
    Map<String, String> before = stamps();
    project.sources("lib/a.ts", "export const a = 1;").build();
    assertThat(stamps()).isEqualTo(before);
    assertThat(project.log.text()).contains("Nothing to compile", "Up to date");
  }

  @Test
  void aDamagedOutputOrCacheIsMadeAgain() {
    project.build();
    Map<String, String> site = Folders.hashes(project.site());
    project
        .files("target/packager/site/main.json", "cut", "target/packager/compile.cache", "damaged")
        .build();
    assertThat(Folders.hashes(project.site())).isEqualTo(site);
  }

  @Test
  void aFailedBuildLeavesTheLastOutputsWhole() {
    project.build();
    Map<String, String> before = stamps();
    project.sources("main.ts", "(").failure();
    before.keySet().removeIf(path -> path.startsWith("packager/compile"));
    assertThat(stamps()).containsAllEntriesOf(before).hasSize(before.size() + 2);
    project.sources("main.ts", "2").files("src/main/public/main.json", "").failure();
    assertThat(stamps()).containsAllEntriesOf(before).hasSize(before.size() + 2);
  }

  @Test
  void whatWasDeletedLeavesTheOutputsAndOthersFilesStay() throws IOException {
    project
        .sources("gone.ts", "", "gone.md", "# Gone")
        .files("src/main/public/a/b.txt", "", "target/packager/site/theirs.txt", "")
        .build();
    AtomicFiles.deleteTree(folder.resolve("src/main/public/a"));
    Files.delete(folder.resolve("src/main/web/gone.ts"));
    Files.delete(folder.resolve("src/main/web/gone.md"));
    assertThat(project.files("src/main/public/a", "now a file").build().distribution())
        .doesNotContainKey("gone");
    assertThat(Folders.list(project.site()))
        .containsExactly(
            "a", "index.html", "main.json", "manifest.appcache", "sw.js", "theirs.txt");
  }

  @Test
  void aCopyOfAProjectNeverTouchesTheOriginalsOutputs(@TempDir Path elsewhere) throws IOException {
    project.files("src/main/public/a.txt", "").build();
    Map<String, String> before = stamps();
    Files.delete(Folders.copy(folder, elsewhere).resolve("src/main/public/a.txt"));
    new Project(elsewhere).build();
    assertThat(stamps()).isEqualTo(before);
    assertThat(elsewhere.resolve("target/packager/site/a.txt")).doesNotExist();
  }

  @Test
  void aPackageJsonAboveTheSourcesChangesNothing(@TempDir Path elsewhere) {
    project.sources(
                "main.ts",
                "import a from './lib/b'; console.log(a);",
                "lib/b.js",
                "exports.__esModule = true; exports.default = 1;")
            .optimize =
        true;
    Project other =
        new Project(Folders.copy(folder, elsewhere.resolve("b c")))
            .files("package.json", "{\"type\": \"module\"}");
    other.optimize = true;
    project.build();
    other.build();
    assertThat(Folders.hashes(other.site())).isEqualTo(Folders.hashes(project.site()));
  }
}
