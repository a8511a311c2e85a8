package dev.packager.serve;

import static dev.packager.serve.DevServerTest.site;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import com.microsoft.playwright.assertions.PlaywrightAssertions;
import dev.packager.model.Content;
import dev.packager.model.Diagnostic;
import dev.packager.testing.Chromium;
import dev.packager.testing.Folders;
import dev.packager.testing.RecordingLog;
import dev.packager.testing.WebServer;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReloadTest {
  private static final String OVERLAY = "packager-errors dialog";
  private static final List<Diagnostic> ERRORS =
      List.of(
          Diagnostic.error("cannot find \"./utlis\"", "Did you mean \"./utils\"?")
              .at(
                  "src/main/web/app.tsx",
                  "\n\nimport { pad } from \"./utlis\"; <img src=x>",
                  3,
                  21));

  private final RecordingLog log = new RecordingLog();

  private static Map<String, Content> page(String text) {
    return site(
        "index.html",
        "<!doctype html><meta http-equiv=Content-Security-Policy content=\"default-src 'self'\"><h2>"
            + text
            + "</h2>");
  }

  @Test
  void aBuildReloadsThePageAndAnErrorCoversItUntilFixed() {
    try (Chromium chromium = new Chromium();
        DevServer server = new DevServer(0, log)) {
      server.fail(ERRORS);
      Page page = chromium.open(server.url());
      Chromium.assertShows(page, OVERLAY, "app.tsx:3:21");

      server.show(() -> page("one"));
      Chromium.assertShows(page, "h2", "one");

      server.fail(ERRORS);
      Chromium.assertShows(page, OVERLAY, "<img src=x>");
      page.reload();
      Chromium.assertShows(page, OVERLAY, "Did you mean");
      Chromium.assertShows(page, "h2", "one");
      page.screenshot(
          new Page.ScreenshotOptions().setPath(Path.of("target/screenshots/overlay.png")));

      server.show(() -> page("two"));
      Chromium.assertShows(page, "h2", "two");
      PlaywrightAssertions.assertThat(page.locator(OVERLAY)).hasCount(0);

      page.navigate(server.url() + "Index.html");
      page.screenshot(
          new Page.ScreenshotOptions().setPath(Path.of("target/screenshots/not-found.png")));
      server.show(() -> site("Index.html", "<h2>new</h2>"));
      Chromium.assertShows(page, "h2", "new");
      assertThat(chromium.errors()).isEmpty();
    }
  }

  @Test
  void aWorkerLeftByAnEarlierSiteOnThePortIsRemovedAndARestartReloads(@TempDir Path folder) {
    Folders.write(
        folder,
        "index.html",
        "<script>navigator.serviceWorker.register('sw.js')</script>",
        "sw.js",
        "onfetch = e => e.respondWith(new Response('<h2>stale</h2>', {headers: {'Content-Type': 'text/html'}}))");
    try (Chromium chromium = new Chromium()) {
      Page page;
      int port;
      try (WebServer earlier = new WebServer(folder)) {
        port = URI.create(earlier.url("/")).getPort();
        page = chromium.open(earlier.url("/"));
        page.evaluate("navigator.serviceWorker.ready.then(() => 0)");
      }
      try (DevServer server = new DevServer(port, log)) {
        server.show(() -> page("fresh"));
        page.reload();
        Chromium.assertShows(page, "h2", "fresh");
        assertThat(
                page.evaluate("navigator.serviceWorker.getRegistrations().then(all => all.length)"))
            .isEqualTo(0);
      }
      try (DevServer server = new DevServer(port, log)) {
        server.show(() -> page("restarted"));
        Chromium.assertShows(page, "h2", "restarted");
      }
    }
  }
}
