package dev.packager.testrun;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.packager.model.PackagerException;
import java.util.List;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TestFilterTest {
  private static List<TestModule> select(String pattern, String... keys) {
    return new TestFilter(pattern)
        .select(
            Stream.of(keys).map(key -> new TestModule(key, List.of(), List.of())).toList(),
            key -> "src/test/web/" + key.substring(5) + ".ts");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ''                         | math lib/math lib/text.test
          math                       | math lib/math
          test/math                  | math
          lib/*                      | lib/math lib/text.test
          **/lib/m?th                | lib/math
          text                       | lib/text.test
          text.test.ts               | lib/text.test
          src\\test\\web\\math.ts    | math
          test.lib.math              | lib/math
          !lib/*                     | math
          'ma*, text, !lib/math'     | math lib/text.test
          %regex[.*ext.*]            | lib/text.test
          """)
  void picksFiles(String pattern, String expected) {
    assertThat(select(pattern, "test/math", "test/lib/math", "test/lib/text.test"))
        .allMatch(module -> module.include().isEmpty())
        .map(module -> module.key().substring(5))
        .containsExactly(expected.split(" "));
  }

  @Test
  void aBadRegularExpressionIsExplained() {
    assertThatThrownBy(() -> select("%regex[(]", "test/a"))
        .isInstanceOf(PackagerException.class)
        .hasMessageContaining("not a regular expression");
  }

  @Property(seed = "1")
  void aNameWithAnyPunctuationPicksItselfAlone(@ForAll("names") String name) {
    assertThat(select(name, "test/" + name, "test/other"))
        .map(TestModule::key)
        .containsExactly("test/" + name);
  }

  @Provide
  Arbitrary<String> names() {
    return Arbitraries.strings().withChars("aé.^$|+()[]{}-&").ofMinLength(1).ofMaxLength(8);
  }
}
