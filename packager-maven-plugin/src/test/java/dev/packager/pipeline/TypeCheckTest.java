package dev.packager.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import dev.packager.testing.Chromium;
import dev.packager.testing.Folders;
import dev.packager.testing.Project;
import dev.packager.testing.RealLibraries;
import dev.packager.testing.Served;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TypeCheckTest {
  private static final String OPTIONS =
      "'strict': true, 'target': 'es2022', 'module': 'esnext', 'moduleResolution': 'bundler', 'skipLibCheck': true";

  @TempDir Path folder;
  private Project project;

  @BeforeEach
  void start() {
    project = new Project(folder);
    project.npmRegistry = RealLibraries.url();
  }

  private Project app(String version, String libraries, String main) {
    return RealLibraries.in(project, libraries + "'typescript': '" + version + "'")
        .files(
            "index.html",
            "<script type=module src=/src/main.ts></script>",
            "src/main.ts",
            main,
            "tsconfig.json",
            config("", "'include': ['src']"));
  }

  private static String config(String options, String rest) {
    return ("{'compilerOptions': {" + options + OPTIONS + "}, " + rest + "}").replace('\'', '"');
  }

  @ParameterizedTest
  @ValueSource(strings = {"5.9.3", "7.1.2"})
  void anErrorFailsTheBuildAtItsLineAndTheCheckIsSkippedUntilWhatItReadChanges(String version) {
    app(
            version,
            "'ms': '2.1.3', '@types/ms': '2.1.0', ",
            "import ms from 'ms';\nimport type { N } from './n';\nexport const é = 1, n: N = ms(1);")
        .files(
            "src/n.d.ts", "export type N = number;", "scripts/other.ts", "const x: number = '';");
    assertThat(project.failure())
        .contains(
            "src/main.ts:3:21: Type 'string' is not assignable to type 'number'. (TS2322)",
            "3 | export const é",
            "<typeCheck>")
        .doesNotContain("other.ts", ".check-");
    assertThat(project.site()).doesNotExist();
    assertThat(project.failure()).contains("src/main.ts:3:21");

    assertThat(project.files("src/n.d.ts", "export type N = string;").logOfBuild())
        .contains("Checked the types of 2 files with TypeScript " + version);
    assertThat(project.files("scripts/other.ts", "", "src/a.css", "").logOfBuild())
        .contains("Nothing to check for types");
    assertThat(project.files("src/new.ts", "export const a: 1 = 2;").failure())
        .contains("src/new.ts:1:14");
    project.typeCheck = false;
    assertThat(project.logOfBuild()).doesNotContain("types");
    assertThat(Folders.list(folder))
        .noneMatch(path -> path.contains(".check-") || path.contains("node_modules"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"5.9.3", "7.1.2"})
  void eachReferencedProjectIsCheckedWithItsOwnOptions(String version) {
    app(
            version,
            "",
            "import { same } from '../loose/same'; import logo from './logo.svg'; export const a: string = same(logo) + import.meta.env.MODE;")
        .library(
            "@shared/tsconfig",
            "",
            "base.json",
            config("'types': ['vite/client'], ", "'files': []"))
        .files(
            "tsconfig.json",
            "{\"files\": [], \"references\": [{\"path\": \"./tsconfig.app.json\"}, {\"path\": \"./tools\"}]} // Both",
            "tsconfig.app.json",
            "{\"extends\": \"@shared/tsconfig/base.json\", \"include\": [\"src\"], \"references\": [{\"path\": \"./loose\"}]}",
            "loose/tsconfig.json",
            "{\"compilerOptions\": {\"composite\": true, \"strict\": false, \"outDir\": \"../../out\"}}",
            "loose/same.ts",
            "export const same = (a) => a;",
            "tools/tsconfig.json",
            config("", "'include': ['.']"),
            "tools/a.ts",
            "export const a: 1 = 2;",
            "src/logo.svg",
            "<svg/>");
    assertThat(project.failure()).contains("tools/a.ts:1:14").doesNotContain("same.ts", "main.ts");
    project.files("tools/a.ts", "export {}").build();
    assertThat(
            project
                .files("tools/tsconfig.json", config("'nonsense': 1, ", "'include': ['.']"))
                .failure())
        .contains("tools/tsconfig.json", "Unknown compiler option 'nonsense'")
        .doesNotContain(".packager.json");
  }

  @ParameterizedTest
  @ValueSource(strings = {"5.9.3", "7.1.2"})
  void componentsGiveTheirNamedExportsAndAreNotChecked(String version) {
    app(
            version,
            "'vue': '3.5.48', ",
            "import { createApp, ref } from 'vue';\nimport App, { type Size } from './App.vue';\ncreateApp(App); export const size: Size = ref(1).value;")
        .files(
            "src/App.vue",
            "<script setup lang='ts' generic='T extends Array<1>'>\nexport type Size = number;\nconst n: number = '';\n</script><template><p /></template>");
    project.files(
        "src/ui.ts",
        "export { default as App } from './App.vue';",
        "src/use.ts",
        "import { h } from 'vue'; import { App } from './ui'; h(App, { onPick: (n) => n }); declare function mount<P>(c: new () => { $props: P }): P; mount(App).text;");
    assertThat(project.logOfBuild())
        .containsOnlyOnce("The code inside .vue and .svelte files is not checked");
    assertThat(
            project
                .files(
                    "src/App.vue",
                    "<script lang='ts'>export type Size = string; export default {}</script>")
                .failure())
        .contains("src/main.ts:3:30: Type 'number'");
  }

  @Test
  void eachLibraryGetsItsOwnVersionOfAnotherAndAWorkspacesChangeCounts() throws IOException {
    app(
            "7.1.2",
            "",
            "import type { A } from 'a'; import type { B } from 'b'; import type { C } from 'c'; export const all: [A, B, C] = [1, 2, 3];")
        .library(
            "a",
            "'dependencies': {'b': '2'}",
            "index.d.ts",
            "export type { B as A } from 'b'; const broken: Gone;")
        .library("a/node_modules/b", "'version': '2.0.0'", "index.d.ts", "export type B = 1;")
        .library("b", "", "index.d.ts", "export type B = 2;")
        .files(
            "packages/c/package.json",
            "{\"name\": \"c\"}",
            "packages/c/index.d.ts",
            "export type C = 3;");
    Files.createSymbolicLink(folder.resolve("node_modules/c"), folder.resolve("packages/c"));
    project.build();
    assertThat(project.files("packages/c/index.d.ts", "export type C = 4;").failure())
        .contains("Type '3' is not assignable to type '4'");
  }

  @Test
  void theStandardLayoutIsCheckedOnlyIfAskedWithOurDeclarationsAndOurDefaultVersion() {
    project
        .dependsOn("words", Project.packageOf("main", ""), false)
        .sources(
            "main.ts",
            "import css from './a.css'; import words from 'words'; import 'packager/observable';\nexport const n: number = css; words();",
            "a.css",
            "")
        .files(
            "src/test/web/main.ts", "import { n } from '../main'; it('runs', () => assert.ok(n));")
        .build();
    project.typeCheck = true;
    for (boolean hasConfig : List.of(false, true)) {
      if (hasConfig) {
        project.files(
            "tsconfig.json",
            config("'rootDirs': ['src/main/web', 'src/test'], ", "'include': ['src']"));
      }
      assertThat(project.failure())
          .startsWith("src/main/web/main.ts:2:14: Type 'string'")
          .containsOnlyOnce("(TS");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"5.9.3", "7.1.2"})
  void nothingOutsideTheProjectIsShown(String version, @TempDir Path outside) {
    Path secret =
        Folders.write(outside, "secret.ts", "export const key = 'hunter2';").resolve("secret");
    assertThat(
            app(version, "", "")
                .files("src/a.ts", "import { key } from '" + secret + "'; export const a: 1 = key;")
                .failure())
        .contains("secret")
        .doesNotContain("hunter2");
  }

  @Test
  void theDevelopmentServerReportsAndServesAllTheSame() throws InterruptedException {
    app("7.1.2", "", "const n: number = 'x'; document.title = n;");
    try (Served served = new Served(project);
        Chromium chromium = new Chromium()) {
      Page page = chromium.open(served.url());
      page.waitForFunction("document.title == 'x'");
      awaitLog("src/main.ts:1:7: Type 'string'");
      project.files("src/main.ts", "document.title = 'y';");
      page.waitForFunction("document.title == 'y'");
      awaitLog("No type errors");
    }
  }

  private void awaitLog(String text) throws InterruptedException {
    for (int i = 0; i < 3000 && !project.log.text().contains(text); i++) {
      Thread.sleep(20);
    }
    assertThat(project.log.text()).contains(text);
  }
}
