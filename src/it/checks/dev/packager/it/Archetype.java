package dev.packager.it;

import dev.packager.testing.Maven;
import java.nio.file.Path;
import java.util.stream.Stream;

/** Generates projects from the installed archetype. */
final class Archetype {
  private Archetype() {}

  static String[] arguments(String artifactId, String... more) {
    return Stream.concat(
            Stream.of(
                "org.apache.maven.plugins:maven-archetype-plugin:3.4.1:generate",
                "-DarchetypeGroupId=dev.packager",
                "-DarchetypeArtifactId=packager-archetype",
                "-DarchetypeVersion=0.1.0",
                "-DarchetypeCatalog=internal",
                "-DgroupId=com.example",
                "-DartifactId=" + artifactId),
            Stream.of(more))
        .toArray(String[]::new);
  }

  /** Returns the new project's folder. */
  static Path generate(Path parent, String artifactId, String... more) {
    Maven.in(parent).succeeds(arguments(artifactId, more));
    return parent.resolve(artifactId);
  }
}
