package dev.packager.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.testing.Chromium;
import dev.packager.testing.Folders;
import dev.packager.testing.Maven;
import dev.packager.testing.Processes;
import dev.packager.testing.RealLibraries;
import dev.packager.testing.Repository;
import dev.packager.testing.RunningMaven;
import dev.packager.testing.TestMirror;
import dev.packager.testing.WebServer;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An app that its own tools build, through Maven, on a machine with no Node.js. */
class OwnToolsIT {
  @TempDir static Path shared;
  private static TestMirror mirror;
  private static String path;

  @TempDir Path folder;
  private Path app;

  @BeforeAll
  static void startMirror() throws IOException {
    mirror = new TestMirror(shared.resolve("mirror")).withRealNode();
    path = WithoutNode.path();
  }

  @AfterAll
  static void stopMirror() {
    mirror.close();
  }

  @BeforeEach
  void copy() {
    app = Folders.write(Projects.copy("own-tools", folder), ".nvmrc", TestMirror.VERSION);
  }

  /** Spares the install and the run of webpack, where the test is not about them. */
  private void withoutLibraries() {
    Folders.write(
        app,
        "package.json",
        "{\"scripts\": {\"build\": \"node write.js\", \"wait\": \"node wait.js\"}}",
        "write.js",
        """
        const fs = require("fs"), out = process.env.OUTPUT;
        fs.mkdirSync(out, { recursive: true });
        fs.writeFileSync(out + "/index.html", "<script src=main.js></script>");
        fs.writeFileSync(out + "/main.js", "");
        """);
  }

  private Maven maven(Path in) {
    Maven maven =
        Maven.in(in)
            .env("PATH", path)
            .env("npm_config_cache", shared.resolve("npm").toString())
            .jvm(
                "-Dpackager.nodeMirror="
                    + mirror.url()
                    + " -Dpackager.npmRegistry="
                    + RealLibraries.url()
                    + " -Dpackager.cacheDirectory="
                    + shared.resolve("cache"));
    Repository.UNCONFIGURED.forEach(maven::env);
    return maven;
  }

  @Test
  void itBuildsOfflineOnceItIsPreparedAndADependentIsToldWhatItIs() {
    Maven maven = maven(app);
    assertThat(maven.succeeds("packager:go-offline"))
        .contains("Using Node.js " + TestMirror.VERSION + ", with npm");
    assertThat(maven.succeeds("-o", "package", "-DskipTests"))
        .contains(
            "Build: on Node.js, because this is an app for webpack",
            "compiled successfully",
            "Tests are skipped");
    assertThat(mirror.downloads()).hasSize(1);
    assertThat(
            maven.succeeds(
                "packager:run",
                "-Dpackager.script=format",
                "-Dpackager.arguments=--log-level 'log'"))
        .contains("All matched files use Prettier");
    assertThat(maven.fails("packager:run", "-Dpackager.script=lint"))
        .contains("there is no script \"lint\"", "one of: build, format, wait");

    Path user =
        Folders.write(
            folder.resolve("user"),
            "src/main/web/main.js",
            "require('shop')",
            "pom.xml",
            Folders.read(app.resolve("pom.xml"))
                .replace(
                    "</extensions>",
                    "</extensions><configuration><packages><shop>file:../own-tools/target/packager/site/main.json</shop></packages></configuration>"));
    assertThat(maven(user).fails("package")).contains("it was built by the app's own tools");
  }

  @ParameterizedTest
  @CsvSource({
    "jar, dist, META-INF/resources/",
    "war, dist, ''",
    "jar, src/main/resources/public, public/"
  })
  void itsSiteGoesIntoTheArchive(String packaging, String output, String root) throws IOException {
    withoutLibraries();
    Folders.write(
        app,
        "pom.xml",
        Folders.read(app.resolve("pom.xml"))
            .replace("browser-package", packaging)
            .replace(
                "<extensions>true</extensions>",
                "<configuration><env><OUTPUT>"
                    + output
                    + "</OUTPUT></env></configuration><executions><execution><phase>prepare-package</phase><goals><goal>package</goal></goals></execution></executions>")
            .replace(
                "<plugins>",
                "<resources><resource><directory>.</directory><includes><include>LICENSE</include></includes></resource><resource><directory>src/main/resources</directory></resource></resources>"
                    + "<plugins><plugin><artifactId>maven-war-plugin</artifactId><version>3.4.0</version><configuration><failOnMissingWebXml>false</failOnMissingWebXml></configuration></plugin>"));
    assertThat(maven(app).succeeds("package")).doesNotContain("replaces this file");
    try (FileSystem zip =
        FileSystems.newFileSystem(app.resolve("target/shop-1.0.0." + packaging))) {
      assertThat(Files.readString(zip.getPath(root + "index.html"))).contains("main.js");
      assertThat(zip.getPath(root + "main.js")).exists();
      assertThat(zip.getPath(root + "main.json")).doesNotExist();
    }
  }

  @Test
  void eachDeployedRefHasItsOwnBaseAndItsDeepLinks() {
    Repository server = Repository.bare(folder.resolve("shop.git"));
    Repository work = Repository.init(app).commit(".gitignore", "target/\ndist/\nnode_modules/");
    work.git("remote", "add", "origin", server.folder().toString());
    maven(app).succeeds("deploy", "-Dmaven.install.skip");
    work.commit("src/lazy.js", "export default \"tagged\";\n").git("tag", "v1");
    work.git("checkout", "-q", "v1");
    maven(app).succeeds("packager:deploy");
    server.checkOut("gh-pages", folder.resolve("pages/shop"));
    try (WebServer pages =
            new WebServer(folder.resolve("pages")).withNotFoundPage("shop/404.html");
        Chromium chromium = new Chromium()) {
      Map.of(
              "/shop/",
              "lazy at /shop/",
              "/shop/v1/",
              "tagged at /shop/v1/",
              "/shop/v1/users/7",
              "tagged at /shop/v1/")
          .forEach(
              (address, shown) ->
                  Chromium.assertShows(chromium.open(pages.url(address)), "body", shown));
      assertThat(chromium.errors()).isEmpty();
    }
  }

  @Test
  void aKilledMavenLeavesNoProcessBehind() {
    withoutLibraries();
    try (RunningMaven running = maven(app).start("packager:run", "-Dpackager.script=wait")) {
      running.await(" is waiting");
      running.kill();
      Processes.assertEnds(
          Long.parseLong(running.log().replaceFirst("(?s).*?(\\d+) is waiting.*", "$1")));
    }
  }
}
