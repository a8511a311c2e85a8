package dev.packager.it;

import dev.packager.testing.Maven;
import java.nio.file.Path;
import java.util.stream.Stream;

/** Generates projects from the installed archetype. */
final class Archetype {
  private Archetype() {}

  /** The manual's command, with the version of Maven's plugin fixed. */
  static String[] arguments(String artifactId, String... more) {
    return Stream.concat(
            Stream.of(Manual.arguments("docs/archetype.md", "archetype:generate"))
                .filter(word -> !word.startsWith("-Dtemplate="))
                .map(
                    word ->
                        word.replace(
                                "archetype:generate",
                                "org.apache.maven.plugins:maven-archetype-plugin:3.4.1:generate")
                            .replace("my-app", artifactId)),
            Stream.of(more))
        .toArray(String[]::new);
  }

  /** Returns the new project's folder. */
  static Path generate(Path parent, String artifactId, String... more) {
    Maven.in(parent).succeeds(arguments(artifactId, more));
    return parent.resolve(artifactId);
  }
}
