package dev.packager.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.store.AtomicFiles;
import dev.packager.testing.Chromium;
import dev.packager.testing.Folders;
import dev.packager.testing.Served;
import java.io.IOException;
import org.junit.jupiter.api.Test;

/** The real Vite, webpack, Vitest, Jest and vue-tsc. */
class OwnToolsTest extends ScriptCase {
  @Test
  void viteBuildsWhatWeWouldLeaveOutAndTheAppKeepsItsThreeOutputs() {
    project.basePath = "/shop/";
    app(
        "'prebuild': 'node make.cjs', 'build': 'vite build --mode staging && echo done'",
        "'vite': '8.4.4'",
        "index.html",
        PAGE,
        ".env.staging",
        "VITE_API=/staging",
        "make.cjs",
        "require('fs').writeFileSync('src/made.js', 'export default \"fresh\"')",
        "src/made.js",
        "export default 'old'",
        "src/a.module.css",
        ".a { color: red }",
        "vite.config.mjs",
        "export default { css: { modules: { generateScopedName: 'own-[local]' } }, plugins: [{ name: 'mine', transform: (code) => code.replace('BEFORE', 'after') }] }",
        "src/main.js",
        "import made from './made.js'; import s from './a.module.css'; document.body.append([made, s.a, 'BEFORE', import.meta.env.VITE_API, import.meta.env.BASE_URL].join(' '))");
    assertThat(project.logOfBuild())
        .contains(
            "Build: on Node.js",
            "the package and the single-file page are made by the built-in builder");
    Folders.copy(project.site(), project.site().resolve("shop"));
    assertShows("fresh own-a after /staging /shop/");
    assertThat(Folders.read(project.singleFile())).contains("fresh");
    project.builder = "node";
    assertThat(project.build().packager()).containsEntry("layout", "site");
    assertThat(project.singleFile()).doesNotExist();
  }

  @Test
  void whatOnlyShowsWhileCompilingIsHandedOverAndRememberedAndSoIsServing() {
    app(
        "'build': 'vite build', 'dev': 'vite --port 1'",
        "'vite': '8.4.4'",
        "index.html",
        PAGE,
        "src/a.css",
        "@custom-media --small (width < 1px);",
        "src/main.js",
        "import './a.css'; document.body.append('one'); import.meta.hot?.accept()");
    assertThat(project.logOfBuild())
        .contains(
            "Build: Packager",
            "Build: on Node.js after all, because browsers do not support this CSS rule");
    assertShows("one");
    assertThat(project.logOfBuild())
        .contains("Nothing has changed")
        .doesNotContain("Build: Packager");
    try (Served served = new Served(project);
        Chromium chromium = new Chromium()) {
      com.microsoft.playwright.Page page = chromium.open(served.url());
      Chromium.assertShows(page, "body", "one");
      Folders.replace(
          project.base.resolve("src/main.js"),
          "document.body.append(' two'); import.meta.hot?.accept()");
      Chromium.assertShows(page, "body", "one two");
    }
  }

  @Test
  void webpackBuildsAnAppThatLooksLikeCreateReactApp() throws IOException {
    app(
            "'build': 'webpack --mode production'",
            "'webpack': '5', 'webpack-cli': '6', 'html-webpack-plugin': '5'",
            "public/index.html",
            "<!doctype html><title><%= 1 + 1 %></title>",
            "src/index.js",
            "document.body.append(GREETING)",
            "webpack.config.js",
            """
        module.exports = {
          output: { path: __dirname + "/www" },
          plugins: [new (require("webpack").DefinePlugin)({ GREETING: '"defined"' }), new (require("html-webpack-plugin"))({ template: "public/index.html" })],
        };
        """)
        .build();
    assertShows("defined");
    assertThat(project.singleFile()).doesNotExist();
    // webpack does not write again what has not changed.
    AtomicFiles.deleteTree(project.base.resolve("target"));
    project.build();
    assertThat(page()).contains("<title>2</title>");
    project.ref = "feature/x";
    project.build();
    assertThat(Folders.read(project.site().resolve("feature/x/index.html")))
        .containsPattern("src=\"?/feature/x/main.js");
  }

  @Test
  void vueTscChecksWhileOurBuilderBuilds() {
    String component =
        "<script setup lang='ts'>const n: number = VALUE</script><template>{{ n }}</template>";
    app(
        "'build': 'vue-tsc --noEmit && vite build'",
        "'vue': '3', 'vue-tsc': '3', 'typescript': '5.9.3'",
        "index.html",
        PAGE,
        "tsconfig.json",
        "{\"compilerOptions\": {\"skipLibCheck\": true, \"module\": \"preserve\", \"target\": \"es2022\"}, \"include\": [\"src/*.vue\"]}",
        "src/main.js",
        "import { createApp } from 'vue'; import App from './App.vue'; createApp(App).mount(document.body)",
        "src/App.vue",
        component.replace("VALUE", "'x'"));
    assertThat(project.failure()).contains("src/App.vue(1,31): error TS2322");
    assertThat(project.site()).doesNotExist();
    project.files("src/App.vue", component.replace("VALUE", "7"));
    assertThat(project.logOfBuild())
        .contains(
            "Build: Packager",
            "Types: on Node.js, because otherwise the step \"vue-tsc --noEmit\"");
    assertShows("7");
    assertThat(project.logOfBuild()).contains("Nothing to check").doesNotContain("Using Node.js");
    project.typeCheck = false;
    app(
        "'build': 'vue-tsc --noEmit && node write.cjs'",
        "'vue': '3', 'vue-tsc': '3', 'typescript': '5.9.3'",
        "write.cjs",
        WRITE,
        "src/text.txt",
        "",
        "src/App.vue",
        component.replace("VALUE", "'x'"));
    assertThat(project.logOfBuild()).contains("Not running vue-tsc");
  }

  @Test
  void vitestTakesOverWhatABrowserCannotRun() {
    String start = "import { it, expect } from 'vitest';";
    app(
        "'test': 'vitest --watch'",
        "'vitest': '4.1.12', 'vite': '8.4.4', '@vitest/coverage-v8': '4.1.12'",
        "index.html",
        PAGE,
        "src/main.js",
        "export const a = () => 1;\nexport const b = () => 2;",
        "src/snap.test.js",
        start + "it('has a new snapshot', () => expect({ a: 1 }).toMatchSnapshot())");
    assertThat(project.test(""))
        .contains("Tests: on Node.js after all", "Tests run: 1, Failures: 0, Errors: 0")
        .doesNotContain("FAILED");
    assertThat(project.base.resolve("src/__snapshots__/snap.test.js.snap")).exists();

    project.files(
        "src/disk.test.js",
        start
            + "import fs from 'node:fs'; import { a } from './main.js'; it('reads', () => expect(fs.existsSync('package.json') && a()).toBe(1)); it('is wrong', () => expect(1).toBe(2))");
    assertThat(project.test(""))
        .contains("Tests run: 3, Failures: 1, Errors: 0", "FAILED: There are test failures");
    assertThat(Folders.read(project.base.resolve("target/reports/TEST-src.disk.test.xml")))
        .contains("<testcase name=\"is wrong\"", "<failure message=\"expected 1 to be 2");
    assertThat(project.test("disk#read*"))
        .contains("Tests run: 1, Failures: 0, Errors: 0, Skipped: 0")
        .doesNotContain("FAILED");

    project.files(
        "src/disk.test.js",
        start + "import { a } from './main.js'; it('calls', () => expect(a()).toBe(1))",
        "vite.config.mjs",
        "export default { test: { coverage: { enabled: true, thresholds: { functions: 100 } } } }");
    assertThat(project.test(""))
        .contains(
            "Coverage: coverage/lcov.info",
            "FAILED: package.json: the script \"test\" failed",
            "does not meet global threshold");
    project.files(
        "package.json",
        Folders.read(project.base.resolve("package.json")).replace("--watch", "run --coverage"));
    assertThat(project.test("disk")).contains("Tests run: 1, Failures: 0").doesNotContain("FAILED");
  }

  @Test
  void jestRunsOnceWithItsOwnConfig() {
    app(
        "'test': 'jest --watchAll && cypress run'",
        "'jest': '29', 'cypress': 'file:cypress'",
        "index.html",
        PAGE,
        "src/main.js",
        "",
        "cypress/package.json",
        "{\"name\": \"cypress\", \"version\": \"1.0.0\", \"bin\": \"cypress.js\"}",
        "cypress/cypress.js",
        "#!/usr/bin/env node\nprocess.exit(1)",
        "jest.config.js",
        "module.exports = { setupFiles: ['./setup.js'] }",
        "setup.js",
        "globalThis.ready = true",
        "src/a.test.js",
        "describe('setup', () => { it('has run', () => expect(ready).toBe(true)); it.skip('waits', () => {}) })",
        "src/b.test.js",
        "it('is wrong', () => expect(1).toBe(2))",
        "src/c.test.js",
        "require('./missing')");
    assertThat(project.test(""))
        .contains(
            "Tests run: 4, Failures: 1, Errors: 1, Skipped: 1", "FAILED: There are test failures");
    assertThat(project.test("a"))
        .contains("Tests run: 2, Failures: 0, Errors: 0, Skipped: 1", "Not running cypress")
        .doesNotContain("FAILED");
    project.ignoresTestFailures = true;
    assertThat(project.test("!c"))
        .contains("Failures: 1, Errors: 0", "[ERROR] There are test failures")
        .doesNotContain("FAILED:");
  }
}
