package dev.packager.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.testing.Chromium;
import dev.packager.testing.Folders;
import dev.packager.testing.Maven;
import dev.packager.testing.Repository;
import dev.packager.testing.WebServer;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An app in Vite's layout, through Maven. */
class AppIT {
  @TempDir Path folder;

  @Test
  void itIsOptimizedWithoutNodeAndItsTestsRunInTheirOwnMode() throws IOException {
    Path app = Projects.copy("app", folder);
    Folders.write(
        app,
        "src/test/web/route.js",
        "import assert from 'assert'; import { describe as shown } from '@/route'; it('has its mode', () => assert(shown().includes(' test 1.2.3')));");
    Maven maven = Maven.in(app).env("PATH", WithoutNode.path());
    assertThat(maven.succeeds("package")).contains("Tests run: 1, Failures: 0");
    Path site = app.resolve("target/packager/site");
    assertThat(Projects.readPackage(site.resolve("main.json")).source()).isEmpty();
    assertThat(Folders.list(site))
        .anyMatch(path -> path.startsWith("assets/route-"))
        .noneMatch(path -> path.startsWith("docs/"));
    try (WebServer web = new WebServer(site).fallingBack();
        Chromium chromium = new Chromium()) {
      Chromium.assertShows(
          chromium.open(web.url("/users/7")), "h1", "/ users/7 production 1.2.3 3");
    }
    assertThat(maven.succeeds("package")).contains("Nothing to compile", "Up to date");
  }

  @ParameterizedTest
  @CsvSource({
    "jar, META-INF/resources/, src/main/resources/META-INF/resources, ''",
    "war, '', src/main/webapp, ''",
    "war, '', pages, <!-- <webappDirectory>no</webappDirectory> --><webappDirectory>target/r&amp;d</webappDirectory><warSourceDirectory>pages</warSourceDirectory>"
  })
  void oneExecutionPutsItWhereAServletContainerServesIt(
      String packaging, String root, String ownFolder, String warOptions) throws IOException {
    Path app = Projects.copy("app", folder);
    String pom =
        Folders.read(app.resolve("pom.xml"))
            .replace("browser-package", packaging)
            .replace(
                "<extensions>true</extensions>",
                "<executions><execution><goals><goal>package</goal></goals></execution></executions>")
            .replace(
                "<plugins>",
                "<plugins><plugin><artifactId>maven-war-plugin</artifactId><version>3.4.0</version><configuration><failOnMissingWebXml>false</failOnMissingWebXml>"
                    + warOptions
                    + "</configuration></plugin>");
    Repository.init(app).commit("pom.xml", pom).git("checkout", "-qb", "feature/x");
    assertThat(Maven.in(app).succeeds("package")).contains("the app is not in the " + packaging);
    String ownPage = ownFolder + "/index.html";
    Folders.write(
        app,
        ownPage,
        "",
        "pom.xml",
        pom.replace("<execution>", "<execution><phase>prepare-package</phase>"));
    assertThat(Maven.in(app).succeeds("package"))
        .contains(ownPage + ": the app's page replaces this file");
    String archive =
        Folders.list(app.resolve("target")).stream()
            .filter(path -> path.endsWith("." + packaging))
            .findFirst()
            .orElseThrow();
    try (FileSystem zip = FileSystems.newFileSystem(app.resolve("target/" + archive))) {
      assertThat(Files.readString(zip.getPath(root + "index.html"))).contains("\"/assets/main-");
      assertThat(zip.getPath(root + "main.json")).doesNotExist();
    }
    assertThat(app.resolve("target/packager/site/index.html")).exists();
  }

  @Test
  void aDeepLinkIntoEachDeployedRefOpensOnPages() {
    Repository server = Repository.bare(folder.resolve("shop.git"));
    Repository work = Repository.init(Projects.copy("app", folder)).commit(".gitignore", "target/");
    work.git("remote", "add", "origin", server.folder().toString());
    Maven maven = Maven.in(work.folder());
    Repository.UNCONFIGURED.forEach(maven::env);
    assertThat(maven.succeeds("deploy", "-Dmaven.install.skip")).containsOnlyOnce("] Compiled ");
    work.git("checkout", "-qb", "feature/x");
    maven.succeeds("packager:deploy");
    server.checkOut("gh-pages", folder.resolve("pages/shop"));
    try (WebServer pages =
            new WebServer(folder.resolve("pages")).withNotFoundPage("shop/404.html");
        Chromium chromium = new Chromium()) {
      Map.of(
              "/shop/",
              "/shop/ production",
              "/shop/users/7",
              "/shop/ users/7 production",
              "/shop/feature/x/users/7?a#b",
              "/shop/feature/x/ users/7 production")
          .forEach(
              (path, shown) -> Chromium.assertShows(chromium.open(pages.url(path)), "h1", shown));
      assertThat(chromium.errors()).isEmpty();
    }
  }
}
