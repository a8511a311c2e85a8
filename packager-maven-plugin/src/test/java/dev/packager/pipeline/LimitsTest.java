package dev.packager.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.testing.Project;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Input that could not give a page that works, or not in reasonable time. */
class LimitsTest {
  private static final String POINTER =
      "version https://git-lfs.github.com/spec/v1\noid sha256:" + "4".repeat(64) + "\nsize 12345\n";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "src/main/public/a.png",
        "src/main/web/a.png",
        "src/main/web/a.json",
        "images/a.png"
      })
  void anUnfetchedLfsFileIsRefused(String path) {
    Project project =
        new Project(folder)
            .sources("main.js", "")
            .files("README.md", "![a](images/a.png)", path, POINTER);
    assertThat(project.failure()).contains(path + ": this is a Git LFS pointer", "git lfs pull");
    project.files(path, "\"" + POINTER.replace("\n", " ") + "\"").build();
    assertThat(project.site().resolve("index.html")).exists();
  }

  @Test
  void anAppsUnfetchedImageIsRefused() {
    Project project =
        new Project(folder)
            .manifest("")
            .files(
                "index.html",
                "<img src=\"./a.png\"><script type=\"module\">1</script>",
                "a.png",
                POINTER);
    assertThat(project.failure()).contains("a.png: this is a Git LFS pointer");
  }

  @Test
  void absurdNestingIsRefusedAtItsPlace() {
    Project project =
        new Project(folder)
            .sources(
                "main.js", "",
                "a.cson", "[".repeat(20_000) + "]".repeat(20_000),
                "b.cson", "a: ".repeat(20_000) + "1",
                "c.coffee", "a\n" + " ".repeat(20_000) + "b",
                "faces.cson", "[" + "':(',".repeat(2000) + "]");
    assertThat(project.failure())
        .contains(
            "a.cson:1:1001: this is nested more than 1000 levels",
            "b.cson:1:3002:",
            "c.coffee:2:1:")
        .doesNotContain("faces");
  }
}
