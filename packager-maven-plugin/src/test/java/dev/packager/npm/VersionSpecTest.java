package dev.packager.npm;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VersionSpecTest {
  /** Each answer is that of npm's own semver. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "^1.2.3;1.9.0;true", "^1.2.3;2.0.0;false", "^0;0.9.0;true", "^0;1.0.0;false",
            "^0.x;1.0.0;false", "^0.0;0.0.4;true", "^0.0;0.1.0;false",
        "^0.2.3;0.3.0;false", "^0.0.3;0.0.4;false", "x;3.0.0;true", "'';3.0.0;true",
            "1 - 2;2.4.0;true", "~> 1.2;1.2.9;true", ">= 1.2.3 < 2;1.9.9;true",
        "^18 || ^19.0.0-rc;19.0.0-rc.1;true", "^1;1.2.4-beta.1;false",
            "0.0.20240101123456;0.0.20240101123456;true", "0.0.20240101123456;1.0.0;false"
      })
  void aRangeIncludesWhatItDoesForNpm(String range, String version, boolean expected) {
    assertThat(new VersionSpec("a", range).includes(version)).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource({
    "latest,true",
    "next-12,true",
    "x,false",
    "v1.2.3,false",
    "1.x,false",
    "user/repo,false",
    "file:a,false"
  })
  void aTagIsNoRangeAndNoPlace(String spec, boolean isTag) {
    assertThat(VersionSpec.of("a", spec).isTag()).isEqualTo(isTag);
  }
}
