package dev.packager.testing;

import dev.packager.tool.Artifacts;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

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
      download(coordinates);
    }
    return jar;
  }

  /** One at a time, since the tests run in two JVMs and Maven 3.8 does not lock its repository. */
  private static synchronized void download(String coordinates) {
    Path target = Path.of("target").toAbsolutePath();
    try (FileChannel lock =
        FileChannel.open(
            target.resolve("downloads.lock"),
            StandardOpenOption.CREATE,
            StandardOpenOption.WRITE)) {
      lock.lock();
      Maven.in(target)
          .succeeds(
              "org.apache.maven.plugins:maven-dependency-plugin:3.8.1:get",
              "-Dtransitive=false",
              "-Dartifact=" + coordinates);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
