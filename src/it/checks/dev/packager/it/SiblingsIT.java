package dev.packager.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.model.BrowserPackage;
import dev.packager.testing.Folders;
import dev.packager.testing.Maven;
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
}
