package dev.packager.load;

import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.store.FileNames;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class ProjectTreeTest {
  @Provide
  Arbitrary<List<String>> names() {
    return Arbitraries.of("a", "b c", "é", "7", "x.y", "@s", "libraries").list().ofMaxSize(4);
  }

  @Property(seed = "14", tries = 300)
  void anOriginsPathLeadsToTheSameFile(
      @ForAll("names") List<String> names, @ForAll boolean isAbove) {
    String origin = FileNames.follow(isAbove ? ".." : "", "./" + String.join("/", names));
    assertThat(ProjectTree.origin(ProjectTree.pathOf(origin))).isEqualTo(origin);
  }

  @Property(seed = "14", tries = 100)
  void aPathOfTheMachineIsNotTheProjects(@ForAll("names") List<String> names) {
    assertThat(ProjectTree.origin("/" + String.join("/", names))).isNull();
  }
}
