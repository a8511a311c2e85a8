package dev.packager.site.docs;

import static dev.packager.site.docs.DocsTest.readme;
import static dev.packager.site.docs.DocsTest.source;
import static dev.packager.testing.Chromium.assertShows;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.ColorScheme;
import dev.packager.model.Json;
import dev.packager.model.RemoteScript;
import dev.packager.model.SourceFile;
import dev.packager.testing.Chromium;
import dev.packager.testing.Folders;
import dev.packager.testing.WebServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DocsInBrowserTest {
  @TempDir Path folder;
  private final Chromium chromium = new Chromium();
  private WebServer server;

  @BeforeEach
  void start() {
    server = new WebServer(folder);
    String main = "exports.twice = n => n * factor; document.body.style.color = 'red'";
    Folders.write(
        folder,
        "app/main.json",
        Json.text(Json.object("distribution", Json.object("lib/a", Json.object("content", main)))),
        "app/factor.js",
        "var factor = 2");
  }

  @AfterEach
  void stop() {
    chromium.close();
    server.close();
  }

  private Page open(String title, SourceFile... files) {
    List<RemoteScript> scripts = List.of(new RemoteScript(List.of("gone.js", "factor.js"), ""));
    Docs.render(title, List.of(files), "../main.json", scripts)
        .forEach(
            (path, content) -> Folders.write(folder.resolve("app/docs/" + path), content.bytes()));
    return chromium.open(server.url("/app/docs/"));
  }

  private static String demo(String code) {
    return "```js demo\n" + code + "\n```\n";
  }

  @Test
  void demosRunAgainstThePackageEachOnItsOwn() {
    String demos =
        demo("const { twice } = require('./a');\n({ answer: [twice(21)] })")
            + demo("missing()")
            + demo("console.log('got', await Promise.resolve(new Set(['</script>'])))")
            + demo("Object.assign(document.createElement('button'), { textContent: 'Go' })");
    Page page = open("App", readme("[Next](src/main/web/lib/use.md)"), source("lib/use.md", demos));
    page.click("text=Next");

    assertShows(page, ".demo:nth-of-type(1) output", "{ answer: [42] }");
    assertShows(page, ".demo:nth-of-type(2) output", "ReferenceError: missing is not defined");
    assertShows(page, ".demo:nth-of-type(3) output", "got Set [\"</script>\"]");
    page.frameLocator("iframe.filled").locator("text=Go").click();
    assertThat(page.evaluate("document.body.style.color")).isEqualTo("");
    assertThat(server.requests()).containsOnlyOnce("/app/main.json");
    assertThat(chromium.errors()).isEmpty();
  }

  @Test
  void aDemoSaysWhyItCannotLoadThePackage() throws IOException {
    Files.delete(folder.resolve("app/main.json"));
    Page page = open("App", readme(demo("1")));
    assertShows(page, "output", "main.json: HTTP 404");
    page.navigate(folder.resolve("app/docs/index.html").toUri().toString());
    assertShows(page, "output", "mvn packager:serve");
  }

  @Test
  void rawHtmlInATitleOrACommentStaysText() {
    String title = "</title><script>alert(1)</script>";
    Page page =
        open(
            title,
            source("README.js.md", "<textarea>\n\n</textarea><!--\n\nText\n\n    // </pre><b>\n"));
    assertThat(page.title()).isEqualTo(title);
    assertShows(page, "main", "<textarea> </textarea><!-- Text // </pre><b>");
    assertThat(page.locator("script, textarea, b").count()).isZero();
  }

  @Test
  void fitsAPhoneFollowsDarkModeAndShowsImages() {
    String wide = "w".repeat(300);
    Page page =
        open(
            "App",
            readme(
                "![](src/main/web/a%23.svg)\n\n"
                    + wide
                    + "\n\n    "
                    + wide
                    + "\n\na|b\n-|-\n1|"
                    + wide),
            source("a#.svg", "<svg xmlns='http://www.w3.org/2000/svg' width='900' height='9'/>"));
    page.setViewportSize(360, 640);
    page.emulateMedia(new Page.EmulateMediaOptions().setColorScheme(ColorScheme.DARK));
    assertThat(page.evaluate("document.images[0].naturalWidth")).isEqualTo(900);
    assertThat(page.evaluate("document.documentElement.scrollWidth")).isEqualTo(360);
    assertThat(page.evaluate("getComputedStyle(document.body).backgroundColor"))
        .isEqualTo("rgb(20, 22, 28)");
  }
}
