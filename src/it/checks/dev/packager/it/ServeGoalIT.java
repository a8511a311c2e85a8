package dev.packager.it;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import com.microsoft.playwright.assertions.PlaywrightAssertions;
import dev.packager.model.Content;
import dev.packager.model.Json;
import dev.packager.store.AtomicFiles;
import dev.packager.testing.Chromium;
import dev.packager.testing.Folders;
import dev.packager.testing.Maven;
import dev.packager.testing.RunningMaven;
import dev.packager.testing.WebServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ServeGoalIT {
  private static final String OVERLAY = "packager-errors dialog";

  @TempDir Path temp;

  private static String library(String word) {
    Object main = Json.object("content", "module.exports = " + Json.quote(word));
    return Json.text(Json.object("entryPoint", "main", "distribution", Json.object("main", main)));
  }

  @Test
  void followsEditsErrorsRenamesAndThePom() throws IOException {
    Path project = Projects.copy("daily-loop", temp);
    Path web = project.resolve("src/main/web");
    String pom = Folders.read(project.resolve("pom.xml"));
    try (RunningMaven serve =
            Maven.in(project)
                .start(
                    "packager:serve",
                    "-Dpackager.port=0",
                    "-Dpackager.ref=feature/x",
                    "-Dpackager.optimize");
        Chromium chromium = new Chromium()) {
      String url = serve.appUrl();
      chromium
          .context()
          .addInitScript("navigator.serviceWorker.register = () => { throw Error('a worker'); }");
      Chromium.assertShows(chromium.open(url + "test.html"), "#mocha-stats .passes", "3");
      Chromium.assertShows(chromium.open(url + "docs"), "body", "It adds tax.");
      assertThat(chromium.context().request().get(url + "feature/x.json").status()).isEqualTo(200);
      Folders.write(project, "guide.md", "# The first guide", "README.md", "[Guide](guide.md)");
      Page page = chromium.open(url + "docs/guide.html");
      Chromium.assertShows(page, "body", "The first guide");
      Folders.write(project, "guide.md", "# The second guide");
      Chromium.assertShows(page, "body", "The second guide");

      // A build that is still to come would interrupt a navigation of these.
      chromium.context().pages().forEach(Page::close);
      page = chromium.open(url);
      Chromium.assertShows(page, "body", "108 in development");

      AtomicFiles.write(
          web.resolve("main.ts"),
          Content.of("import word from './word';\ndocument.body.append(word);"));
      Chromium.assertShows(page, OVERLAY, "src/main/web/main.ts:1:");
      serve.await("[ERROR] src/main/web/main.ts:1:");
      Folders.write(web, "word.ts", "export default 'created'");
      Chromium.assertShows(page, "body", "created");
      PlaywrightAssertions.assertThat(page.locator(OVERLAY)).hasCount(0);

      Files.move(web.resolve("word.ts"), web.resolve("other.ts"));
      Chromium.assertShows(page, OVERLAY, "./word");
      Folders.write(project, "pom.xml", pom.replace("</packages>", ""));
      Chromium.assertShows(page, OVERLAY, "pom.xml");

      Folders.write(temp, "lib/lib.json", library("depended on"));
      Folders.write(web, "main.ts", "document.body.append(require('lib'));");
      Folders.write(
          project,
          "pom.xml",
          pom.replace("<packages>", "<packages><lib>file:../lib/lib.json</lib>"));
      Chromium.assertShows(page, "body", "depended on");
      Folders.write(temp, "lib/lib.json", library("rebuilt next door"));
      Chromium.assertShows(page, "body", "rebuilt next door");

      Folders.write(
          project,
          "src/main/public/index.html",
          "<!doctype html><title>Shop</title><body><h1>A template</h1></body>");
      Chromium.assertShows(page, "body", "A template");
      assertThat(chromium.errors()).isEmpty();
      assertThat(serve.log()).contains("(1 changed)");
      assertThat(project.resolve("target/packager/site")).doesNotExist();
    }
  }

  @Test
  void startsOnABrokenFlatProjectAndFollowsItsManifest() {
    Path project =
        Folders.write(
            temp.resolve("flat"),
            "pixie.cson",
            "dependencies: {",
            "main.coffee",
            "document.body.append require 'lib'");
    Folders.write(project, "pom.xml", Folders.read(Path.of("projects/daily-loop/pom.xml")));
    try (WebServer packages =
            new WebServer(
                Folders.write(
                    temp.resolve("packages"),
                    "1.json",
                    library("first"),
                    "2.json",
                    library("second")));
        RunningMaven serve =
            Maven.in(project)
                .start(
                    "packager:serve",
                    "-Dpackager.port=0",
                    "-Dpackager.cacheDirectory=" + temp.resolve("cache"));
        Chromium chromium = new Chromium()) {
      Page page = chromium.open(serve.appUrl());
      Chromium.assertShows(page, OVERLAY, "pixie.cson");

      Folders.write(
          project, "pixie.cson", "dependencies: lib: " + Json.quote(packages.url("/1.json")));
      Chromium.assertShows(page, "body", "first");
      Folders.write(
          project, "pixie.cson", "dependencies: lib: " + Json.quote(packages.url("/2.json")));
      Chromium.assertShows(page, "body", "second");
    }
  }
}
