package dev.packager.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FileNamesTest {
  @ParameterizedTest
  @CsvSource({
    "Zoe/a.ts, /app/Zoe/a.ts",
    "Zoë/a.ts, /app/Zo%C3%AB/a.ts",
    "/Zoe/a.ts, /Zoe/a.ts",
    "/Zoë/a.ts, /Zo%C3%AB/a.ts"
  })
  void anAccentDoesNotChangeWhereAPathStarts(String path, String expected) {
    assertThat(FileNames.resolve(Path.of("/app"), path).toUri().getRawPath()).isEqualTo(expected);
  }
}
