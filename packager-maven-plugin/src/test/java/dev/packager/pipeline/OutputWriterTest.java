package dev.packager.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.store.OutputList;
import dev.packager.store.OutputSet;
import dev.packager.testing.Folders;
import dev.packager.testing.Project;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import org.codehaus.plexus.util.FileUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A build removes every old file of its own, and no other. */
class OutputWriterTest {
  @TempDir Path folder;
  private Project project;

  @BeforeEach
  void start() {
    project =
        new Project(folder)
            .files(
                "package.json",
                "{}",
                "index.html",
                "<script type=module src=main.js></script>",
                "main.js",
                "self.a = 1",
                "public/robots.txt",
                "ours");
    project.optimize = true;
    project.includeSource = false;
  }

  private void clean() throws IOException {
    FileUtils.deleteDirectory(folder.resolve("target").toFile());
  }

  @Test
  void aFileThatAnotherHasWrittenSinceIsKept() throws IOException {
    project.build();
    Files.delete(folder.resolve("public/robots.txt"));
    Folders.write(project.site(), "robots.txt", "theirs");
    project.build();
    assertThat(project.site().resolve("robots.txt")).hasContent("theirs");
  }

  @Test
  void aSiteThatMovesLeavesNothing() {
    for (String place : List.of("target/a", "www", "target/a/b", "target/a")) {
      Path before = project.site();
      project.siteDirectory = folder.resolve(place);
      project.build();
      assertThat(before.resolve("index.html")).doesNotExist();
      assertThat(project.site().resolve("index.html")).exists();
    }
    assertThat(folder.resolve("www")).doesNotExist();
  }

  @Test
  void aSiteOutsideTargetHasNoOldFileAfterAClean() throws IOException {
    project.siteDirectory = folder.resolve("www");
    project.files("www/theirs.txt", "theirs", "www/robots.txt", "ours").build();
    List<String> before = Folders.list(project.site());
    clean();
    Files.delete(folder.resolve("public/robots.txt"));
    project.files("main.js", "self.a = 2").build();
    assertThat(Folders.list(project.site()))
        .hasSameSizeAs(before)
        .isNotEqualTo(before)
        .contains("theirs.txt", "robots.txt");
    assertThat(project.logOfBuild()).contains("Up to date");
  }

  @Test
  void aFileThatIsNotOursIsNeverReplaced() {
    project.siteDirectory = folder.resolve("www");
    assertThat(project.files("www/index.html", "mine", "www/main.json", "{}").failure())
        .contains(
            "www/index.html: the build would overwrite this file, which Packager did not write");
    assertThat(Folders.list(project.site())).containsExactly("index.html", "main.json");
    assertThat(project.site().resolve("index.html")).hasContent("mine");
  }

  @Test
  void aPublicFileThatIsMovedIntoTheSiteStays() throws IOException {
    project.siteDirectory = folder.resolve("www");
    project.files("public/a.txt", "a", "public/gone.txt", "gone").build();
    Files.move(
        folder.resolve("public/robots.txt"),
        folder.resolve("www/robots.txt"),
        StandardCopyOption.REPLACE_EXISTING);
    Files.delete(folder.resolve("public/gone.txt"));
    assertThat(project.logOfBuild()).contains("www/robots.txt: this is no longer a public file");
    Files.move(
        folder.resolve("public/a.txt"),
        folder.resolve("www/a.txt"),
        StandardCopyOption.REPLACE_EXISTING);
    clean();
    project.files("www/index.html", "edited");
    assertThat(project.logOfBuild()).contains("www/index.html: this built file had been edited");
    assertThat(Folders.list(project.site()))
        .contains("robots.txt", "a.txt")
        .doesNotContain("gone.txt");
  }

  @Test
  void aSiteFromBeforeTheListIsStillOurs() throws IOException {
    project.siteDirectory = folder.resolve("www");
    project.build();
    clean();
    Files.delete(project.site().resolve(OutputList.NAME));
    project.files("public/robots.txt", "newer").build();
    assertThat(project.site().resolve("robots.txt")).hasContent("newer");
  }

  @Test
  void aListNamesNothingOutsideItsFolderAndHasAVersion() {
    project.siteDirectory = folder.resolve("www");
    String content = OutputSet.content(folder.resolve("main.js"));
    project
        .files(
            "www/old.js",
            "self.a = 1",
            "www/" + OutputList.NAME,
            "{\"version\": 1, \"files\": {\"../main.js\": \"%1$s\", \"old.js\": \"%1$s\"}}"
                .formatted(content))
        .build();
    assertThat(folder.resolve("main.js")).exists();
    assertThat(folder.resolve("www/old.js")).doesNotExist();
    assertThat(project.files("www/" + OutputList.NAME, "{\"version\": 2}").failure())
        .contains("www/.packager-outputs.json", "from a later release");
  }
}
