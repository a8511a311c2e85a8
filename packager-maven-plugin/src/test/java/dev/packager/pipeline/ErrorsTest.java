package dev.packager.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.testing.Folders;
import dev.packager.testing.Project;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ErrorsTest {
  @TempDir Path folder;
  private Project project;

  @BeforeEach
  void create() {
    project = new Project(folder.resolve("app"));
  }

  @Test
  void anImportThatLeadsNowhereShowsItsPlaceAndASuggestion() {
    project.sources(
        "main.ts",
        "",
        "utils.ts",
        "export const pad = 1;",
        "app.ts",
        "// é\n\nimport { pad } from \"./utlis\";\npad;");
    assertThat(project.failure())
        .isEqualTo(
            "src/main/web/app.ts:3:21: cannot find \"./utlis\"\n    3 | import { pad } from \"./utlis\";\n  Did you mean \"./utils\"?");
  }

  @ParameterizedTest
  @CsvSource({
    "./Utils, ./utils",
    "utils, ./utils",
    "./deep, ./lib/deep",
    "./stlye.css, ./style.css",
    "./utils.css, Create the file",
    "../../../pom, out of the source folder",
    "./notes.txt, cannot be imported",
    "https://example.org/a.js, import()"
  })
  void eachSlipHasItsRemedy(String specifier, String remedy) {
    project.sources(
        "main.ts",
        "import '" + specifier + "';",
        "utils.ts",
        "",
        "lib/deep.ts",
        "",
        "style.css",
        "",
        "notes.txt",
        "");
    assertThat(project.failure())
        .contains(
            "main.ts:1:8: cannot " + (specifier.endsWith(".txt") ? "compile" : "find"), remedy);
  }

  @Test
  void aRequireThatLeadsNowhereIsAWarningEachTimeAndTheScriptIsUntouched() {
    String umd = "// require('./comment')\ntry { require('jquery') } catch (e) {}\t\n";
    project.sources("main.js", umd);
    assertThat(Project.content(project.build().distribution(), "main")).isEqualTo(umd);
    project.build();
    assertThat(
            project
                .log
                .text()
                .split("\\[WARNING] src/main/web/main.js:2:15: cannot find \"jquery\""))
        .hasSize(3);
    assertThat(project.log.text()).doesNotContain("./comment\"");
  }

  @Test
  void theErrorsOfAllFilesComeTogether() {
    project.sources(
        "main.ts",
        "const é = 'é'; let a: = 1;",
        "b.js",
        "\nfunction (",
        "c.json",
        "{\n  \"a\": 1,\n}",
        "d.mjs",
        "export { gone }",
        "e.js",
        "x = <b/>",
        "f.ts.md",
        "Prose\n\n    import './gone';",
        "g.coffee",
        "\n\nx = (",
        "h.css",
        "@import 'h.css';");
    assertThat(project.failure())
        .contains(
            "main.ts:1:23: Unexpected \"=\"",
            "b.js:2:10:",
            "c.json:3:1: invalid JSON",
            "d.mjs:1:",
            "e.js:1:5: JSX needs",
            "f.ts.md:3:12: cannot find",
            "g.coffee:3:",
            "h.css: this style sheet imports itself");
  }

  @Test
  void twoCodeFilesMayNotShareAName() {
    assertThat(project.sources("main.ts", "", "main.js", "").failure())
        .contains("src/main/web/main.ts", "src/main/web/main.js", "Rename");
  }

  @Test
  void aMissingEntryPointAndAnEmptyFolderAreExplained() {
    assertThat(project.failure())
        .contains("src/main/web: there are no sources here", "src/main/web/main.ts");
    assertThat(project.sources("index.ts", "").failure())
        .contains(
            "src/main/web/main: the entry point \"main\" does not exist",
            "Did you mean \"index\"?",
            "<entryPoint>");
    project.entryPoint = "./index.ts";
    assertThat(project.build().entryPoint()).isEqualTo("index");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "src/main/web/a.json",
        "src/main/web/folder",
        "src/main/public/a.txt",
        "src/main/public",
        "README.md"
      })
  void aLinkThatLeavesTheProjectIsRefused(String path) throws IOException {
    Path outside = Folders.write(folder.resolve("outside"), "secret.json", "1");
    project.sources("main.ts", "");
    Files.createDirectories(project.base.resolve(path).getParent());
    Files.createSymbolicLink(
        project.base.resolve(path), path.contains(".") ? outside.resolve("secret.json") : outside);
    assertThat(project.failure())
        .contains(path + ": this symbolic link points outside the project");
  }

  @Test
  void aLinkInsideTheProjectIsFollowedUnlessItLoops() throws IOException {
    project.sources("main.ts", "").files("shared/a.ts", "");
    Files.createSymbolicLink(
        project.base.resolve("src/main/web/shared"), project.base.resolve("shared"));
    assertThat(project.build().distribution()).containsKey("shared/a");
    Files.createSymbolicLink(project.base.resolve("shared/again"), project.base.resolve("shared"));
    assertThat(project.failure()).contains("points to a folder that contains it");
  }

  @Test
  void esbuildIsFetchedBeforeAnOfflineBuildCanMissIt() {
    project.cacheDirectory = project.base.resolve("cache");
    project.sources("main.ts", "export const stripped: boolean = true;").build();
    assertThat(Folders.list(project.cacheDirectory))
        .anyMatch(path -> path.matches(".*/esbuild(.exe)?"));
  }

  @Test
  void anEsbuildThatWillNotStartIsNamedWithWhatToSet() {
    project.sources("main.ts", "export const stripped: boolean = true;");
    project.files("not-a-program", "").esbuild = project.base.resolve("not-a-program");
    assertThat(project.build().distribution()).containsKey("main");
    project.sources("main.ts", "export enum Needs { Esbuild }");
    assertThat(project.failure())
        .contains("cannot run esbuild", "not-a-program", "-Dpackager.esbuild=");
  }
}
