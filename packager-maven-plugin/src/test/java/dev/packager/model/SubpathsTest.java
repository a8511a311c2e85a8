package dev.packager.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SubpathsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "a a/*|a|a|",
        "* x/* x/*.css|x/y/z.css|x/*.css|y/z",
        "* x/*|x/y|x/*|y",
        "a/*|a/||",
        "a/*|b/c||"
      })
  void theExactKeyWinsAndThenTheLongestPattern(String keys, String name, String key, String star) {
    assertThat(Subpaths.match(List.of(keys.split(" ")), name))
        .isEqualTo(key == null ? null : new Subpaths.Match(key, star == null ? "" : star));
  }
}
