package dev.packager.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import dev.packager.model.PackagePaths;
import dev.packager.model.RemoteScript;
import dev.packager.store.Sha256;
import dev.packager.testing.Chromium;
import dev.packager.testing.Folders;
import dev.packager.testing.WebServer;
import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PagesTest extends BrowserCase {
  @BeforeEach
  void write() {
    project.sources("main.ts", "self.result = self.order ?? 'ran';");
  }

  @Test
  void theDefaultRefIsAtTheRootAndAnotherInItsFolder() {
    project.files("src/main/public/img/a.txt", "a", "src/main/public/.well-known/b", "b").build();
    assertThat(Folders.list(project.site()))
        .containsExactly(
            ".well-known/b", "img/a.txt", "index.html", "main.json", "manifest.appcache", "sw.js");
    project.ref = "feature/x";
    assertResultEveryWay("ran");
    project.optimize = false;
    project.build();
    assertThat(Folders.list(project.site()))
        .containsExactly(
            "feature/x.json",
            "feature/x/.well-known/b",
            "feature/x/img/a.txt",
            "feature/x/index.html",
            "feature/x/manifest.appcache",
            "feature/x/sw.js");
  }

  @Test
  void aRefMayHoldWhatAUrlMustEscape() {
    project.ref = "fix#1+é%";
    project.build();
    assertThat(result(chromium.open(server.url("/site/" + PackagePaths.toUrl(project.ref) + "/"))))
        .isEqualTo("ran");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "docs",
        "Docs/x",
        "../up",
        "/abs",
        "a//b",
        "a\\b",
        ".git",
        "index.html",
        "sw.js",
        "main.json",
        "CNAME",
        "img",
        "a/"
      })
  void aRefThatEscapesOrCollidesIsRefused(String ref) {
    project.files("src/main/public/img/a.txt", "a").ref = ref;
    assertThat(project.failure()).contains("cannot build a site for the ref", "-Dpackager.ref=");
    assertThat(project.site()).doesNotExist();
    assertThat(project.singleFile()).doesNotExist();
  }

  @Test
  void usersTextStaysText() {
    project.title = "</title><script>alert(1)</script> & é";
    project.description = "\"><!-- $1";
    Page page = open();
    assertThat(result(page)).isEqualTo("ran");
    assertThat(page.title()).isEqualTo(project.title);
    assertThat(page.getAttribute("meta[name=description]", "content"))
        .isEqualTo(project.description);
    assertThat(page.evaluate("[document.characterSet, document.compatMode].join()"))
        .isEqualTo("UTF-8,CSS1Compat");
    assertThat(page.getAttribute("meta[name=viewport]", "content")).contains("device-width");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "<!doctype html><HTML lang=de><head><meta charset=latin1><title>Mine</title><!-- </head></body> --></head><body><p id=p title='></body>'>é</p></BODY></html>",
        "<title>Mine</title><p id=p>é</p>",
        "<title>Mine</title><body><textarea></body></textarea><p id=p>é"
      })
  void aTemplateKeepsWhatItHasAndGainsWhatItLacks(String template) {
    project
        .files("src/main/public/index.html", template)
        .sources(
            "main.ts",
            "self.result = [document.title, p.innerText, document.querySelectorAll('title, meta[charset], meta[name=viewport]').length, document.compatMode].join()");
    assertResultEveryWay("Mine,é,3,CSS1Compat");
  }

  @Test
  void remoteScriptsRunInOrderAndFallBackPastErrorsAndWrongBytes() {
    String good = "self.order = 'a'";
    Folders.write(
        folder.resolve("target/packager"),
        "a.js",
        good,
        "tampered.js",
        "self.order = 'bad'",
        "b.js",
        "self.order += 'b'");
    String integrity =
        "sha256-"
            + Base64.getEncoder().encodeToString(Sha256.digest().digest(good.getBytes(UTF_8)));
    project.remoteScripts.add(
        new RemoteScript(
            List.of(server.url("/gone.js"), server.url("/tampered.js"), server.url("/a.js?x=\"&")),
            integrity));
    project.remoteScripts.add(new RemoteScript(List.of(server.url("/b.js")), ""));
    assertResultEveryWay("ab");
    assertThat(project.build().json().get("remoteDependencies"))
        .isEqualTo(List.of(server.url("/gone.js"), server.url("/b.js")));
  }

  @Test
  void theAppCacheListsThePageThePackageAndRemoteScriptsWithAHash() {
    project.ref = "v1";
    project.remoteScripts.add(new RemoteScript(List.of("//example.org/a.js"), ""));
    project.build();
    String first = Folders.read(project.site().resolve("v1/manifest.appcache"));
    assertThat(first)
        .matches(
            "CACHE MANIFEST\n# [0-9a-f]{64}\n\nCACHE:\nindex.html\n../v1.json\n//example.org/a.js\n\nNETWORK:\n\\*\n");
    assertThat(Folders.read(project.singleFile())).contains("src=\"https://example.org/a.js\"");
    project.sources("main.ts", "1").build();
    assertThat(Folders.read(project.site().resolve("v1/manifest.appcache"))).isNotEqualTo(first);
  }

  @Test
  void thePageSaysWhenThePackageDoesNotLoad() {
    server
        .handlers()
        .put(
            "/site/main.json",
            exchange -> WebServer.respond(exchange, 404, "text/html", new byte[0]));
    Chromium.assertShows(open(), "[role=alert]", "This page could not load main.json (HTTP 404)");
    server
        .handlers()
        .put(
            "/site/main.json",
            exchange -> WebServer.respond(exchange, 200, "text/html", "<html>".getBytes(UTF_8)));
    Chromium.assertShows(open(), "[role=alert]", "This page could not load main.json");
    Chromium.assertShows(
        chromium.open(project.site().resolve("index.html").toUri().toString()),
        "[role=alert]",
        "open the single-file page");
  }

  @Test
  void anOptimizedPageSaysWhenItsScriptDoesNotLoad() {
    project.optimize = true;
    project.build();
    Folders.list(project.site()).stream()
        .filter(path -> path.startsWith("assets/main"))
        .forEach(
            path ->
                server
                    .handlers()
                    .put(
                        "/site/" + path,
                        exchange -> WebServer.respond(exchange, 404, "text/html", new byte[0])));
    Chromium.assertShows(open(), "body", "This page could not load");
  }

  @Test
  void aPublicFileMayNotReplaceAGeneratedOne() {
    project.serviceWorker = true;
    assertThat(project.files("src/main/public/sw.js", "mine").failure())
        .contains("public file sw.js", "<serviceWorker>");
    project.serviceWorker = false;
    project.build();
    assertThat(project.site().resolve("sw.js")).hasContent("mine");
  }
}
