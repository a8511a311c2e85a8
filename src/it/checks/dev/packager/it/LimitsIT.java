package dev.packager.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.testing.Folders;
import dev.packager.testing.Maven;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A small machine, and one whose home folder takes no files. */
class LimitsIT {
  @TempDir Path folder;

  private Path project(String main) {
    return Folders.write(
        folder.resolve("app"),
        "pom.xml",
        """
        <project><modelVersion>4.0.0</modelVersion>
          <groupId>a</groupId><artifactId>a</artifactId><version>1</version><packaging>browser-package</packaging>
          <build><plugins><plugin>
            <groupId>dev.packager</groupId><artifactId>packager-maven-plugin</artifactId><version>0.1.0</version><extensions>true</extensions>
          </plugin></plugins></build>
        </project>
        """,
        "src/main/web/main.coffee",
        main);
  }

  private static String megabytesOfJson(int count) {
    return "[" + "{\"id\":1,\"a\":[\"bcd\"]},\n".repeat(count * 1_000_000 / 22) + "0]";
  }

  @Test
  void aLargeSourceBuildsAndALargerOneIsRefusedByName() {
    Path project = project("require './data'");
    Maven maven = Maven.in(project).jvm("-Xmx512m");
    Folders.write(project, "src/main/web/data.json", megabytesOfJson(77));
    assertThat(maven.fails("package"))
        .contains(
            "data.json: this file is 77.0 MB", "the limit for a source is 3", "public folder");
    Folders.write(project, "src/main/web/data.json", megabytesOfJson(30));
    maven.succeeds("package");
    assertThat(project.resolve("target/a-1.json").toFile().length()).isGreaterThan(60_000_000);
    maven.succeeds("package", "-Dpackager.optimize");
  }

  @Test
  void withNoHomeToWriteToTheCacheIsUnderTarget() {
    Path project = project("1");
    // Below a file, not even an administrator can make a folder.
    Path home = Folders.write(folder, "file", "").resolve("file/home");
    assertThat(Maven.in(project).succeeds("package", "-Duser.home=" + home))
        .contains("so the cache is");
    assertThat(project.resolve("target/packager/cache/tools")).isNotEmptyDirectory();
  }
}
