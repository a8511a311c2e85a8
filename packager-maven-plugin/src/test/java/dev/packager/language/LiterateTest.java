package dev.packager.language;

import static dev.packager.language.Sources.V1;
import static dev.packager.language.Sources.origin;
import static dev.packager.language.Sources.translate;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.packager.language.literate.Literate;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LiterateTest {
  @ParameterizedTest
  @CsvSource({
    "a.coffee.md,coffee",
    "a.litcoffee,coffee",
    "x/a.b.TS.md,ts",
    "a.html.md,html",
    "README.md,",
    "v1.2.md,",
    "a.js,",
    "js.md,",
    "a.js/b.md,"
  })
  void theNameGivesTheLanguage(String path, String extension) {
    assertThat(Literate.extension(path)).isEqualTo(extension);
  }

  @Test
  void indentedCodeKeepsItsLinesAndMapsItsColumns() {
    Translation script =
        translate(V1, "a.ts.md", "Title\n\n    let a = one\n\nProse\n\n\tuse(two)\n");
    assertThat(script.syntax()).isEqualTo(Translation.Syntax.TS);
    assertThat(script.code()).isEqualTo("\n\nlet a = one\n\n\n\nuse(two)\n");
    assertThat(origin(script, "one")).isEqualTo("3:13");
    assertThat(origin(script, "two")).isEqualTo("7:6");
    assertThat(origin(translate(V1, "a.litcoffee", "Title\n\n    a = one\n"), "one"))
        .isEqualTo("3:9");
  }

  @Test
  void anErrorShowsTheLineAsWritten() {
    assertThatThrownBy(
            () -> translate(V1, "a.coffee.md", "Title\n\n    a = 1\n\nProse\n\n    b = )\n"))
        .hasMessageStartingWith("web/a.coffee.md:7:9: unmatched )\n    7 |     b = )");
  }

  @Test
  void fencesOfTheLanguageAreTheCode() {
    String text =
        "```sh\nls\n```\n```\noutput\n```\n- Item\n    - Nested\n\n  ~~~javascript\n  if (a)\n      b()\n  ~~~\n";
    Translation result = translate(V1, "a.js.md", text);
    assertThat(result.code()).isEqualTo("\n".repeat(10) + "if (a)\n    b()\n\n");
    assertThat(origin(result, "b()")).isEqualTo("12:7");
    assertThat(translate(V1, "a.json.md", "```\n1\n```").code()).isEqualTo("\n1\n");
  }

  @Test
  void aDemoIsNotPartOfTheModule() {
    assertThat(translate(V1, "a.js.md", "```js\nreal()\n```\n```js demo\nshow()\n```").code())
        .contains("real()")
        .doesNotContain("show()");
  }

  @Test
  void besideIndentedCodeFencesAreExamples() {
    assertThat(translate(V1, "a.js.md", "```js\nexample()\n```\n\n    real()").code())
        .isEqualTo("\n\n\n\nreal()");
  }

  @Property(seed = "5")
  void everyLineOfCodeIsTheEndOfItsOwnLine(@ForAll("markdown") List<String> lines) {
    String[] code = translate(V1, "a.js.md", String.join("\n", lines)).code().split("\n", -1);
    assertThat(code).hasSize(lines.size());
    for (int i = 0; i < code.length; i++) {
      assertThat(lines.get(i)).endsWith(code[i].stripLeading());
    }
  }

  @Provide
  Arbitrary<List<String>> markdown() {
    return Arbitraries.of(
            "", "prose", "    a", "\tb", "```", "```js", "~~~", "- item", "  ```js", "  c", "> ```",
            "> d")
        .list()
        .ofMinSize(1)
        .ofMaxSize(12);
  }
}
