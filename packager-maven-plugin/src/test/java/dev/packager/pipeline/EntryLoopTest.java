package dev.packager.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import com.microsoft.playwright.PlaywrightException;
import dev.packager.model.Json;
import dev.packager.testing.Folders;
import dev.packager.testing.Served;
import dev.packager.testing.WebServer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** {@code serve} and {@code watch} beside a server that renders the pages. */
class EntryLoopTest extends AppCase {
  private static final String TEMPLATE = "src/main/resources/templates/page.html";
  private static final String HEAD =
      "<!doctype html><link rel=stylesheet href=/shop/css/site-0123456789abcdef0123456789abcdef.css><script type=module nonce=abc src=/shop/js/site.js></script>";

  @BeforeEach
  void renderPages() throws IOException {
    Files.delete(folder.resolve("index.html"));
    project.files(
        TEMPLATE, HEAD + "<p>One", "site.css", "p { order: 1 }", "site.js", "self.ran = 1");
    project.routes.put("/", server.url("/"));
    server
        .handlers()
        .put(
            "/shop/",
            exchange -> {
              ByteArrayOutputStream zipped = new ByteArrayOutputStream();
              try (OutputStream out = new GZIPOutputStream(zipped)) {
                out.write(Files.readAllBytes(folder.resolve(TEMPLATE)));
              }
              exchange.getResponseHeaders().set("Content-Encoding", "gzip");
              exchange
                  .getResponseHeaders()
                  .set(
                      "Content-Security-Policy",
                      "style-src 'self' 'nonce-other'; script-src 'nonce-abc'");
              WebServer.respond(exchange, 200, "text/html;charset=UTF-8", zipped.toByteArray());
            });
  }

  private static void await(Page page, String condition) {
    // The page's policy forbids the eval that waitForFunction needs.
    for (int tries = 0; tries < 400; tries++) {
      try {
        if (Boolean.TRUE.equals(page.evaluate(condition))) {
          return;
        }
      } catch (PlaywrightException reloading) {
        // The next try has the new page.
      }
      page.waitForTimeout(50);
    }
    throw new AssertionError(condition);
  }

  private static String order(int value) {
    return "getComputedStyle(document.querySelector('p')).order == " + value;
  }

  @Test
  void aSheetAppliesAtOnceAndATemplateOrAScriptReloads() {
    project
        .entries("css/site", "site.css", "js/site", "site.js")
        .files("public/logo.svg", DOT, "public/help.html", "");
    try (Served served = new Served(project)) {
      Page page = chromium.open(served.url() + "shop/");
      await(page, order(1) + " && self.ran == 1");
      assertThat(page.evaluate("fetch('/shop/').then(r => r.text())")).isEqualTo(HEAD + "<p>One");
      page.evaluate("self.isSame = true");
      project.files("site.css", "p { order: 2 }");
      await(page, order(2) + " && self.isSame && document.querySelectorAll('link').length == 1");

      project.files("site.css", "@import './nowhere.css';");
      served.await("(nowhere.css)");
      project.files("site.css", "p { order: 3 }");
      await(page, order(3) + " && self.isSame");

      project.files(TEMPLATE, HEAD + "<p>Two");
      await(page, "document.body.innerText == 'Two' && !self.isSame");
      project.files("site.css", "@import './missing.css';", TEMPLATE, HEAD + "<p>Three");
      served.await("(missing.css)");
      project.files("site.css", "p { order: 4 }");
      await(page, "document.body.innerText == 'Three'");
      project.files("site.js", "self.ran = 2");
      await(page, "self.ran == 2");
      assertThat(server.requests()).noneMatch(path -> path.contains("site"));
      assertThat(
              page.evaluate(
                  "Promise.all(['/webjars/x/css/site.css', '/uploads/logo.svg', '/help', '/logo.svg'].map(url => fetch(url).then(r => r.status))).then(String)"))
          .isEqualTo("404,404,404,200");
      assertThat(chromium.errors()).isEmpty();
    }
  }

  @Test
  void withNoRouteServeSaysWhatIsMissing() {
    project.entries("css/site", "site.css").routes.clear();
    try (Served served = new Served(project)) {
      served.url();
      assertThat(project.log.text())
          .contains("<proxy> has no route to the server that renders the pages");
    }
  }

  @Test
  void watchKeepsTheLastGoodSiteAndEndsWithWhatABuildWrites() {
    project.entries("css/site", "site.css", "js/site", "site.js").files("site.js", "import import");
    try (Served watch = Served.watching(project)) {
      project.files("site.js", "import('./lazy')", "lazy.js", "self.a = 1");
      watch.await("(succeeds again)");
      project.files("site.css", "@import './nowhere.css';");
      watch.await("(nowhere.css)");
      assertThat(project.site().resolve("css/site.css")).content().contains("order:1");
      project.files("lazy.js", "self.a = 2", "site.css", "p { order: 2 }");
      watch.await("(?s)nowhere.css.*(succeeds again)");
    }
    String watched =
        Folders.list(project.site()) + Folders.read(project.site().resolve("css/site.css"));
    project.build();
    assertThat(watched)
        .contains("order:2")
        .isEqualTo(
            Folders.list(project.site()) + Folders.read(project.site().resolve("css/site.css")));
  }

  @Test
  void theManifestThatAServerHasReadStaysTrue() throws Exception {
    project.optimize = true;
    project
        .files(
            "vite.config.js",
            "export default { build: { manifest: true, rollupOptions: { input: ['site.css', 'site.js'] } } }",
            "site.js",
            "self.ran = 1; self.load = () => import('./lazy')",
            "lazy.js",
            "self.a = 1")
        .build();
    String manifest = Folders.read(project.site().resolve(".vite/manifest.json"));
    String sheet =
        (String) Json.asMap(Json.asMap(Json.parse(manifest)).get("site.css")).get("file");
    try (Served watch = Served.watching(project)) {
      project.files("site.css", "p { order: 2 }");
      watch.await("(Wrote) assets/site");
      assertThat(project.site().resolve(sheet)).content().contains("order:2");
      assertThat(project.site().resolve(".vite/manifest.json")).hasContent(manifest);
    }
    project.files(TEMPLATE, "<link rel=stylesheet href=/" + sheet + "><p>One");
    try (Served served = new Served(project)) {
      Page page = chromium.open(served.url() + "shop/");
      page.evaluate("self.isSame = true");
      project.files("site.css", "p { order: 3 }");
      await(page, order(3) + " && self.isSame");
    }
    project.build();
    assertThat(project.site().resolve(sheet)).doesNotExist();
  }
}
