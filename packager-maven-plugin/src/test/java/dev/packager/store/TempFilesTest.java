package dev.packager.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.model.Content;
import dev.packager.testing.Project;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TempFilesTest {
  @TempDir Path folder;

  /** A build that makes one temporary of each kind, says so, and waits to be killed. */
  public static void main(String[] arguments) throws IOException {
    Path folder = Path.of(arguments[0]);
    AtomicFiles.stage(folder.resolve("out"), Content.of("half"));
    for (String kind : List.of("unpacking", "check", "esbuild", "deploy")) {
      Files.createDirectories(TempFiles.newPath(folder, kind, "").resolve("half"));
    }
    System.out.close();
    System.exit(System.in.read());
  }

  @Test
  void theNextBuildClearsWhatAKilledOneLeftAndNothingOfARunningOne() throws IOException {
    Project project = new Project(folder).sources("main.js", "");
    project.build();
    Path work = folder.resolve("target/packager");
    String[] before = work.toFile().list();
    Process other =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin/java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                TempFilesTest.class.getName(),
                work.toString())
            .start();
    try {
      other.getInputStream().readAllBytes();
      project.build();
      assertThat(work.toFile().list()).hasSize(before.length + 5);
    } finally {
      other.destroyForcibly().onExit().join();
    }
    project.build();
    assertThat(work.toFile().list()).containsExactlyInAnyOrder(before);
  }

  @Test
  void whatAnotherMachineOrAnEarlierReleaseLeftGoesAfterADay() throws IOException {
    List<String> litter = List.of(".unpacking-0-999999999-1f", ".packager-0123456789abcdef.tmp");
    List<String> others = List.of(".packager-outputs.json", ".check-1", ".packager-installed");
    for (String name : Stream.concat(litter.stream(), others.stream()).toList()) {
      Files.createFile(folder.resolve(name));
    }
    TempFiles.clear(folder);
    assertThat(folder.toFile().list()).hasSize(5);
    for (File file : folder.toFile().listFiles()) {
      assertThat(file.setLastModified(1000)).isTrue();
    }
    AtomicFiles.write(folder.resolve("next"), "");
    assertThat(folder.toFile().list()).containsAll(others).doesNotContainAnyElementsOf(litter);
  }
}
