package dev.packager.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.model.Json;
import java.io.IOException;
import java.io.InputStream;
import org.junit.jupiter.api.Test;

class LicensesTest {
  @Test
  void everyIdentifierIsOneThatTheSchemaKnows() throws IOException {
    try (InputStream schema =
        org.cyclonedx.Version.class.getResourceAsStream("/spdx.schema.json")) {
      assertThat(Json.asList(Json.asMap(Json.read(schema)).get("enum"))).containsAll(Licenses.IDS);
    }
  }
}
