package dev.packager.model;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;

class TextDecoderTest {
  private static SourceFile decode(String path, byte[] bytes, Charset declared) {
    return new TextDecoder(declared).decode(path, "src/" + path, bytes);
  }

  @Provide
  Arbitrary<String> texts() {
    return Arbitraries.of("a", "\n", " ", "é", "日", "😀", "\t")
        .list()
        .map(parts -> "x" + String.join("", parts));
  }

  @Property(seed = "1")
  void everyWayOfSavingATextReadsTheSame(
      @ForAll("texts") String text, @ForAll boolean mark, @ForAll boolean windows) {
    String saved = (mark ? "\uFEFF" : "") + (windows ? text.replace("\n", "\r\n") : text);
    for (String charset : List.of("UTF-8", "UTF-16LE", "UTF-16BE")) {
      assertThat(decode("a.ts", saved.getBytes(Charset.forName(charset)), UTF_8).text())
          .as(charset)
          .isEqualTo(text);
    }
  }

  @Test
  void theDeclaredEncodingAppliesUnlessTheFileMarksItsOwn() {
    Charset windows = Charset.forName("windows-1252");
    assertThat(decode("a.js", "'é€'".getBytes(windows), windows).text()).isEqualTo("'é€'");
    assertThat(decode("a.js", "\uFEFF'é€'".getBytes(UTF_8), windows).text()).isEqualTo("'é€'");
  }

  @Test
  void undecodableCodeIsAnErrorAtItsPlace() {
    assertThatThrownBy(() -> decode("a.JS", "1\r\n'é'".getBytes(ISO_8859_1), UTF_8))
        .hasMessageContainingAll("src/a.JS:2:2", "not valid UTF-8", "project.build.sourceEncoding");
  }

  @Property(seed = "2")
  void aFileOfAnotherTypeIsNeverRefusedAndAnImageNeverChanged(@ForAll byte[] bytes) {
    SourceFile unknown = decode("a.dat", bytes, UTF_8);
    assertThat(!unknown.binary() || Arrays.equals(unknown.bytes(), bytes)).isTrue();
    assertThat(decode("a.png", bytes, UTF_8).bytes()).isEqualTo(bytes);
  }
}
