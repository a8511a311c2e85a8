package dev.packager.language;

import static dev.packager.language.Sources.V1;
import static dev.packager.language.Sources.V2;
import static dev.packager.language.Sources.origin;
import static dev.packager.language.Sources.translate;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.packager.model.PackagerException;
import dev.packager.tool.WebResources;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TemplateTest {
  @Test
  void bothSpellingsGiveTheSameModule() {
    String jadelet = "// note\n  more\nform#a.b(@click\n  x=1)\n\t.c Hello\n\t| text\n\tp= @d\n";
    String haml =
        "/ note\n%form#a.b(click=@click x=1)\n  .c Hello\n  -# note\n    more\n  text\n  %p= @d";
    for (Languages languages : List.of(V1, V2)) {
      String code = translate(languages, "a.jadelet", jadelet).code();
      assertThat(code).contains("require(\"packager/template\")").doesNotContain("note", "more");
      assertThat(translate(languages, "a.haml", haml).code()).isEqualTo(code);
      assertThat(translate(languages, "a.hamlet", haml).code()).isEqualTo(code);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void codeMapsBackToTheTemplate(int version) {
    Translation result =
        translate(
            Sources.version(version),
            "a.jadelet",
            "ul(title=first)\n  - if second\n    li= third\n    li a #{fourth}");
    assertThat(Stream.of("first", "second", "third", "fourth").map(name -> origin(result, name)))
        .containsExactly("1:10", "2:8", "3:9", "4:12");
    assertThat(
            origin(
                translate(Sources.version(version), "a.haml.md", "Title\n\n    %p= first"),
                "first"))
        .isEqualTo("3:9");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "a.jadelet|p= a + * b|2:10: unexpected *",
        "a.jadelet|- a = * b|2:9: unexpected *",
        "a.jadelet|p(a=1 b=*c)|2:11: unexpected *",
        "a.jadelet|p(a=1|2:4: this ( is never closed",
        "a.jadelet|p(a=\"b)|2:7: this \" is never closed",
        "a.jadelet|p(a = 1)|2:7: unexpected \"=\"",
        "a.jadelet|p(a=)|2:7: there is no value",
        "a.jadelet|p=|2:4: there is no code",
        "a.jadelet|%p|2:3: \"%\" starts a tag only in Haml",
        "a.haml|%p{a: 1}|2:5: unexpected \"{\"",
        "a.haml|% p|2:4: there is no tag name",
        "a.haml|:sass|2:3: there is no filter called \":sass\""
      })
  void anErrorIsAtItsPlaceInTheTemplate(String path, String line, String message) {
    assertThatThrownBy(() -> translate(V1, path, ".a\n  " + line))
        .hasMessageStartingWith("web/" + path + ":" + message)
        .hasMessageContaining("2 |   " + line);
  }

  @Property(seed = "5", tries = 400)
  void anyTextCompilesOrFailsInsideTheFile(
      @ForAll("soup") List<String> parts, @ForAll boolean haml) {
    String text = String.join("", parts);
    try {
      assertThat(translate(V1, haml ? "a.haml" : "a.jadelet", text).code())
          .contains("module.exports");
    } catch (PackagerException e) {
      assertThat(e.diagnostics().get(0).line())
          .as(e.getMessage())
          .isBetween(1, text.split("\n", -1).length);
    }
  }

  @Provide
  Arbitrary<List<String>> soup() {
    return Arbitraries.of(
            "p", "%", ".a", "#b", "(", ")", "=", "- ", "@", "\n", "\n  ", " ", "\"", "'", "\\",
            "#{", "}", "|", ":plain", "if a", "😀")
        .list()
        .ofMaxSize(12);
  }

  @Test
  void theRuntimeIsUnder4KilobytesGzipped() throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(
          (WebResources.text("builtin/template.js") + WebResources.text("builtin/observable.js"))
              .getBytes(UTF_8));
    }
    assertThat(packed.size()).isLessThan(4000);
  }
}
