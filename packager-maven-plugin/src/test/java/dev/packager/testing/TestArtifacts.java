package dev.packager.testing;

import dev.packager.model.Content;
import dev.packager.store.AtomicFiles;
import dev.packager.tool.Artifacts;
import dev.packager.tool.Platform;
import dev.packager.tool.esbuild.Esbuild;
import dev.packager.tool.esbuild.EsbuildBinary;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Objects;
import java.util.stream.Stream;

/** Real tools for tests that run without Maven: from the local repository, fetched if missing. */
public final class TestArtifacts implements Artifacts {
  /** A cache folder that the tests share, so that each tool is unpacked once. */
  public static final Path CACHE = Path.of("target", "test-cache").toAbsolutePath();

  static {
    addNewerEsbuild(CACHE);
  }

  /** The esbuild from Maven. */
  public static Esbuild esbuild() {
    RecordingLog log = new RecordingLog();
    return new Esbuild(new EsbuildBinary(new TestArtifacts(), null, CACHE, null, false, log), log);
  }

  /**
   * Gives a cache the esbuild that npm has installed for the plugin's own build, so that no test
   * asks a registry for it.
   */
  public static void addNewerEsbuild(Path cache) {
    String platform = Platform.current().npmName();
    Path binary =
        cache.resolve("tools/esbuild-" + EsbuildBinary.FROM_NPM + "-" + platform + "/esbuild");
    Path installed =
        Stream.iterate(Path.of("").toAbsolutePath(), Objects::nonNull, Path::getParent)
            .map(
                folder ->
                    folder.resolve(
                        "packager-maven-plugin/node_modules/@esbuild/" + platform + "/bin/esbuild"))
            .filter(Files::exists)
            .findFirst()
            .orElseThrow();
    try {
      if (!Files.exists(binary)) {
        Path staged = AtomicFiles.stage(binary, Content.of(installed));
        staged.toFile().setExecutable(true);
        Files.move(staged, binary, StandardCopyOption.ATOMIC_MOVE);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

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
