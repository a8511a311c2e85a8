package dev.packager.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.model.BrowserPackage;
import dev.packager.store.AtomicFiles;
import dev.packager.testing.Maven;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class UnpackIT {
  @TempDir Path temp;

  @Test
  void anUnpackedPackageBuildsToTheSameSourceAndDistribution() throws IOException {
    Path project = Projects.copy("round-trip", temp);
    Maven.in(project).succeeds("package", "-DskipTests");
    Files.move(project.resolve("target/round-trip-1.2.0.json"), temp.resolve("published.json"));
    AtomicFiles.deleteTree(project);

    Maven.in(temp)
        .succeeds(
            Stream.of(Manual.arguments("docs/older-packages.md", ":unpack"))
                .map(word -> word.replace("distri/color-picker:master", "published.json"))
                .map(word -> word.replace("picker", "again"))
                .toArray(String[]::new));
    Maven.in(temp.resolve("again")).succeeds("package", "-DskipTests");

    BrowserPackage before = Projects.readPackage(temp.resolve("published.json"));
    BrowserPackage after = Projects.readPackage(temp.resolve("again/target/again-1.2.0.json"));
    assertThat(before.source()).containsKeys("app.tsx", "dot.gif", "test/shout.js");
    assertThat(after.source()).isEqualTo(before.source());
    assertThat(after.distribution()).isEqualTo(before.distribution());
    assertThat(after.dependencies()).isEqualTo(before.dependencies()).containsKey("!system");
    assertThat(after.entryPoint()).isEqualTo("app");
    assertThat(after.packager()).isEqualTo(before.packager());
  }
}
