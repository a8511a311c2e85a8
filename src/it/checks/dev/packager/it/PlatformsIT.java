package dev.packager.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.testing.Chromium;
import dev.packager.testing.Folders;
import dev.packager.testing.Maven;
import dev.packager.testing.Repository;
import dev.packager.testing.WebServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The main job, on each Maven and JDK, and from nothing but the released artifacts. */
class PlatformsIT {
  @TempDir Path temp;

  private Repository publishable(Path project) {
    Repository server = Repository.bare(temp.resolve("server.git"));
    Repository work = Repository.init(project).commit();
    work.git("remote", "add", "origin", server.folder().toString());
    return server;
  }

  private void assertPageShows(Repository server, String path, String text) {
    server.checkOut("gh-pages", temp.resolve("www/repo"));
    try (Chromium chromium = new Chromium();
        WebServer pages = new WebServer(temp.resolve("www"))) {
      Chromium.assertShows(chromium.open(pages.url("/repo/" + path)), "body", text);
      assertThat(chromium.errors()).isEmpty();
    }
  }

  /** Three modules in three class realms, two at a time, each with its own V8. */
  @ParameterizedTest(name = "Maven {0}, newest JDK: {1}")
  @CsvSource({
    "installed, false",
    "installed, true",
    "3.9.16, false",
    "3.9.16, true",
    "4.0.0-rc-4, false",
    "4.0.0-rc-4, true"
  })
  void modulesAreBuiltTestedAndDeployedInParallel(String version, boolean newestJdk)
      throws IOException {
    Path project = Projects.copy("realms", temp);
    Repository server = publishable(project);
    Maven maven = Maven.in(project);
    if (!version.equals("installed")) {
      maven.home(Toolchains.maven(version));
    }
    Path jdk = newestJdk ? Toolchains.newestJdk() : Path.of(System.getProperty("java.home"));
    String log =
        maven
            .env("JAVA_HOME", jdk.toString())
            .succeeds(
                "-V",
                "-T2",
                "deploy",
                "-Dmaven.install.skip",
                "-Dpackager.optimize",
                "-Dpackager.engine=v8",
                "-Dpackager.browser=none");
    assertThat(log)
        .contains("Java version: " + Toolchains.release(jdk), "Tests run: 1, Failures: 0")
        .doesNotContain("not marked as thread-safe");
    assertThat(server.files("gh-pages"))
        .contains("words/main.json", "page/main.json", "alone/main.json");
    assertPageShows(server, "page/", "Hello, realms");
  }

  @Test
  void theArtifactsInAFileRepositoryAreAllThatAnEmptyMachineNeeds() throws IOException {
    Path released = temp.resolve("released");
    Folders.copy(Maven.REPOSITORY.resolve("dev/packager"), released.resolve("dev/packager"));
    // The second repository only spares the test from downloading Maven's own plugins again.
    String repositories =
        "<X><id>released</id><url>%s</url></X><X><id>cache</id><url>%s</url></X>"
            .formatted(released.toUri(), Maven.REPOSITORY.toUri());
    Folders.write(
        temp,
        "settings.xml",
        "<settings><profiles><profile><id>p</id><activation><activeByDefault>true</activeByDefault></activation><repositories>"
            + repositories.replace("X>", "repository>")
            + "</repositories><pluginRepositories>"
            + repositories.replace("X>", "pluginRepository>")
            + "</pluginRepositories></profile></profiles></settings>");
    Path local = Files.createDirectory(temp.resolve("local"));
    String[] machine = {
      "-s",
      temp.resolve("settings.xml").toString(),
      "-Dpackager.cacheDirectory=" + temp.resolve("cache")
    };
    Maven.in(temp).repository(local).succeeds(Archetype.arguments("app", machine));
    Repository server = publishable(temp.resolve("app"));
    Maven.in(temp.resolve("app"))
        .repository(local)
        .succeeds(Stream.concat(Stream.of(machine), Stream.of("deploy")).toArray(String[]::new));
    assertThat(local.resolve("dev/packager/packager-maven-plugin/0.1.0/_remote.repositories"))
        .content()
        .contains(">released=");
    assertThat(Folders.list(local.resolve("com/example/app")))
        .anyMatch(path -> path.endsWith(".json"));
    assertPageShows(server, "", "app");
  }
}
