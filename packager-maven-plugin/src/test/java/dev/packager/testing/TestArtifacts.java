package dev.packager.testing;

import dev.packager.tool.Artifacts;
import java.nio.file.Files;
import java.nio.file.Path;

/** Real tools for tests that run without Maven: from the local repository, fetched if missing. */
public final class TestArtifacts implements Artifacts {
  /** A cache folder that the tests share, so that each tool is unpacked once. */
  public static final Path CACHE = Path.of("target", "test-cache").toAbsolutePath();

  @Override
  public Path resolve(String coordinates) {
    String[] parts = coordinates.split(":");
    Path jar =
        Maven.REPOSITORY.resolve(
            Path.of(
                parts[0].replace('.', '/'),
                parts[1],
                parts[2],
                parts[1] + "-" + parts[2] + ".jar"));
    if (!Files.exists(jar)) {
      Maven.in(Path.of("target").toAbsolutePath())
          .succeeds(
              "org.apache.maven.plugins:maven-dependency-plugin:3.8.1:get",
              "-Dtransitive=false",
              "-Dartifact=" + coordinates);
    }
    return jar;
  }
}
