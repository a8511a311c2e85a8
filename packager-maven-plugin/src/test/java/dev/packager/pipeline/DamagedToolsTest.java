package dev.packager.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.model.Json;
import dev.packager.store.AtomicFiles;
import dev.packager.testing.Folders;
import dev.packager.testing.Project;
import dev.packager.testing.RealLibraries;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DamagedToolsTest {
  @TempDir Path folder;

  @Test
  void aCutSassNamesItsFolderAndIsFetchedAgainOnceThatIsDeleted() throws IOException {
    Project project = new Project(folder.resolve("app")).withEmptyCache(folder.resolve("cache"));
    project.npmRegistry = RealLibraries.url();
    project.sources("main.js", "import './a.scss';", "a.scss", "a { top: 1px + 1px }").build();
    Path store = folder.resolve("cache/libraries").toRealPath();
    Path snapshot =
        store.resolve(
            Folders.list(store).stream()
                .filter(path -> path.endsWith("sass.snapshot"))
                .findFirst()
                .orElseThrow());
    Path library = snapshot.resolve("../../..").normalize();
    byte[] whole = Files.readAllBytes(snapshot);
    project.sources("a.scss", "a { top: 1px + 2px }");
    for (int length : List.of(0, 1000, whole.length / 2)) {
      Files.write(snapshot, Arrays.copyOf(whole, length));
      assertThat(project.failure())
          .contains("cannot run Sass", "delete " + library)
          .doesNotContain("mixin");
    }
    AtomicFiles.deleteTree(library);
    assertThat(Json.text(project.build().distribution())).contains("3px");
  }
}
