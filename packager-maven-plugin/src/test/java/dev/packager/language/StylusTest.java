package dev.packager.language;

import static dev.packager.language.Sources.V2;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StylusTest {
  @Test
  void importsFilesFoldersGlobsLibrariesAndJson() {
    Sources sources =
        new Sources(
            "ui/main.styl",
            "@import '../colors'\n@require 'parts/*'\n@import 'theme'\n@import 'kit/grid'\njson('size.json')\na\n  color ink\n  top gap",
            "colors.styl",
            "ink = #123",
            "ui/parts/b.styl",
            "b\n  top 0",
            "ui/parts/i.styl",
            "i\n  top 0",
            "ui/theme/index.styl",
            "u\n  top 0",
            "ui/size.json",
            "{\"gap\": \"3px\"}",
            "ui/functions/index.styl",
            "error('not the built-in functions')",
            "node_modules/kit/grid.styl",
            "s\n  top 0");
    assertThat(sources.translate(V2, "ui/main.styl").code().replaceAll("\\s", ""))
        .isEqualTo("b{top:0;}i{top:0;}u{top:0;}s{top:0;}a{color:#123;top:3px;}");
    assertThat(sources.asked).contains("colors.styl", "ui/parts/i.styl", "ui/size.json");
  }

  @Test
  void aPartialIsJudgedWhereItIsImported() {
    String partial = "b\n  @extend .base\n";
    Sources sources =
        new Sources("main.styl", ".base\n  top 0\n@import 'part'", "part.styl", partial);
    assertThat(sources.translate(V2, "part.styl").code()).contains("partial");
    assertThat(sources.asked).contains("main.styl");
    assertThat(sources.translate(V2, "main.styl").code()).contains(".base,\nb");
    assertThatThrownBy(
            () -> new Sources("main.styl", "", "part.styl", partial).translate(V2, "part.styl"))
        .hasMessageStartingWith("web/part.styl:2:");
  }

  @Test
  void anErrorNamesTheImportedFile() {
    Sources sources =
        new Sources("a.styl", "@import 'b'", "b.styl", "b\n  top 0\n  color darken(1px, 2)\n");
    assertThatThrownBy(() -> sources.translate(V2, "a.styl"))
        .hasMessageStartingWith("web/b.styl:3:");
  }

  @Test
  void filesThatImportEachOtherFail() {
    Sources sources = new Sources("a.styl", "@import 'b'", "b.styl", "@import 'a'");
    assertThatThrownBy(() -> sources.translate(V2, "a.styl"))
        .hasMessageStartingWith("web/b.styl:1:")
        .hasMessageContaining("cycle: a.styl -> b.styl -> a.styl");
    Sources further =
        new Sources(
            "a.styl", "@import 'x/b'", "x/b.styl", "@import '../c'", "c.styl", "@import 'x/b'");
    assertThatThrownBy(() -> further.translate(V2, "a.styl"))
        .hasMessageContaining("cycle: x/b.styl -> c.styl -> x/b.styl");
  }

  @Test
  void readsNothingOutsideThePackage(@TempDir Path folder) throws IOException {
    Path outside = Files.writeString(folder.resolve("outside.styl"), "a\n  top 0");
    for (String path : List.of(outside.toString().replace('\\', '/'), "../outside")) {
      Sources sources = new Sources("a.styl", "\n@import '" + path + "'");
      assertThatThrownBy(() -> sources.translate(V2, "a.styl"))
          .hasMessageStartingWith("web/a.styl:2:")
          .hasMessageContaining("failed to locate");
      assertThat(sources.asked).noneMatch(asked -> asked.contains("..") || asked.startsWith("/"));
    }
  }

  @Test
  void pluginsAreRefusedRatherThanIgnored() {
    assertThatThrownBy(() -> Sources.translate(V2, "a.styl", "use('plugin.js')"))
        .hasMessageContaining("use() is not available");
  }

  @Test
  void embedurlLeavesTheFileToTheBuild() {
    Sources sources =
        new Sources("a.styl", "a\n  background embedurl('b.svg', 'utf8')", "b.svg", "<svg/>");
    assertThat(sources.translate(V2, "a.styl").code()).contains("background: url(\"b.svg\");");
  }

  @Test
  void aUrlLeadsBackToItsLine() {
    Translation result =
        Sources.translate(V2, "a.styl", "x = 1\n\na\n  top x\n  background url('b.png')");
    assertThat(Sources.origin(result, "b.png")).isEqualTo("5:19");
  }

  @Test
  void aLoopIsStoppedAndTheNextFileCompiles() {
    try (Languages languages = Sources.languages("v8", 2, Duration.ofSeconds(2))) {
      String loop = "f(n)\n  n < 1 ? 1 : f(n - 1) + f(n - 1)\na\n  top f(60)";
      assertThatThrownBy(() -> Sources.translate(languages, "a.styl", loop))
          .hasMessageStartingWith("web/a.styl: Stylus did not finish in 2 s");
      assertThat(Sources.translate(languages, "b.styl", "a\n  top 0").code()).contains("top: 0");
    }
  }
}
