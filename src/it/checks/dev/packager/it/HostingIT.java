package dev.packager.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.testing.Folders;
import dev.packager.testing.Maven;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The plugin's own release, from a copy of this repository. */
class HostingIT {
  @TempDir Path folder;

  @Test
  void theReleaseProfileWritesWhatMavenCentralAsksFor() throws IOException {
    Path root = Path.of("../..");
    for (String part :
        List.of(
            "docs",
            "packager-archetype/src",
            "packager-maven-plugin/src/main",
            "packager-maven-plugin/target/generated-resources")) {
      Folders.copy(root.resolve(part), folder.resolve(part));
    }
    for (String module : List.of(".", "packager-archetype", "packager-maven-plugin")) {
      Files.copy(root.resolve(module + "/pom.xml"), folder.resolve(module + "/pom.xml"));
    }
    Maven maven = Maven.in(folder);
    assertThat(maven.fails("-Prelease", "-DskipTests", "validate"))
        .contains("Set -Drelease.url", "Set -Drelease.email");
    maven.succeeds(
        "deploy",
        "-Prelease",
        "-DskipTests",
        "-Dexec.skip",
        "-Dmaven.install.skip",
        "-Drelease.directory=" + folder.resolve("out"),
        "-Drelease.url=https://example.org/p",
        "-Drelease.git=https://example.org/p.git",
        "-Drelease.developer=Team",
        "-Drelease.email=team@example.org");
    for (String name : List.of("packager-maven-plugin", "packager-archetype")) {
      String stem = "out/dev/packager/" + name + "/0.1.0/" + name + "-0.1.0";
      for (String file : List.of(".pom", ".jar", "-sources.jar", "-javadoc.jar")) {
        assertThat(List.of("", ".md5", ".sha1"))
            .allSatisfy(sum -> assertThat(folder.resolve(stem + file + sum)).isNotEmptyFile());
      }
      assertThat(Folders.read(folder.resolve(stem + ".pom")))
          .contains(
              "<description>",
              "<name>MIT",
              "<url>https://example.org/p</url>",
              "scm:git:https://example.org/p.git<",
              "<name>Team<")
          .doesNotContain("${", "jackson");
    }
  }
}
