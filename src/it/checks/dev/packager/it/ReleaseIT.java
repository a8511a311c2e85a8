package dev.packager.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.testing.Folders;
import dev.packager.testing.Maven;
import dev.packager.testing.Repository;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReleaseIT {
  private static final String PAGES = "gh-pages";
  private static final String QUICKLY = "-Darguments=-DskipTests -Dmaven.install.skip";

  @TempDir Path folder;

  @Test
  void theReleasePluginPublishesTheArchetypesProjectUnderItsTag() {
    Path project = Archetype.generate(folder, "app");
    assertThat(Folders.read(project.resolve(".github/workflows/build.yml")))
        .contains("contents: write", "${{ github.ref }}", "pages: write", "/pages/builds");
    Path releases = folder.resolve("releases");
    String repository =
        "<distributionManagement><repository><id>releases</id><url>"
            + releases.toUri()
            + "</url></repository></distributionManagement>";
    Repository server = Repository.bare(folder.resolve("server.git"));
    Repository work =
        Repository.init(project)
            .commit(
                "pom.xml",
                Folders.read(project.resolve("pom.xml"))
                    .replace("<build>", repository + "<build>"));
    work.git("branch", "-m", "master");
    server.git("symbolic-ref", "HEAD", "refs/heads/master");
    work.git("remote", "add", "origin", server.folder().toString());
    work.git("config", "user.name", "Ada");
    work.git("config", "user.email", "ada@example.org");
    Maven maven = Maven.in(project);
    Repository.UNCONFIGURED.forEach(maven::env);
    maven.succeeds("packager:deploy");
    assertThat(work.git("-c", "core.autocrlf=true", "cat-file", "--filters", "HEAD:README.md"))
        .contains("\n")
        .doesNotContain("\r");
    String beforeRelease = server.git("rev-parse", PAGES);

    maven.succeeds("release:prepare", "release:perform", QUICKLY);
    assertThat(server.git("diff", "--name-only", beforeRelease, PAGES).lines())
        .contains("v1.0.0.json", "v1.0.0/index.html")
        .allMatch(path -> path.startsWith("v1.0.0") || path.equals(".packager-files.json"));
    assertThat(work.git("branch", "--list", PAGES)).isEmpty();
    String published = server.read(PAGES, "v1.0.0.json");
    assertThat(published).contains("\"version\":\"1.0.0\"", "\"default_branch\":\"master\"");
    assertThat(Folders.read(releases.resolve("com/example/app/1.0.0/app-1.0.0.json")))
        .isEqualTo(published);

    String released = server.git("rev-parse", PAGES + "^{tree}");
    server.git("update-ref", "refs/heads/" + PAGES, beforeRelease);
    // What release:prepare leaves behind when the POM names the remote by its URL.
    Folders.write(
        project,
        "release.properties",
        "scm.tag=v1.0.0\nscm.url=scm:git:" + server.folder().toUri());
    maven.succeeds("release:perform", QUICKLY, "-DlocalCheckout=false");
    assertThat(server.git("rev-parse", PAGES + "^{tree}")).isEqualTo(released);
  }
}
