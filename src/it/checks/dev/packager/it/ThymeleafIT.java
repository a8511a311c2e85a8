package dev.packager.it;

import static dev.packager.testing.Chromium.assertShows;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import dev.packager.testing.Chromium;
import dev.packager.testing.Folders;
import dev.packager.testing.Maven;
import dev.packager.testing.RealLibraries;
import dev.packager.testing.RunningMaven;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The thymeleaf template, against the real server that it builds. */
class ThymeleafIT {
  private static final String TEMPLATE = "src/main/resources/templates/tasks.html";

  @TempDir Path folder;

  @Test
  void itRunsFromItsJarAndShowsASavedClassBothWays() throws Exception {
    Path project = Archetype.generate(folder, "tasks", "-Dtemplate=thymeleaf");
    Folders.write(project, ".mvn/maven.config", "-Dpackager.npmRegistry=" + RealLibraries.url());
    Maven maven = Maven.in(project).env("PATH", WithoutNode.path());
    assertThat(maven.succeeds("package"))
        .contains("Tests run: 1, Failures: 0")
        .doesNotContain("[WARNING]");
    assertThat(Folders.list(project.resolve("target/classes/static")))
        .containsExactly("css/site.css", "js/site.js", "third-party-licenses.txt");

    try (Chromium chromium = new Chromium()) {
      try (BootJar jar =
          BootJar.run(
              project.resolve("target/tasks-1.0.0-SNAPSHOT.jar"),
              "--server.servlet.context-path=/shop")) {
        Page page = chromium.open(jar.url() + "/shop/");
        assertThat(page.getAttribute("script", "src"))
            .matches("/shop/js/site-\\p{XDigit}{32}\\.js");
        assertHeadingHas(page, "fontSize", "30px");
        page.evaluate("self.isSamePage = true");
        page.fill("#title", "<b>Rest</b>");
        page.click("button");
        assertShows(page, "li:last-child", "<b>Rest</b>");
        page.click("#task-1");
        assertShows(page, "#left", "2 to do");
        assertThat(page.evaluate("self.isSamePage")).isEqualTo(true);
      }
      try (RunningMaven server =
          maven.start(
              "spring-boot:run",
              "-Dspring-boot.run.arguments=--server.port=0 --server.address=127.0.0.1")) {
        server.await("Started Application");
        String url =
            "http://127.0.0.1:"
                + Pattern.compile("started on port (\\d+)")
                    .matcher(server.log())
                    .results()
                    .findFirst()
                    .orElseThrow()
                    .group(1);
        assertServe(project, maven, chromium, url);
        assertWatch(project, maven, chromium, url);
      }
      assertThat(chromium.errors()).isEmpty();
    }
  }

  private static void assertServe(Path project, Maven maven, Chromium chromium, String url) {
    try (RunningMaven serve =
        maven.start("packager:serve", "-Dpackager.port=0", "-Dbackend.url=" + url)) {
      Page page = chromium.open(serve.appUrl());
      edit(project.resolve(TEMPLATE), "text-3xl", "text-[41px]");
      assertHeadingHas(page, "fontSize", "41px");
      page.fill("#title", "Half a thought");
      edit(project.resolve("src/main/frontend/site.css"), "@theme", "h1 { order: 7 }\n@theme");
      assertHeadingHas(page, "order", "7");
      assertThat(page.inputValue("#title")).isEqualTo("Half a thought");
      page.close();
    }
  }

  private static void assertWatch(Path project, Maven maven, Chromium chromium, String url) {
    try (RunningMaven watch = maven.start("packager:watch")) {
      watch.await("Press Ctrl+C");
      edit(project.resolve("src/main/frontend/site.js"), "import ", "import import ");
      watch.await("src/main/frontend/site.js:1:");
      edit(project.resolve(TEMPLATE), "text-[41px]", "text-[43px]");
      edit(project.resolve("src/main/frontend/site.js"), "import import ", "import ");
      watch.await("The build succeeds again");
      assertHeadingHas(chromium.open(url), "fontSize", "43px");
    }
  }

  private static void assertHeadingHas(Page page, String property, String value) {
    page.waitForFunction(
        "document.querySelector('h1') && getComputedStyle(document.querySelector('h1'))."
            + property
            + " == '"
            + value
            + "'");
  }

  private static void edit(Path file, String from, String to) {
    assertThat(Folders.read(file)).contains(from);
    Folders.write(file, Folders.read(file).replace(from, to).getBytes(UTF_8));
  }
}
