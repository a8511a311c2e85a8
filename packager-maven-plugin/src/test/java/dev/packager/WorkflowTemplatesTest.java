package dev.packager;

import org.junit.jupiter.params.provider.ValueSource;
import dev.packager.testing.Folders;
import org.junit.jupiter.params.ParameterizedTest;
import java.nio.file.Path;
import static org.assertj.core.api.Assertions.assertThat;

class WorkflowTemplatesTest {
  @ParameterizedTest
  @ValueSource(strings = {"common", "spring"})
  void usesNoActionThatRunsOnARetiredNodeJs(String template) {
    Path templates = Path.of("../packager-archetype/src/main/resources/archetype-resources/.templates");
    assertThat(Folders.read(templates.resolve(template + "/.github/workflows/build.yml")))
        .contains("actions/checkout@", "actions/setup-java@")
        .doesNotContainPattern("actions/(checkout|setup-java)@v[1-4]\\b");
  }
}
