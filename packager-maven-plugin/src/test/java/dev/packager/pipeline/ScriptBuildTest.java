package dev.packager.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.model.PackagePaths;
import dev.packager.testing.Chromium;
import dev.packager.testing.Folders;
import dev.packager.testing.Processes;
import dev.packager.testing.Project;
import dev.packager.testing.Served;
import dev.packager.testing.WebServer;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A build script of the app's own, which needs no library. */
class ScriptBuildTest extends ScriptCase {
  private static final String RAN = "the script has run";

  private Project writing(String script) {
    return app("'build': '" + script + "'", "", "write.cjs", WRITE, "src/text.txt", "one");
  }

  @Test
  void itIsSkippedUntilAnythingThatItMayReadChanges() {
    Folders.write(folder, "shared/words.json", "[]");
    writing("node write.cjs")
        .files("src/a.js", "import '../../shared/words'", "node_modules/linked/index.js", "")
        .build();
    assertThat(page()).isEqualTo("one");
    List<Runnable> changes =
        List.of(
            () -> project.files("src/text.txt", "two"),
            () -> project.files(".env.production", "A=1"),
            () -> project.files("node_modules/linked/index.js", "patched"),
            () -> Folders.write(folder, "shared/words.json", "[1]"),
            () -> project.files("dist/index.html", "spoiled"),
            () -> project.environment.put("ANY_VARIABLE", "1"),
            () -> project.env.put("SUFFIX", " and \"$more\""));
    for (Runnable change : changes) {
      assertThat(project.logOfBuild())
          .contains("Nothing has changed", "Up to date")
          .doesNotContain(RAN, "Using Node.js");
      change.run();
      assertThat(project.logOfBuild()).contains("[INFO] " + RAN);
    }
    assertThat(page()).isEqualTo("two and \"$more\"");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '"',
      textBlock =
          """
      path.resolve(__dirname, '..', 'shared') # shared/a.js
      __dirname + '/../shared' # shared/a.js
      `${__dirname}/../shared` # shared/a.js
      ({ envDir: '..' }) # .env.production
      """)
  void aConfigMayNameAnInputInManyWays(String code, String input) {
    Folders.write(folder, input, "A=1");
    writing("node write.cjs").files("tool.config.js", code).build();
    assertThat(project.logOfBuild()).doesNotContain(RAN);
    Folders.write(folder, input, "A=2");
    assertThat(project.logOfBuild()).contains(RAN);
  }

  @Test
  void aPageIsNeverTakenWithoutItsScripts() {
    writing("node write.cjs dist/src && node bundle.cjs dist/assets")
        .files(
            "src/text.txt",
            "<script src=/assets/a.js></script><script src=/of-the-server.js></script>",
            "bundle.cjs",
            "const fs = require('fs'), to = process.argv[2]; fs.mkdirSync(to, { recursive: true }); fs.writeFileSync(to + '/a.js', ''); fs.writeFileSync(to + '/a.js.map', '')");
    project.served = project.base.resolve("target/classes/static");
    project.build();
    assertThat(Folders.list(project.site()))
        .contains("src/index.html", "assets/a.js", "assets/a.js.map");
    assertThat(Folders.list(project.served)).containsExactly("assets/a.js", "src/index.html");
    project.manifest(
        "'scripts': {'build': 'node write.cjs ../resources/templates && node bundle.cjs ../resources/static/assets'}");
    assertThat(project.failure())
        .contains(
            "wrote its page into ../resources/templates, which lacks ../resources/static/assets/a.js");
  }

  @Test
  void whatItWritesWhereOurPageWasStays() {
    project.served = project.base.resolve("target/classes/static");
    project.files("index.html", PAGE, "src/main.js", "").manifest("").build();
    assertThat(project.served.resolve("index.html")).exists();
    writing("node write.cjs target/classes/static").build();
    assertThat(project.served.resolve("index.html")).hasContent("one");
  }

  @Test
  void aMavenBelowTheScriptDoesNotStartItAgain() {
    writing("node write.cjs && node tell.cjs")
        .files("tell.cjs", "require('fs').writeFileSync('below.log', process.env.PACKAGER_SCRIPTS)")
        .build();
    project.environment.put("PACKAGER_SCRIPTS", Folders.read(project.base.resolve("below.log")));
    assertThat(project.failure()).contains("this Maven was started by a script of the same app");
  }

  @Test
  void thePomsModeTakesThePlaceOfTheScripts() {
    project.mode = "staging";
    app(
        "'build': 'node write.cjs && vue-cli-service build --mode production --modern'",
        "",
        "write.cjs",
        WRITE,
        "src/text.txt",
        "",
        "node_modules/.bin/vue-cli-service",
        "#!/usr/bin/env node\nconsole.log('given', process.argv.slice(2).join(' '))");
    project
        .files("bun.lock", "{}")
        .base
        .resolve("node_modules/.bin/vue-cli-service")
        .toFile()
        .setExecutable(true);
    assertThat(project.logOfBuild()).contains("given build --modern --mode=staging\n");
  }

  @Test
  void anEditWhileItRunsIsBuiltNextTime() {
    writing("node write.cjs && node edit.cjs")
        .files("edit.cjs", "require('fs').writeFileSync('src/text.txt', 'late')")
        .build();
    project.build();
    assertThat(page()).isEqualTo("late");
  }

  @Test
  void aFailureShowsTheToolsOwnErrorAndLeavesTheLastSite() {
    writing("node write.cjs").build();
    Map<String, String> site = Folders.hashes(project.site());
    project.files(
        "write.cjs",
        "require('fs').rmSync('dist', { recursive: true }); console.error('\\x1b[31msrc/a.ts:3: no such thing'); process.exit(3)");
    assertThat(project.failure())
        .contains(
            "package.json: the script \"build\" failed with status 3",
            "\n  src/a.ts:3: no such thing");
    assertThat(Folders.hashes(project.site())).isEqualTo(site);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "build",
        "dist/shop/browser",
        ".output/public",
        "target/web",
        "../resources/static"
      })
  void itsSiteIsFoundWhereverItIsWritten(String output) {
    writing("node write.cjs " + output)
        .files("public/index.html", "a template", "dist/old/index.html", "stale")
        .build();
    assertThat(page()).isEqualTo("one");
    assertThat(Folders.list(project.site())).containsExactly("index.html", "main.json");
    assertThat(project.logOfBuild()).doesNotContain(RAN);
  }

  @Test
  void bundlesBesideAHandWrittenPageAreASite() {
    writing("node bundle.cjs")
        .files(
            "public/index.html",
            "by hand",
            "bundle.cjs",
            "require('fs').writeFileSync('public/bundle.js', '')")
        .build();
    assertThat(Folders.list(project.site())).contains("bundle.js", "index.html");
  }

  @Test
  void aMissingScriptAndAMissingSiteAreErrors() {
    writing("node -v").files("dist/index.html", "stale");
    assertThat(project.failure())
        .contains("the script \"build\" wrote no index.html", "<buildOutput>");
    project.buildOutput = "empty";
    project.base.resolve("empty").toFile().mkdirs();
    assertThat(project.failure()).contains("the script \"build\" left empty empty");
    project.buildOutput = ".";
    assertThat(project.failure()).contains("contains the app's sources or Maven's build directory");
    project.buildOutput = null;
    assertThat(writing("node write.cjs a && node write.cjs b").failure())
        .contains("wrote a page into each of a, b");
    project.buildScript = "bild";
    assertThat(project.failure())
        .contains("package.json: there is no script \"bild\"", "one of: build");
  }

  @ParameterizedTest
  @CsvSource({
    "next, .next/server/app, output: \"export\"",
    "nuxt, .output/public, nuxt generate",
    "@angular/ssr, dist/a/browser, outputMode",
    "astro, dist/client, adapter"
  })
  void anAppThatNeedsAServerIsRefused(String framework, String output, String remedy) {
    project.files(
        "write.cjs",
        WRITE,
        "src/text.txt",
        "",
        PackagePaths.folder(output) + "/server/index.mjs",
        "");
    Folders.write(
        project.base,
        "own/package.json",
        "{\"name\": \"" + framework + "\", \"version\": \"1.0.0\"}");
    project.manifest(
        "'scripts': {'build': 'node write.cjs "
            + output
            + "'}, 'dependencies': {'"
            + framework
            + "': 'file:own'}");
    assertThat(project.failure()).contains("needs a Node.js server at run time", remedy);
  }

  @Test
  void aPageThatIgnoresItsBasePathIsRefused() {
    project.basePath = "/shop";
    writing("node write.cjs")
        .files("src/text.txt", "<script src=/main.js></script>", "dist/main.js", "");
    assertThat(project.failure())
        .contains("the site will be at /shop/, but its page asks for /main.js", "BASE_PATH");
  }

  @Test
  void itLeavesNoProcessBehind() {
    writing("node write.cjs && node stray.cjs")
        .files(
            "stray.cjs",
            "const c = require('child_process').spawn('sleep', ['600'], { stdio: 'inherit' }); require('fs').writeFileSync('pid.log', '' + c.pid); c.unref()")
        .build();
    Processes.assertEnds(Long.parseLong(Folders.read(project.base.resolve("pid.log"))));
  }

  @Test
  void itsServerRunsBehindOurPortAndThePomsRoutes() {
    try (WebServer api =
            new WebServer(Folders.write(folder.resolve("back"), "api/a.txt", "from Java"));
        Chromium chromium = new Chromium()) {
      project.routes.put("/api", api.url(""));
      app(
          "'build': 'node write.cjs', 'start': 'node serve.cjs'",
          "",
          "serve.cjs",
          """
          const server = require("http").createServer((_, out) => out.setHeader("Content-Type", "text/html").end(
            `<body><p>${process.pid}</p><script>fetch("/api/a.txt").then(r => r.text()).then(t => document.body.append(t))</script>`));
          server.listen(0, () => console.log("at http://localhost:" + server.address().port));
          """);
      long pid;
      try (Served served = new Served(project)) {
        com.microsoft.playwright.Page page = chromium.open(served.url());
        Chromium.assertShows(page, "body", "from Java");
        pid = Long.parseLong(page.textContent("p"));
      }
      Processes.assertEnds(pid);
    }
  }
}
