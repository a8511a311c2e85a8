package dev.packager;

import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.testing.Folders;
import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WorkflowTemplatesTest {
  @ParameterizedTest
  @ValueSource(strings = {"common", "spring"})
  void usesNoActionThatRunsOnARetiredNodeJs(String template) {
    Path templates =
        Path.of("../packager-archetype/src/main/resources/archetype-resources/.templates");
    assertThat(Folders.read(templates.resolve(template + "/.github/workflows/build.yml")))
        .contains("actions/checkout@", "actions/setup-java@")
        .doesNotContainPattern("actions/(checkout|setup-java)@v[1-4]\\b");
  }
}
