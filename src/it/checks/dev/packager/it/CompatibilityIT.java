package dev.packager.it;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import dev.packager.testing.Chromium;
import dev.packager.testing.Folders;
import dev.packager.testing.Maven;
import dev.packager.testing.Repository;
import dev.packager.testing.WebServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPath;
import javax.xml.xpath.XPathConstants;
import javax.xml.xpath.XPathFactory;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.w3c.dom.Node;
import org.w3c.dom.NodeList;

/**
 * What commit 6b20cdf offered and wrote, which is version 1 of every format. That commit built the
 * project "released" into its lock file and {@code released/branch}. Commit fd71544 wrote {@code
 * released/app.json}, an optimized app's package of modules. Never write those anew.
 */
class CompatibilityIT {
  private static final Path RELEASED = Path.of("released").toAbsolutePath();
  private static final String PAGES = "gh-pages";

  @TempDir Path temp;

  /** The project's library is a WebJar of our own. */
  @BeforeAll
  static void installLibrary() throws IOException {
    Path folder = Maven.REPOSITORY.resolve("org/webjars/npm/packager-test-shout/1.0.0");
    Folders.write(
        folder,
        "packager-test-shout-1.0.0.pom",
        "<project><modelVersion>4.0.0</modelVersion><groupId>org.webjars.npm</groupId>"
            + "<artifactId>packager-test-shout</artifactId><version>1.0.0</version></project>");
    Path jar = folder.resolve("packager-test-shout-1.0.0.jar");
    try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(jar))) {
      for (String path : Folders.list(RELEASED.resolve("library"))) {
        out.putNextEntry(new ZipEntry(path));
        Files.copy(RELEASED.resolve("library").resolve(path), out);
      }
    }
  }

  private static void assertRuns(Path site, String path) {
    try (Chromium chromium = new Chromium();
        WebServer server = new WebServer(site)) {
      Page page = chromium.open(server.url(path));
      Chromium.assertShows(page, "h1", "RELEASED");
      assertThat(page.evaluate("getComputedStyle(document.querySelector('h1')).color"))
          .isEqualTo("rgb(1, 2, 3)");
      assertThat(chromium.errors()).isEmpty();
    }
  }

  @Test
  void everyGoalAndParameterKeepsItsPhaseTypePropertyAndDefault() throws Exception {
    Path jar =
        Maven.REPOSITORY.resolve(
            "dev/packager/packager-maven-plugin/0.1.0/packager-maven-plugin-0.1.0.jar");
    List<String> offered = new ArrayList<>();
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      Node plugin =
          DocumentBuilderFactory.newInstance()
              .newDocumentBuilder()
              .parse(zip.getInputStream(zip.getEntry("META-INF/maven/plugin.xml")));
      NodeList goals = select("//mojo", plugin);
      for (int i = 0; i < goals.getLength(); i++) {
        describe(goals.item(i).cloneNode(true), offered);
      }
    }
    // These take their default from the layout, and the next test checks what a released one gets.
    String byLayout =
        "(\\w+ (?:docs|includeSource|optimize|serviceWorker)) type=boolean (.*default=)\\w+";
    assertThat(offered)
        .containsAll(
            Files.readAllLines(RELEASED.resolve("interface.txt")).stream()
                .map(line -> line.replaceFirst(byLayout, "$1 type=Boolean $2"))
                .toList());
  }

  @Test
  void theStandardLayoutKeepsItsSourcesItsDocsAndItsWorkerAndIsNotOptimized() {
    Path app = Projects.copy("app", temp);
    Folders.write(app, "src/main/web/main.js", "", "README.md", "# App");
    Maven.in(app).succeeds("package");
    Path site = app.resolve("target/packager/site");
    assertThat(Projects.readPackage(site.resolve("main.json")).source()).containsKey("main.js");
    assertThat(Folders.list(site))
        .contains("docs/index.html")
        .noneMatch(path -> path.startsWith("assets/"));
    assertThat(site.resolve("sw.js")).content().contains("MANIFEST_1");
  }

  private static NodeList select(String path, Node from) throws Exception {
    return (NodeList)
        XPathFactory.newInstance().newXPath().evaluate(path, from, XPathConstants.NODESET);
  }

  private static void describe(Node mojo, List<String> lines) throws Exception {
    XPath path = XPathFactory.newInstance().newXPath();
    String goal = path.evaluate("goal", mojo);
    lines.add(goal + " phase=" + path.evaluate("phase", mojo));
    NodeList parameters = select("parameters/parameter[editable='true']", mojo);
    for (int i = 0; i < parameters.getLength(); i++) {
      String name = path.evaluate("name", parameters.item(i));
      lines.add(
          "%s %s type=%s property=%s default=%s"
              .formatted(
                  goal,
                  name,
                  path.evaluate("type", parameters.item(i)).replaceFirst(".*\\.", ""),
                  path.evaluate("configuration/" + name, mojo),
                  path.evaluate("configuration/" + name + "/@default-value", mojo)));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"branch/main.json", "app.json"})
  void aPackageRunsAsADependencyPlainAndOptimized(String file) {
    Path app = Projects.copy("locked", temp);
    Folders.write(app, "src/main/web/main.js", "require('!system');");
    for (String optimize : List.of("false", "true")) {
      Maven.in(app)
          .succeeds(
              "package",
              "-Dsystem.spec=file:" + RELEASED.resolve(file),
              "-Dpackager.pagesUrl=file:" + RELEASED.resolve("branch/v1.json"),
              "-Dpackager.optimize=" + optimize);
      assertRuns(app.resolve("target/packager/site"), "/");
    }
  }

  @Test
  void aPackageUnpacksAndBuildsWithItsSourceOrWithout() {
    for (String ref : List.of("main", "v1")) {
      Maven.in(temp)
          .succeeds(
              "dev.packager:packager-maven-plugin:0.1.0:unpack",
              "-Dpackager.from=" + RELEASED.resolve("branch/" + ref + ".json"),
              "-Dpackager.to=" + ref);
      Maven.in(temp.resolve(ref)).succeeds("package");
      assertRuns(temp.resolve(ref + "/target/packager/site"), "/");
    }
  }

  @Test
  void theLockHoldsAndTheBranchKeepsEachRefsFiles() throws IOException {
    Repository server = Repository.bare(temp.resolve("server.git"));
    Repository.init(Folders.copy(RELEASED.resolve("branch"), temp.resolve("branch")))
        .commit()
        .git("push", "-q", server.folder().toString(), "HEAD:refs/heads/" + PAGES);
    Path project = Projects.copy("released", temp);
    Files.delete(project.resolve("src/main/public/note.txt"));
    Repository.init(project)
        .commit(".gitignore", "target/")
        .git("remote", "add", "origin", server.folder().toString());
    Maven maven = Maven.in(project);
    Repository.UNCONFIGURED.forEach(maven::env);
    try (WebServer pages = new WebServer(RELEASED.resolve("pages"))) {
      maven.succeeds(
          "deploy",
          "-Dmaven.install.skip",
          "-Dpackager.frozen",
          "-Dpackager.cacheDirectory=" + temp.resolve("cache"),
          "-Dpackager.pagesUrl=" + pages.url("/{user}/{repo}/{ref}.json"));
    }
    Path site = server.checkOut(PAGES, temp.resolve("site")).folder();
    assertThat(site.resolve("note.txt")).doesNotExist();
    Map<String, String> tag = Folders.hashes(RELEASED.resolve("branch/v1"));
    assertThat(Folders.hashes(site.resolve("v1"))).isEqualTo(tag);
    assertRuns(site, "/");
    assertRuns(site, "/v1/");

    maven.succeeds("packager:undeploy", "-Dpackager.ref=v1", "-Dpackager.overwrite");
    assertThat(server.files(PAGES)).contains("main.json").doesNotContain("v1.json", "v1/note.txt");
  }
}
