package dev.packager.it;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import com.microsoft.playwright.assertions.PlaywrightAssertions;
import dev.packager.testing.Chromium;
import dev.packager.testing.Folders;
import dev.packager.testing.Maven;
import dev.packager.testing.WebServer;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An app in CoffeeScript, Civet, Stylus and both template spellings, built with no Node.js. */
class TemplatesIT {
  @TempDir static Path temp;
  private static String pathWithoutNode;
  private static Path built;

  @BeforeAll
  static void build() throws IOException {
    pathWithoutNode = WithoutNode.path();
    built = Projects.copy("templates", temp.resolve("v8"));
    maven(built).succeeds("package", "-Dpackager.engine=v8");
  }

  private static Maven maven(Path project) {
    return Maven.in(project).env("PATH", pathWithoutNode);
  }

  @Test
  void typingUpdatesThePage() {
    try (Chromium chromium = new Chromium();
        WebServer server = new WebServer(built.resolve("target/packager/site"))) {
      Page page = chromium.open(server.url(""));
      PlaywrightAssertions.assertThat(page.locator("button")).isDisabled();
      page.locator("input").pressSequentially("Zoë");
      Chromium.assertShows(page, "h1", "Hello, ZOË!");
      PlaywrightAssertions.assertThat(page.locator("li")).hasCSS("color", "rgb(6, 69, 173)");
      page.keyboard().type(" <b>");
      page.click("button");
      assertThat(page.locator("li").allTextContents()).containsExactly("Zoë", "Zoë <b>");
      assertThat(page.inputValue("input")).isEmpty();
      assertThat(chromium.errors()).isEmpty();
    }
  }

  @Test
  void graalGivesTheSameBytes() {
    Path project = Projects.copy("templates", temp.resolve("graal"));
    Path cache = temp.resolve("graal/cache");
    maven(project)
        .succeeds("package", "-Dpackager.engine=graal", "-Dpackager.cacheDirectory=" + cache);
    assertThat(Folders.list(cache)).noneMatch(file -> file.contains("javet"));
    assertThat(Folders.hashes(project.resolve("target/packager/site")))
        .isNotEmpty()
        .isEqualTo(Folders.hashes(built.resolve("target/packager/site")));
  }

  @Test
  void errorsInEveryLanguageComeTogetherAtTheirPlaces() {
    Path project = Projects.copy("templates", temp.resolve("broken"));
    Folders.write(
        project.resolve("src/main/web"),
        "a.coffee.md",
        "Prose\n\n    a = )\n",
        "b.jadelet",
        "p\n  b= require \"./missing\"\n",
        "c.haml",
        "%p\n  %b(title=*x)\n",
        "d.styl",
        "a\n  top 0\n@import 'missing'\n",
        "e.cson",
        "a: run()\n",
        "f.civet",
        "a := 1\nb := )\n",
        "g.ts.md",
        "Prose\n\n```ts\nlet a = ;\n```\n");
    assertThat(maven(project).fails("compile"))
        .contains(
            "src/main/web/a.coffee.md:3:9: ",
            "src/main/web/b.jadelet:2:14: ",
            "src/main/web/c.haml:2:12: ",
            "src/main/web/d.styl:3:9: ",
            "src/main/web/e.cson:1:4: ",
            "src/main/web/f.civet:2:6: ",
            "src/main/web/g.ts.md:4:9: ");
  }
}
