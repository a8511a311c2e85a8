package dev.packager.resolve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.packager.model.PackagerException;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SpecTest {
  private static final String PAGES = "https://{user}.github.io/{repo}/{ref}.json";
  private static final Path BASE = Path.of("app").toAbsolutePath();

  @ParameterizedTest
  @CsvSource({
    "STRd6/Pixel-Editor:master, https://strd6.github.io/Pixel-Editor/master.json",
    "httpie/lib:v1.0.0-pre.1, https://httpie.github.io/lib/v1.0.0-pre.1.json",
    "file/lib:feature/x, https://file.github.io/lib/feature/x.json",
    "me/lib:é#1%, https://me.github.io/lib/%C3%A9%231%25.json",
    "Me/me.github.io:main, https://me.github.io/main.json",
    "https://example.org/a b/é.json?v=1#top, https://example.org/a%20b/%C3%A9.json?v=1"
  })
  void findsTheAddress(String spec, String url) {
    assertThat(Spec.parse(spec, PAGES, BASE))
        .isEqualTo(new Spec.Remote(spec, URI.create(url), URI.create(url)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "ajax",
        "distri/ajax",
        "distri/ajax:",
        "^1.2.0",
        "a/b:../c",
        "a/..:c",
        "a/b:/c",
        "a/b:c d",
        "ftp://example.org/a.json"
      })
  void showsTheFormOfASpecThatDoesNotParse(String spec) {
    assertThatThrownBy(() -> Spec.parse(spec, PAGES, BASE))
        .hasMessageContaining("<user>/<repo>:<ref>")
        .hasMessageContaining("distri/ajax:v0.1.4");
  }

  @Test
  void readsPathsAndFileUrls() {
    Path file = BASE.resolveSibling("my lib").resolve("a.json");
    for (String spec : List.of("file:../my lib/a.json", "file:" + file, file.toUri().toString())) {
      assertThat(Spec.parse(spec, PAGES, BASE)).isEqualTo(new Spec.Local(spec, file));
    }
  }

  @Test
  void blamesAPagesUrlThatIsNoUrl() {
    assertThatThrownBy(() -> Spec.parse("a/b:c", "https://example.org/{branch}", BASE))
        .hasMessageContaining("-Dpackager.pagesUrl");
  }

  @Property(seed = "1")
  void anyTextIsASpecOrAClearError(@ForAll("specs") String text) {
    try {
      assertThat(Spec.parse(text, PAGES, BASE).text()).isEqualTo(text);
    } catch (PackagerException e) {
      assertThat(e.diagnostics().get(0).remedy()).isNotEmpty();
    }
  }

  @Provide
  Arbitrary<String> specs() {
    return Combinators.combine(
            Arbitraries.of("", "http://", "https://h", "file:", "file:///", "a/b:"),
            Arbitraries.strings().withChars("ab/:.@%#?[]{} é\0\n9").ofMaxLength(12))
        .as(String::concat);
  }
}
