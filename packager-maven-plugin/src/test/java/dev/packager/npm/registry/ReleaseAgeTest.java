package dev.packager.npm.registry;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.packager.model.Json;
import dev.packager.npm.NpmProject;
import dev.packager.testing.Folders;
import dev.packager.testing.NpmPackage;
import dev.packager.testing.Project;
import dev.packager.testing.WebServer;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Versions that are too new are not chosen. */
class ReleaseAgeTest {
  @TempDir Path temp;
  private Project project;
  private WebServer server;

  @BeforeEach
  void start() {
    server = new WebServer(temp);
    project = new Project(temp.resolve("app"));
    project.npmRegistry = server.url("/");
    publish("@s/a", "{'leaf': '^1'}");
    publish("leaf", "{}");
  }

  @AfterEach
  void stop() {
    server.close();
  }

  /** Like a real registry, it leaves the dates out of its short metadata. */
  private void publish(String name, String dependencies) {
    Map<String, Object> versions = new TreeMap<>();
    Map<String, Object> times = new TreeMap<>();
    Map.of("1.0.0", 100, "1.1.0", 10, "1.2.0-beta.1", 9, "1.2.0", 1)
        .forEach(
            (version, days) -> {
              versions.put(
                  version,
                  NpmPackage.json(
                      "{'version': '"
                          + version
                          + "', 'dependencies': "
                          + dependencies
                          + ", 'dist': {'integrity': 'sha512-AAAA'}}"));
              times.put(version, Instant.now().minus(Duration.ofDays(days)).toString());
            });
    server
        .handlers()
        .put(
            "/" + name,
            exchange -> {
              boolean isShort =
                  exchange.getRequestHeaders().getFirst("Accept").contains("install-v1");
              Object metadata =
                  Json.object(
                      "dist-tags",
                      Map.of("latest", "1.2.0"),
                      "versions",
                      versions,
                      "time",
                      isShort ? null : times);
              WebServer.respond(
                  exchange, 200, "application/json", Json.text(metadata).getBytes(UTF_8));
            });
  }

  private String lockedAfterAdding(String request) {
    project.editor().add(List.of(request), false);
    JsonNode lock =
        JsonYamlParser.json(Folders.read(project.base.resolve("package-lock.json")), "", "");
    return Stream.of("@s/a", "leaf")
        .map(name -> lock.path("packages").path("node_modules/" + name).path("version").asText())
        .collect(Collectors.joining(" "));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "min-release-age=7|@s/a|1.1.0 1.1.0",
        "min-release-age=7|@s/a@latest|1.1.0 1.1.0",
        "min-release-age=30|@s/a@^1|1.0.0 1.0.0",
        "min-release-age=0.5|@s/a|1.2.0 1.2.0",
        "min-release-age=0|@s/a|1.2.0 1.2.0",
        "min-release-age=7\\nmin-release-age-exclude[]=@s/*\\nmin-release-age-exclude[]=x|@s/a|1.2.0 1.1.0",
        "min-release-age=7\\nmin-release-age-exclude=x, le*|@s/a|1.1.0 1.2.0",
        "min-release-age=30\\nbefore=2999-01-01|@s/a|1.2.0 1.2.0"
      })
  void theProjectsSettingHoldsForALibraryAndAllThatItNeeds(
      String npmrc, String request, String expected) {
    Folders.write(project.home(), ".npmrc", "before=2001-01-01T00:00:00Z");
    project.files(".npmrc", npmrc.replace("\\n", "\n"));
    assertThat(lockedAfterAdding(request)).isEqualTo(expected);
  }

  @Test
  void whatIsLockedStays() {
    assertThat(lockedAfterAdding("leaf")).isEqualTo(" 1.2.0");
    project.environment.put("npm_config_min_release_age", "7");
    assertThat(lockedAfterAdding("@s/a")).isEqualTo("1.1.0 1.2.0");
    assertThat(
            new Registry(NpmProject.at(project.base), project.access()).integrity("leaf", "1.2.0"))
        .isNotEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "min-release-age=7|leaf@1.2.0|.npmrc: min-release-age allows only versions from before",
        "min-release-age=7|leaf@^1.2|min-release-age-exclude[]=leaf",
        "before=2001-01-01|leaf|.npmrc: before allows only versions from before 2001-01-01T00:00:00Z",
        "min-release-age=7|leaf@9|the registry has no such version",
        "min-release-age=7d|leaf|.npmrc: min-release-age is not a number of days",
        "before=soon|leaf|.npmrc: before is not a date"
      })
  void aRefusalNamesTheSetting(String npmrc, String request, String message) {
    project.files(".npmrc", npmrc);
    assertThatThrownBy(() -> lockedAfterAdding(request)).hasMessageContaining(message);
  }
}
