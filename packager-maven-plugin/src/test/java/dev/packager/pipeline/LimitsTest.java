package dev.packager.pipeline;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.model.Json;
import dev.packager.testing.Folders;
import dev.packager.testing.Project;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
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

  @Test
  void aFileJustOverTheLimitHasAnotherFigureThanTheLimit() throws IOException {
    Project project = new Project(folder).sources("main.js", "");
    long limit = Math.min(Runtime.getRuntime().maxMemory() / 16, Integer.MAX_VALUE / 8);
    try (RandomAccessFile file =
        new RandomAccessFile(folder.resolve("src/main/web/a.png").toFile(), "rw")) {
      file.setLength(limit + 1);
    }
    assertThat(project.failure())
        .contains(
            String.format(Locale.ROOT, "this file is %,d B", limit + 1),
            String.format(Locale.ROOT, "a source is %,d B", limit));
  }

  @Test
  void jsonBeyondTheParsersLimitsIsRefusedInOurOwnWords() {
    Project project =
        new Project(folder)
            .sources(
                "main.js", "",
                "arrays.json", "[".repeat(1001) + "]".repeat(1001),
                "objects.json", "{\"a\":\n".repeat(1001) + "1" + "}".repeat(1001),
                "number.json", "[" + "1".repeat(1001) + "]",
                "comment.json", "// no\n1",
                "nan.json", "[NaN]",
                "key.json", "{\"" + "k".repeat(50_001) + "\": 1}");
    assertThat(project.failure())
        .contains(
            "arrays.json:1:",
            "objects.json:1001:",
            "it is nested more than 1000 levels deep",
            "a number has more than 1000 digits",
            "comment.json:1:",
            "nan.json:1:")
        .doesNotContain("key.json", "StreamRead", "Feature", "`");
  }

  @Test
  void aLatin1CommentInSettingsDoesNoHarm() {
    Project project =
        new Project(folder)
            .manifest("")
            .files(
                "index.html",
                "<script type=module>self.a = import.meta.env.VITE_A + import.meta.env.VITE_B</script>");
    Map.of(
            ".env",
            "VITE_A=first",
            ".env.production",
            "VITE_B=second",
            ".npmrc",
            "",
            "pnpm-workspace.yaml",
            "packages: []")
        .forEach(
            (name, text) ->
                Folders.write(
                    folder.resolve(name), ("# caf\u00e9\r\n" + text).getBytes(ISO_8859_1)));
    assertThat(Json.text(project.build().distribution())).contains("first", "second");
  }
}
