package dev.packager.it;

import static dev.packager.testing.Chromium.assertShows;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import dev.packager.model.Json;
import dev.packager.testing.Chromium;
import dev.packager.testing.Folders;
import dev.packager.testing.Maven;
import dev.packager.testing.RealLibraries;
import dev.packager.testing.WebServer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ArchetypeIT {
  private static final String SITE = "target/packager/site";
  private static final String PASSED = "Tests run: 2, Failures: 0, Errors: 0, Skipped: 0";

  @TempDir Path folder;

  @Test
  void theDefaultAppBuildsWithOrWithoutOptimize() {
    Path project = build("app");
    assertThat(Folders.list(project))
        .contains("src/main/web/main.ts", "tsconfig.json")
        .noneMatch(path -> path.contains(".templates") || path.endsWith(".tsx"));
    // Maven drops dotfiles by default, and Velocity takes "##" and "$" for its own.
    assertThat(Folders.read(project.resolve(".gitignore"))).contains("target/");
    assertThat(Folders.read(project.resolve(".github/workflows/build.yml"))).contains("${{");
    assertThat(Folders.read(project.resolve("README.md")))
        .startsWith("# app\n")
        .contains("\n## Commands\n")
        .doesNotContain("$");
    assertThat(countClicks(project)).noneMatch(path -> path.endsWith("/main.json"));

    Maven.in(project).succeeds("package", "-Dpackager.browser=none", "-Dpackager.optimize=false");
    assertThat(countClicks(project)).anyMatch(path -> path.endsWith("/main.json"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"react", "coffeescript"})
  void anAppTemplateBuildsAndRuns(String template) {
    Path project = build(template, "-Dtemplate=" + template);
    countClicks(project);
    assertThat(Maven.in(project).succeeds("test", "-Dpackager.browser=none")).contains(PASSED);
  }

  @Test
  void theVueTemplateBuildsWithoutNodeAndATypeErrorFailsEachWayToIt() throws IOException {
    Path project = Archetype.generate(folder, "shop", "-Dtemplate=vue");
    Folders.write(
        project,
        ".mvn/maven.config",
        "-Dpackager.npmRegistry="
            + RealLibraries.url()
            + " -Dpackager.cacheDirectory="
            + folder.resolve("cache"));
    Maven maven = Maven.in(project).env("PATH", WithoutNode.path());
    maven.succeeds("packager:go-offline");
    assertThat(maven.succeeds("-o", "package", "-Dpackager.frozen"))
        .contains(PASSED, "Checked the types of 3 files");
    countClicks(project);

    Folders.write(project, "src/main/web/wrong.ts", "export const n: number = 'x';");
    for (String goal : List.of("compile", "package", "packager:check", "packager:package")) {
      assertThat(maven.fails(goal, "-DskipTests"))
          .contains("src/main/web/wrong.ts:1:14: Type 'string'");
    }
    maven.succeeds("compile", "-Dpackager.typeCheck=false");
  }

  @Test
  void theLibraryLeadsToItsLiveExample() {
    Path project = build("slugs", "-Dtemplate=library");
    try (WebServer server = new WebServer(project);
        Chromium chromium = new Chromium()) {
      assertShows(chromium.open(singleFile(project)), "h1", "A browser library");
      Page page = chromium.open(server.url("/" + SITE + "/"));
      page.click("text=Read the docs");
      assertShows(page, ".demo output", "whats-new-in-version-2");
      page.click("main >> text=main.ts");
      assertShows(page, "pre", "export function slugify");
      assertThat(chromium.errors()).isEmpty();
    }

    Folders.write(
        project, "README.md", "[](src/main/web/main.ts) ![](shot.svg)", "shot.svg", "<svg/>");
    Maven.in(project)
        .succeeds("package", "-Dpackager.browser=none", "-Dpackager.includeSource=false");
    assertThat(Folders.list(project.resolve(SITE + "/docs")))
        .containsExactly("docs.css", "index.html", "shot.svg");
  }

  @Test
  void anUnknownTemplateNamesTheChoicesAndLeavesNothing() {
    String parent =
        """
        <project>
          <modelVersion>4.0.0</modelVersion>
          <groupId>com.example</groupId>
          <artifactId>parent</artifactId>
          <version>1</version>
          <packaging>pom</packaging>
        </project>
        """;
    Folders.write(folder, "pom.xml", parent, "app/README.md", "Mine");
    assertThat(Maven.in(folder).fails(Archetype.arguments("app", "-Dtemplate=elm")))
        .contains(
            "no template \"elm\"",
            "typescript, react, vue, coffeescript, library, spring-boot, thymeleaf");
    assertThat(Folders.list(folder)).containsExactly("app/README.md", "pom.xml");
    assertThat(Folders.read(folder.resolve("pom.xml"))).doesNotContain("<module>");
  }

  private Path build(String name, String... options) {
    Path project = Archetype.generate(folder, name, options);
    assertThat(Maven.in(project).succeeds("package"))
        .contains(PASSED)
        .doesNotContainPattern("\\[WARNING] src/");
    return project;
  }

  private static String singleFile(Path project) {
    return project
        .resolve("target/" + project.getFileName() + "-1.0.0-SNAPSHOT.html")
        .toUri()
        .toString();
  }

  /** Uses the app under a sub-path and from disk, and returns what the page itself requested. */
  private static List<String> countClicks(Path project) {
    List<String> requests = new ArrayList<>();
    try (WebServer server = new WebServer(project);
        Chromium chromium = new Chromium()) {
      for (String url : List.of(server.url("/" + SITE + "/"), singleFile(project))) {
        Page page = chromium.open(url);
        assertShows(page, "h1", project.getFileName().toString());
        page.dblclick("text=Click me");
        assertShows(page, "button", "Clicked 2 times");
        assertThat(page.evaluate("getComputedStyle(document.body).display")).isEqualTo("grid");
        page.waitForFunction("document.images[0].naturalWidth > 0");
        Object names = page.evaluate("performance.getEntriesByType('resource').map(r => r.name)");
        Json.asList(names).forEach(name -> requests.add(name.toString()));
      }
      assertThat(chromium.errors()).isEmpty();
    }
    return requests;
  }
}
