package dev.packager.it;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.testing.Chromium;
import dev.packager.testing.Folders;
import dev.packager.testing.Maven;
import dev.packager.testing.Project;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BuildIT {
  @TempDir Path temp;

  @Test
  void foldersTimeZonesAndLocalesDoNotChangeAByte() {
    List<Map<String, String>> builds = new ArrayList<>();
    for (List<String> machine :
        List.of(
            List.of("one", "UTC", "C.UTF-8", "en"),
            List.of("another folder/deeper", "Asia/Kathmandu", "C", "tr"))) {
      Path project = Projects.copy("reproducible", temp.resolve(machine.get(0)));
      Folders.write(
          project,
          "src/main/web/größe İ.TS",
          "export default 'größe';",
          "src/main/public/日本.txt",
          "語");
      Maven.in(project)
          .env("TZ", machine.get(1))
          .env("LC_ALL", machine.get(2))
          .jvm("-Duser.language=" + machine.get(3))
          .succeeds("package", "-Dpackager.optimize");
      Map<String, String> hashes = Folders.hashes(project.resolve("target"));
      hashes
          .keySet()
          .removeIf(path -> path.startsWith("packager/") && !path.startsWith("packager/site/"));
      builds.add(hashes);
      try (Chromium chromium = new Chromium()) {
        Chromium.assertShows(
            chromium.open(project.resolve("target/packager/site/index.html").toUri().toString()),
            "body",
            "größe später");
      }
      assertThat(Folders.list(project.resolve("target/packager/site")))
          .noneMatch(
              path ->
                  Folders.read(project.resolve("target/packager/site").resolve(path))
                      .contains(temp.toString()));
    }
    assertThat(builds.get(0))
        .containsKeys(
            "reproducible-1.0.0.json",
            "reproducible-1.0.0.html",
            "packager/site/日本.txt",
            "packager/site/docs/index.html")
        .isEqualTo(builds.get(1));
  }

  @Test
  void aJarProjectPutsTheSiteInItsClasses() throws IOException {
    Path project = Projects.copy("in-jar", temp);
    Folders.write(project.resolve("src/main/web/latin.js"), "'é'".getBytes(ISO_8859_1));
    Maven.in(project).succeeds("package");
    try (ZipFile jar = new ZipFile(project.resolve("target/in-jar-1.0.0.jar").toFile())) {
      assertThat(jar.stream().map(ZipEntry::getName))
          .contains("static/index.html", "static/main.json", "static/theirs.txt");
    }
    assertThat(
            Project.content(
                Projects.readPackage(project.resolve("target/in-jar-1.0.0.json")).distribution(),
                "latin"))
        .isEqualTo("'é'");
  }

  @Test
  void aMistakeIsShownWithItsPlaceAndNoStackTrace() {
    Path project = Projects.copy("reproducible", temp);
    assertThat(Maven.in(project).fails("compile"))
        .contains("[ERROR] src/main/web/main.ts:2:18: cannot find");
    assertThat(Maven.in(project).succeeds("package", "-Dpackager.skip", "packager:help"))
        .contains("packager:deploy", "packager:serve");
    assertThat(project.resolve("target/packager/site")).doesNotExist();
  }

  @Test
  void eclipseRunsTheBuildGoalsButNotOnEverySave() throws IOException {
    Path plugin =
        Maven.REPOSITORY.resolve(
            "dev/packager/packager-maven-plugin/0.1.0/packager-maven-plugin-0.1.0.jar");
    try (FileSystem jar = FileSystems.newFileSystem(plugin)) {
      String metadata =
          Files.readString(jar.getPath("META-INF/m2e/lifecycle-mapping-metadata.xml"));
      Matcher bound =
          Pattern.compile("packager-maven-plugin:(\\w+)<")
              .matcher(Files.readString(jar.getPath("META-INF/plexus/components.xml")));
      assertThat(bound.results().map(goal -> goal.group(1)))
          .hasSize(5)
          .allMatch(goal -> metadata.contains("<goal>" + goal + "</goal>"));
      assertThat(metadata).contains("<runOnIncremental>false</runOnIncremental>");
    }
  }
}
