package dev.packager.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.model.BrowserPackage;
import dev.packager.store.AtomicFiles;
import dev.packager.testing.Folders;
import dev.packager.testing.Maven;
import dev.packager.testing.Repository;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SiblingsIT {
  @TempDir Path temp;

  @Test
  void modulesUseEachOthersPackagesBeforeInstall() {
    Path project = Projects.copy("siblings", temp);
    assertThat(Maven.in(project).succeeds("-T2", "compile", "packager:tree"))
        .containsPattern("fixtures 1.0.0 .*\\(test\\)")
        .contains("   \\- words 1.0.0");

    Folders.write(project, "words/src/main/web/main.js", "exports.hello = 'Welcome';");
    Maven.in(project).succeeds("-T2", "package");
    Path json = project.resolve("app/target/app-1.0.0.json");
    BrowserPackage app = Projects.readPackage(json);
    assertThat(app.dependencies()).containsOnlyKeys("greeting");
    assertThat(app.dependencies().get("greeting").dependencies()).containsOnlyKeys("words");
    assertThat(Folders.read(json)).contains("Welcome");
    assertThat(Folders.list(project)).noneMatch(path -> path.endsWith("packager.lock"));
  }

  @Test
  void aGoalThatRunsAloneUsesWhatItsSiblingsAreNow() throws IOException {
    Path project = Projects.copy("siblings", temp);
    Repository server = Repository.bare(temp.resolve("server.git"));
    Repository.init(project).commit().git("remote", "add", "origin", server.folder().toString());
    Maven maven = Maven.in(project);
    try {
      maven.succeeds("install", "-DskipTests");
      Folders.write(project, "words/src/main/web/main.js", "exports.hello = 'Welcome';");
      assertThat(maven.succeeds("packager:tree"))
          .contains("example.siblings:words:1.0.0 is the installed copy");
      assertThat(maven.succeeds("packager:test", "-Dpackager.browser=none"))
          .doesNotContain("installed copy");
      maven.succeeds("packager:compile", "packager:package");
      assertThat(maven.succeeds("packager:deploy")).doesNotContain("installed copy");
      assertThat(server.read("gh-pages", "app/main.json")).contains("Welcome");
    } finally {
      AtomicFiles.deleteTree(Maven.REPOSITORY.resolve("example/siblings"));
    }
  }
}
