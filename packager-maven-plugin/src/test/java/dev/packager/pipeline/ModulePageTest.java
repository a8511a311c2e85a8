package dev.packager.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import dev.packager.model.BrowserPackage;
import dev.packager.testing.Folders;
import dev.packager.testing.Project;
import dev.packager.testing.WebServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * An optimized app's page, which is made of ES modules, and the package that is made of its chunks.
 */
class ModulePageTest extends AppCase {
  private static final String TWO_PAGES =
      "export default { build: { rollupOptions: { input: ['index.html', 'admin/index.html'] } } }";

  @BeforeEach
  void optimize() {
    project.optimize = true;
  }

  private List<String> assets() {
    return Folders.list(project.site()).stream()
        .filter(path -> path.startsWith("assets/") && !path.endsWith(".map"))
        .toList();
  }

  private List<String> with(String text) {
    return assets().stream()
        .filter(path -> Folders.read(project.site().resolve(path)).contains(text))
        .toList();
  }

  private void twoPages() {
    project
        .manifest("'dependencies': {'lib': '1'}")
        .library("lib", "'type': 'module'", "index.js", "export const word = ['THE LIBRARY']");
    app(
        "import { word } from 'lib'; import './a.css'; self.result = [word, styled('a', 'order'), import('./late').then((m) => m.default)]",
        "vite.config.js",
        TWO_PAGES,
        "admin/index.html",
        "<script type=module src=./admin.ts></script>",
        "admin/admin.ts",
        "import { word } from 'lib'; self.result = [word, styled('a', 'order')]",
        "src/a.css",
        ".a { order: 1 }",
        "src/late.css",
        ".late { order: 2 }",
        "src/late.ts",
        "import './late.css'; export default styled('late', 'order')");
  }

  @Test
  void pagesShareALibraryAndRunUnderAStrictPolicy() {
    twoPages();
    server.headers().put("Content-Security-Policy", "default-src 'self'");
    assertThat(built(true, "")).isEqualTo("THE LIBRARY,1,2");
    assertThat(built(true, "admin/")).isEqualTo("THE LIBRARY,0");
    assertThat(with("THE LIBRARY")).hasSize(1);
    assertThat(with(".late{")).singleElement().asString().matches("assets/late-\\w{10}\\.css");
    assertThat(Folders.read(project.site().resolve("index.html")))
        .contains(
            "<link rel=\"modulepreload\" href=\"/" + with("THE LIBRARY").get(0),
            "<script type=\"module\" src=\"/assets/main-")
        .doesNotContain("late-");
    assertThat(Folders.list(project.site()))
        .filteredOn(path -> path.matches(".*-[0-9a-f]{10}\\..*"))
        .allMatch(path -> path.startsWith("assets/"));
  }

  @Test
  void whatPagesShareRunsAfterEachPagesSetUp() {
    twoPages();
    app(
        "import './setup'; import { seen } from './shared'; self.result = seen",
        "src/setup.ts",
        "self.config = { word: 'first' }; export {}",
        "src/shared.ts",
        "export const seen = self.config.word",
        "admin/admin.ts",
        "import './setup'; import { seen } from '../src/shared'; self.result = seen",
        "admin/setup.ts",
        "self.config = { word: 'second' }");
    assertThat(built(true, "")).isEqualTo("first");
    assertThat(built(true, "admin/")).isEqualTo("second");
  }

  @Test
  void aWorkerStartsAnotherFromDisk() {
    app(
            "self.result = reply(new Worker(new URL('./outer.ts', import.meta.url)))",
            "src/inner.ts",
            "postMessage('inner é')",
            "src/outer.ts",
            "new Worker(new URL('./inner.ts', import.meta.url)).onmessage = (event) => postMessage(event.data)")
        .build();
    assertThat(result(chromium.open(project.singleFile().toUri().toString()))).isEqualTo("inner é");
  }

  @Test
  void esbuildIsCalledOnceForTheScriptsAndOnceForTheSheetsAndForEachWorker() {
    twoPages();
    project.build();
    project.files(
        "src/late.ts", "import './late.css'; import { word } from 'lib'; export default word");
    assertThat(calls(project.logOfBuild()))
        .containsExactly("index.html admin/index.html", "(packager)/sheets/0 (packager)/sheets/1");

    app("self.result = new Worker(new URL('./late.ts', import.meta.url))");
    String log = project.logOfBuild();
    assertThat(calls(log)).containsExactly("(packager)/worker.js", "index.html admin/index.html");
    assertThat(log)
        .contains(
            "Step read the config: ", "Step bundle: ", "Step link: ", "Step write the outputs: ")
        .doesNotContain("Step compile");
    assertThat(calls(project.logOfBuild())).isEmpty();
  }

  private static List<String> calls(String log) {
    return Pattern.compile("Step esbuild (.*): \\d+ ms")
        .matcher(log)
        .results()
        .map(call -> call.group(1))
        .toList();
  }

  @Test
  void anEditLeavesTheOtherChunksAlone() {
    twoPages();
    project.build();
    List<String> before = assets();
    project.files("src/late.ts", "import './late.css'; export default 'edited'").build();
    assertThat(assets())
        .filteredOn(path -> !before.contains(path))
        .map(path -> path.replaceFirst("-.*", ""))
        .containsExactly("assets/late", "assets/page");
  }

  @ParameterizedTest
  @ValueSource(strings = {"LATE", "SHARED", ".late{"})
  void aFailedImportFiresVitesEventAndCanBeCalledAgain(String gone) throws IOException {
    app(
        """
        self.events = []; addEventListener("vite:preloadError", (event) => events.push(event.payload));
        self.load = () => import("./late").then((m) => m.default + styled("late", "order"), (error) => [error.name, error.message, events[0] == error].join());
        self.other = () => import("./other"); self.result = 1;
        """,
        "src/late.ts",
        "import './late.css'; import { shared } from './shared'; export default 'LATE' + shared",
        "src/other.ts",
        "export * from './shared'",
        "src/shared.ts",
        "export const shared = ['SHARED']",
        "src/late.css",
        ".late { order: 2 }");
    project.build();
    Path file = project.site().resolve(with(gone).get(0));
    try (WebServer strict = new WebServer(project.site())) {
      Page page = chromium.open(strict.url("/"));
      Path away = Files.move(file, folder.resolve("away"));
      assertThat((String) page.evaluate("load()"))
          .startsWith(
              gone.startsWith(".")
                  ? "Error,Unable to preload CSS for "
                  : "TypeError,Failed to fetch dynamically imported module: ")
          .endsWith(file.getFileName() + ",true");
      Files.move(away, file);
      assertThat(page.evaluate("load()")).isEqualTo("LATESHARED2");
      // Firefox never asks again for a module that has failed.
      assertThat(
              page.evaluate(
                  "name => performance.getEntriesByType('resource').some((entry) => entry.name.endsWith(name + '?1'))",
                  file.getFileName().toString()))
          .isEqualTo(true);
    }
  }

  @Test
  void thePackageRunsFromDiskAndFromADependent(@TempDir Path other) {
    app(
        """
        import "./a.css"; import big from "./big.svg";
        const events = []; document.addEventListener("DOMContentLoaded", () => events.push("ready"));
        addEventListener("load", () => self.result = [events, styled("a", "order"), backdrop("a"), width(big), import("./late").then((m) => m.default),
          reply(new Worker(new URL("./work.ts", import.meta.url)))]);
        """,
        "src/a.css",
        ".a { order: 1; background: url(./big.svg) }",
        "src/big.svg",
        BANNER,
        "src/late.css",
        ".late { order: 2 }",
        "src/late.ts",
        "import './late.css'; export default styled('late', 'order') + '</script>é'",
        "src/work.ts",
        "import big from './big.svg'; fetch(big).then((reply) => postMessage(reply.ok))");
    String expected = "ready,1,9,9,2</script>é,true";
    BrowserPackage pkg = project.build();
    assertThat(pkg.distribution())
        .containsOnlyKeys(
            "_pages/index",
            "_site/assets",
            "node_modules/packager/chunks",
            "node_modules/packager/page");
    assertThat(result(chromium.open(project.singleFile().toUri().toString()))).isEqualTo(expected);

    Project dependent =
        new Project(other).sources("main.js", "require('app')").dependsOn("app", pkg.json(), false);
    try (WebServer site = new WebServer(dependent.site())) {
      for (boolean optimize : List.of(false, true)) {
        dependent.optimize = optimize;
        dependent.build();
        assertThat(result(chromium.open(site.url("/")))).isEqualTo(expected);
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "self.result = PACKAGE.version| 1.0.0| src/main.ts reads PACKAGE",
        "import './a'; self.result = require(self.name + '/src/a').a| 1| src/main.ts calls require with a computed name",
        "import old from 'old'; self.result = old| 8| node_modules/old/index.js: "
      })
  void whatCannotBeAnEsModuleStillRunsAsPlainScripts(String main, String expected, String reason) {
    project.library("old", "", "index.js", "with (Math) module.exports = pow(2, 3)");
    app(main, "src/a.ts", "export const a = 1");
    assertThat(built(true, "")).isEqualTo(expected);
    assertThat(project.log.text())
        .contains("The page is plain scripts, and not ES modules: " + reason);
  }

  @Test
  void anAppThatDependsOnAPackageMayAwait() {
    project.dependsOn(
        "old",
        Project.packageOf("main", "module.exports = (function () { return this == self })()"),
        false);
    app(
        "import old from 'old'; import { two } from './between'; self.result = [old, two]",
        "src/between.ts",
        "import { one } from './slow'; export const two = one + 1",
        "src/slow.ts",
        "export const one = await Promise.resolve(1)");
    assertEveryWay("true,2");
  }

  @Test
  void theErrorsOfAllFilesComeTogether() {
    app(
        "// not './gone'\nimport './gone'; import './a'; import './b.json'; import 'nowhere'",
        "src/a.ts",
        "let = = 1",
        "src/b.json",
        "{");
    assertThat(project.failure())
        .contains(
            "src/main.ts:2:8: cannot find \"./gone\"",
            "src/a.ts:1:",
            "src/b.json:1:",
            "cannot find \"nowhere\"")
        .doesNotContain("(packager)");
  }
}
