package dev.packager.loader;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.tool.WebResources;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SizeTest {
  @ParameterizedTest
  @ValueSource(strings = {"builtin/loader.js", "packager-loader.js"})
  void isAtMostFourKilobytesGzipped(String name) throws IOException {
    ByteArrayOutputStream zipped = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(zipped)) {
      out.write(WebResources.text(name).getBytes(UTF_8));
    }
    assertThat(zipped.size()).isLessThanOrEqualTo(4000);
  }
}
