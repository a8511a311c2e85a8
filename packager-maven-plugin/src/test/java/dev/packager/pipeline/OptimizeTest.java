package dev.packager.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import dev.packager.model.Content;
import dev.packager.testing.Folders;
import dev.packager.testing.TestArtifacts;
import dev.packager.testing.WebServer;
import java.io.IOException;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class OptimizeTest extends BrowserCase {
  @BeforeEach
  void write() {
    project.optimize = true;
    project.sources(
        "main.ts",
            "import { used } from './lib'; self.result = used; self.a = () => import('./a').then((m) => m.a); self.b = () => import('./b');",
        "lib.ts", "export const used = 'started'; export const unused = () => 'NEVER USED';",
        "a.ts", "import { deep } from './common'; export const a = 'a' + deep();",
        "b.ts", "import { deep } from './common'; export const b = deep();",
        "common.ts", "export function deep() { return ':COMMON'; }");
  }

  private List<String> scripts() {
    return Folders.list(project.site()).stream()
        .filter(path -> path.matches("assets/.*\\.js"))
        .toList();
  }

  private String script(String name) {
    return scripts().stream()
        .filter(path -> path.startsWith("assets/" + name + "-"))
        .findFirst()
        .orElseThrow();
  }

  @Test
  void theLogNamesWhatNeedsTheLoader() {
    project.optimize = true;
    project.sources("main.ts", "import './a'", "a.ts", "export {}").build();
    assertThat(project.log.text()).doesNotContain("loader");
    project
        .sources("a.ts", "import './old'", "old.js", "require('./older')", "older.js", "")
        .build();
    assertThat(project.log.text()).contains("the module loader for src/main/web/old.js and 1 more");
  }

  @Test
  void scriptsAreShakenHashedAndMappedAndThePackageIsStillPublished() {
    assertThat(result(open())).isEqualTo("started");
    assertThat(scripts()).allMatch(path -> path.matches("assets/\\w+-[0-9a-f]{10}\\.js"));
    assertThat(Folders.read(project.site().resolve(script("start"))))
        .contains("started")
        .doesNotContain("NEVER USED", "COMMON");
    assertThat(Folders.read(project.site().resolve(script("a") + ".map")))
        .contains("../src/main/web/a.ts", "export const a = 'a'")
        .doesNotContain(folder.toString(), "virtual");
    // Its first line is ours, so the map of the chunk that has no second pass begins below.
    assertThat(Folders.read(project.site().resolve(script("start") + ".map")))
        .containsPattern("\"mappings\": ?\";[^;]");
    assertThat(project.site().resolve("main.json")).exists();
    assertThat(server.requests()).doesNotContain("/site/main.json");
    assertThat(project.log.text()).containsPattern("assets/a-\\w+\\.js +\\d+ B +\\d+ B  on demand");
  }

  @Test
  void aChunkAndWhatItNeedsAreAskedForTogetherAndOnlyWhenCalled() {
    Page page = open();
    result(page);
    assertThat(server.requests())
        .filteredOn(path -> path.endsWith(".js"))
        .containsExactlyInAnyOrder(
            "/site/" + script("page"), "/site/" + script("start"), "/site/" + script("main"));
    // Neither is answered until both have been asked for, so a waterfall would never finish.
    CountDownLatch both = new CountDownLatch(2);
    for (String name : List.of("a", "shared")) {
      server
          .handlers()
          .put(
              "/site/" + script(name),
              exchange -> {
                both.countDown();
                try {
                  if (both.await(20, TimeUnit.SECONDS)) {
                    server.serveFile(exchange);
                  }
                } catch (InterruptedException e) {
                  throw new IOException(e);
                }
              });
    }
    server.requests().clear();
    assertThat(page.evaluate("Promise.all([a(), a()]).then(String)"))
        .isEqualTo("a:COMMON,a:COMMON");
    page.evaluate("b().then(() => 0)");
    assertThat(server.requests())
        .filteredOn(path -> path.endsWith(".js"))
        .containsExactlyInAnyOrder(
            "/site/" + script("a"), "/site/" + script("shared"), "/site/" + script("b"));
  }

  @Test
  void aChangeToOneChunkLeavesTheOthersAlone() {
    project.build();
    List<String> before = List.of(script("a"), script("b"), script("shared"));
    project.sources("lib.ts", "export const used = 'changed';").build();
    assertThat(scripts()).containsAll(before);
    String start = script("start");
    project.sources("common.ts", "export function deep() { return ':CHANGED'; }").build();
    assertThat(scripts())
        .contains(start, before.get(0), before.get(1))
        .doesNotContain(before.get(2));
  }

  @Test
  void aFailedChunkCanBeRetried() {
    Page page = open();
    result(page);
    server
        .handlers()
        .put(
            "/site/" + script("shared"),
            exchange -> WebServer.respond(exchange, 503, "text/html", new byte[0]));
    assertThat(page.evaluate("a().catch(String)"))
        .asString()
        .contains("Could not load", script("shared"));
    server.handlers().clear();
    assertThat(page.evaluate("a()")).isEqualTo("a:COMMON");
  }

  @Test
  void sloppyCodeThatCannotBeSplitStillRuns() {
    project.sources(
        "lib.ts",
        "export { used } from './old';",
        "old.js",
        "with ({ x: 'with' }) exports.used = x;");
    Page page = open();
    assertThat(result(page)).isEqualTo("with");
    assertThat(page.evaluate("a()")).isEqualTo("a:COMMON");
    assertThat(project.log.text())
        .contains("[WARNING] The app stays in one script", "src/main/web/old.js");
  }

  @Test
  void aMissingExportIsAnErrorAtItsPlace() {
    assertThat(project.sources("main.ts", "\nimport { nope } from './lib'; nope();").failure())
        .contains("src/main/web/main.ts:2:10: No matching export");
  }

  @Test
  void withoutSourceTheMapsHoldNone() {
    project.includeSource = false;
    project
        .sources(
            "common.ts",
            "// SECRET\nexport function deep() { return ':COMMON'; }",
            "lib.ts",
            "export { used } from './c';",
            "c.coffee",
            "exports.used = 1 # SECRET")
        .build();
    assertThat(Folders.list(project.site()))
        .noneMatch(
            path ->
                Folders.read(project.site().resolve(path)).contains("SECRET")
                    && !path.equals("main.json"));
  }

  @Test
  void anEsModuleAppIsNoLargerThanEsbuildAloneMakesIt() throws Exception {
    StringBuilder main = new StringBuilder();
    Random random = new Random(1);
    for (int i = 0; i < 200; i++) {
      project.sources(
          "m" + i + ".ts",
          "export function f(x: string) { return x + '"
              + Long.toHexString(random.nextLong()).repeat(2)
              + Long.toHexString(random.nextLong())
              + "'; }");
      main.append(
          "import { f as f"
              + i
              + " } from './m"
              + i
              + "'; console.log(f"
              + i
              + "(location.hash));\n");
    }
    project.serviceWorker = true;
    project.sources("main.ts", main.toString()).build();
    String binary =
        Folders.list(TestArtifacts.CACHE).stream()
            .filter(path -> path.matches(".*/esbuild(.exe)?"))
            .findFirst()
            .orElseThrow();
    Process esbuild =
        new ProcessBuilder(
                TestArtifacts.CACHE.resolve(binary).toString(),
                folder.resolve("src/main/web/main.ts").toString(),
                "--bundle",
                "--minify")
            .start();
    int theirs = SizeTable.gzipped(esbuild.getInputStream().readAllBytes());
    int ours =
        scripts().stream()
            .mapToInt(path -> SizeTable.gzipped(Content.of(project.site().resolve(path)).bytes()))
            .sum();
    assertThat(ours).isBetween(theirs / 2, (int) (theirs * 1.05));
  }
}
