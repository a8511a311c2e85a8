package dev.packager.it;

import static dev.packager.testing.Chromium.assertShows;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import dev.packager.testing.Boms;
import dev.packager.testing.Chromium;
import dev.packager.testing.Folders;
import dev.packager.testing.Maven;
import dev.packager.testing.RunningMaven;
import dev.packager.testing.WebServer;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The POMs of the manual, taken from its text. One reactor builds all but the Spring Boot server.
 */
class RecipesIT {
  private static final String APP_POM = Manual.block("README.md", "<project>");
  private static final String IN_A_JAR = Manual.block("docs/java-servers.md", "<plugin>");
  private static final String PACKAGING = Manual.block("docs/goals.md", "<packaging>");
  private static final String SHOW = "document.body.innerHTML = '<h1>' + %s + '</h1>'";

  @TempDir static Path reactor;

  @BeforeAll
  static void build() throws IOException {
    app("shop", "'shop'");
    Folders.write(reactor, "shop/pom.xml", APP_POM);
    Folders.write(
        reactor.resolve("editor"),
        "pom.xml",
        Manual.block("docs/older-packages.md", "<project>"),
        "pixie.cson",
        "entryPoint: 'start'",
        "start.coffee",
        SHOW.formatted("PACKAGE.entryPoint"));

    module("charts", PACKAGING, "src/main/web/main.js", "export default 'charts'");
    module(
        "dashboard",
        PACKAGING
            + "<dependencies>"
            + Manual.block("docs/dependencies.md", "<dependency>")
            + "</dependencies>",
        "src/main/web/main.js",
        "import charts from 'charts';" + SHOW.formatted("charts"));

    app(
        "server/src/main/frontend",
        "[import.meta.env.VITE_VERSION, __DEBUG__, (await import('@/a')).a]");
    module(
        "server",
        plugins(
            IN_A_JAR
                .replace(
                    "</appDirectory>",
                    "</appDirectory>" + Manual.block("docs/migrating.md", "<define>"))
                .replace(
                    "</executions>",
                    Manual.block("docs/editors.md", "<execution>")
                        + Manual.block("docs/sbom.md", "<execution>")
                        + "</executions>")),
        "src/main/frontend/src/a.js",
        "export const a = 'aliased'");
    Folders.write(
        reactor,
        "server/src/main/frontend/src/env.d.ts",
        "/// <reference types=\"vite/client\" />");
    module(
        "standard",
        plugins(
            IN_A_JAR
                .replaceFirst("<appDirectory>.*", "")
                .replace(
                    "</configuration>",
                    Manual.block("docs/java-servers.md", "<siteDirectory>") + "</configuration>")),
        "src/main/web/main.js",
        SHOW.formatted("'standard'"));

    StringBuilder modules = new StringBuilder("<packaging>pom</packaging><modules>");
    for (String name : List.of("shop", "editor", "charts", "dashboard", "server", "standard")) {
      modules.append("<module>").append(name).append("</module>");
    }
    Folders.write(reactor, "pom.xml", pom("recipes", modules + "</modules>"));
    Maven.in(reactor)
        .env("PATH", WithoutNode.path())
        .succeeds(Manual.arguments("README.md", "mvn package\n"));
  }

  @Test
  void anExistingAppBecomesASite() {
    assertThat(Manual.block("docs/migrating.md", "<project>")).isEqualTo(APP_POM);
    assertServes(reactor.resolve("shop/target/packager/site"), "shop");
  }

  @Test
  void aDistriPackageRunsFromDisk() {
    assertOpens(reactor.resolve("editor/target/editor-1.0.0.html").toUri().toString(), "start");
  }

  @Test
  void aPackageImportsAMavenDependency() {
    Path site = reactor.resolve("dashboard/target/packager/site");
    assertThat(site.resolve("index.html")).content().contains("<title>My app</title>");
    assertServes(site, "charts");
  }

  @Test
  void aJarHasTheAppWithThePomsConstants() throws IOException {
    assertServes(unzip("server", "META-INF/resources"), "2.0.0,false,aliased");
  }

  @Test
  void theBoundGoalsGiveAnEditorItsTypesAndTheJarItsSbom() throws Exception {
    assertThat(reactor.resolve("server/src/main/frontend/node_modules/vite/client.d.ts")).exists();
    String sbom = Folders.read(reactor.resolve("server/target/packager/bom.json"));
    assertThat(Boms.valid(sbom).getMetadata().getComponent().getName()).isEqualTo("server");
    assertThat(unzip("server", "META-INF/sbom").resolve("packager.cdx.json")).hasContent(sbom);
  }

  @Test
  void aJarHasTheStandardLayoutInItsSiteDirectory() throws IOException {
    assertServes(unzip("standard", "static"), "standard");
  }

  @Test
  void aSpringBootServerRendersAPageWithItsEntryPoints(@TempDir Path server) throws IOException {
    String page = "docs/server-pages.md";
    Folders.write(
        server,
        "pom.xml",
        pom(
            "pages",
            """
            <parent><groupId>org.springframework.boot</groupId><artifactId>spring-boot-starter-parent</artifactId><version>4.2.0</version><relativePath/></parent>
            <dependencies>
              <dependency><groupId>org.springframework.boot</groupId><artifactId>spring-boot-starter-webmvc</artifactId></dependency>
              <dependency><groupId>org.springframework.boot</groupId><artifactId>spring-boot-starter-thymeleaf</artifactId></dependency>
            </dependencies>
            """
                + plugins(Manual.block(page, "<plugin>"))),
        "src/main/resources/application.properties",
        "server.port=0\nserver.address=127.0.0.1",
        "src/main/java/example/Server.java",
        """
        package example;
        @org.springframework.boot.autoconfigure.SpringBootApplication
        public class Server {
          public static void main(String[] arguments) { org.springframework.boot.SpringApplication.run(Server.class); }
        }
        """);
    for (String path :
        List.of(
            "src/main/frontend/site.css",
            "src/main/frontend/site.js",
            "src/main/resources/templates/index.html")) {
      Folders.write(server, path, Manual.block(page, path));
    }
    Maven maven = Maven.in(server).env("PATH", WithoutNode.path());
    try (RunningMaven running = maven.start(Manual.arguments(page, "mvn "));
        Chromium chromium = new Chromium()) {
      running.await("Started Server");
      String port =
          Pattern.compile("started on port (\\d+)")
              .matcher(running.log())
              .results()
              .findFirst()
              .orElseThrow()
              .group(1);
      Page tab = chromium.open("http://127.0.0.1:" + port);
      assertShows(tab, "h1", "Hello from Packager");
      assertThat(tab.evaluate("getComputedStyle(document.querySelector('h1')).color"))
          .isEqualTo("rgb(0, 128, 0)");
    }
  }

  /** An app in Vite's layout, whose heading shows the value of an expression. */
  private static void app(String folder, String expression) {
    Folders.write(
        reactor.resolve(folder),
        "package.json",
        "{\"scripts\": {\"build\": \"vite build\"}}",
        "index.html",
        "<body><script type=module src=/src/main.js></script>",
        "src/main.js",
        SHOW.formatted(expression));
  }

  private static void module(String name, String recipe, String path, String text) {
    Folders.write(reactor.resolve(name), "pom.xml", pom(name, recipe), path, text);
  }

  /** It has the group and the version of the manual's example of a dependency. */
  private static String pom(String name, String body) {
    return "<project><modelVersion>4.0.0</modelVersion><groupId>com.example</groupId><artifactId>%s</artifactId><version>2.0.0</version>%s</project>"
        .formatted(name, body);
  }

  private static String plugins(String plugin) {
    return "<build><plugins>" + plugin + "</plugins></build>";
  }

  /** Copies a folder out of a module's jar. */
  private static Path unzip(String module, String folder) throws IOException {
    Path target = reactor.resolve(module + "/target");
    try (FileSystem jar = FileSystems.newFileSystem(target.resolve(module + "-2.0.0.jar"))) {
      return Folders.copy(jar.getPath(folder), target.resolve("unzipped/" + folder));
    }
  }

  private static void assertServes(Path site, String heading) {
    try (WebServer web = new WebServer(site)) {
      assertOpens(web.url("/"), heading);
    }
  }

  private static void assertOpens(String url, String heading) {
    try (Chromium chromium = new Chromium()) {
      assertShows(chromium.open(url), "h1", heading);
      assertThat(chromium.errors()).isEmpty();
    }
  }
}
