package dev.packager.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.testing.Chromium;
import dev.packager.testing.Folders;
import dev.packager.testing.GitServer;
import dev.packager.testing.Maven;
import dev.packager.testing.Repository;
import dev.packager.testing.WebServer;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DeployIT {
  private static final String PAGES = "gh-pages";
  private static final String NO_INSTALL = "-Dmaven.install.skip";

  @TempDir Path folder;
  private Repository server;

  @BeforeEach
  void createServer() {
    server = Repository.bare(folder.resolve("server.git"));
  }

  private Repository checkIn(String project) {
    Repository work =
        Repository.init(Projects.copy(project, folder)).commit(".gitignore", "target/");
    work.git("remote", "add", "origin", server.folder().toString());
    return work;
  }

  private static Maven maven(Path project) {
    Maven maven = Maven.in(project);
    Repository.UNCONFIGURED.forEach(maven::env);
    return maven;
  }

  @Test
  void anAppShowsTheOutputOfALibraryThatWasDeployedOverHttp() {
    Repository library = checkIn("deploy-library");
    library.git("checkout", "-qb", "feature/x");
    try (GitServer git = new GitServer(server)) {
      library.git(
          "remote",
          "set-url",
          "origin",
          git.url("ada:" + URLEncoder.encode(GitServer.TOKEN, UTF_8)));
      assertThat(maven(library.folder()).succeeds("deploy", "-X", NO_INSTALL))
          .contains("Dependency: ada/app:feature/x")
          .doesNotContain("s3cret");
    }
    assertThat(library.git("status", "--porcelain")).isEmpty();
    assertThat(server.git("log", "-p", PAGES)).doesNotContain("s3cret");
    server.checkOut(PAGES, folder.resolve("ada/app"));
    Path app = Projects.copy("deploy-app", folder);
    try (WebServer web = new WebServer(folder)) {
      maven(app)
          .succeeds(
              "package",
              "-Dpackager.pagesUrl=" + web.url("/{user}/{repo}/{ref}.json"),
              "-Dpackager.cacheDirectory=" + folder.resolve("cache"));
      try (Chromium chromium = new Chromium()) {
        Chromium.assertShows(
            chromium.open(web.url("/deploy-app/target/packager/site/")),
            "h1",
            "Hello from the library, app");
      }
    }
  }

  @Test
  void anEncryptedPasswordInTheSettingsDeploysAndUndeploys() {
    Repository work = checkIn("deploy-library");
    Path security = folder.resolve("security.xml");
    Maven maven = maven(work.folder()).jvm("-Dsettings.security=" + security);
    Folders.write(
        folder,
        "security.xml",
        "<settingsSecurity><master>{ZHz+wBZqnoUHyOA16CRQABAEA6lZIaYgWiRubPMKfUw=}</master></settingsSecurity>",
        "settings.xml",
        "<settings><servers><server><id>pages</id><username>ada</username><password>{uBZGNp1VvM4Hygwx6Pxh9vY1ZmUbf/hT7TGUvZmbAcgDWrGjqUYm2S4MyimKnlx9}</password></server></servers></settings>");
    String[] login = {
      "-gs", folder.resolve("settings.xml").toString(), "-Dpackager.serverId=pages", "-X"
    };
    try (GitServer git = new GitServer(server)) {
      work.git("remote", "set-url", "origin", git.url());
      assertThat(maven.succeeds(with(login, "packager:deploy"))).doesNotContain("s3cret");
      assertThat(server.files(PAGES)).contains("main.json", "index.html");
      maven.succeeds(with(login, "packager:undeploy", "-Dpackager.ref=main"));
    }
    assertThat(server.files(PAGES)).containsExactly(".nojekyll", ".packager-files.json");
  }

  @Test
  void aPasswordFromAnUnsetVariableNamesTheVariable() {
    Folders.write(
        folder,
        "settings.xml",
        "<settings><servers><server><id>pages</id><password>${env.NO_SUCH_TOKEN}</password></server></servers></settings>");
    String settings = folder.resolve("settings.xml").toString();
    assertThat(
            maven(checkIn("deploy-library").folder())
                .fails("-gs", settings, "-Dpackager.serverId=pages", "packager:deploy"))
        .contains("needs the environment variable NO_SUCH_TOKEN, which is not set");
  }

  private static String[] with(String[] first, String... more) {
    return Stream.concat(Stream.of(first), Stream.of(more)).toArray(String[]::new);
  }

  @Test
  void aDryRunSendsNothingAndAFailedPushFailsTheBuildBeforeTheMavenRepositoryIsReached() {
    Repository work = checkIn("deploy-library");
    Path releases = folder.resolve("releases");
    String[] deploy = {
      "deploy", NO_INSTALL, "-DaltDeploymentRepository=releases::" + releases.toUri()
    };
    assertThat(maven(work.folder()).succeeds(with(deploy, "-Dpackager.dryRun")))
        .contains("add    main.json");
    assertThat(
            maven(work.folder())
                .fails(with(deploy, "-Dpackager.remote=" + folder.resolve("absent"))))
        .contains("cannot fetch", "BUILD FAILURE")
        .doesNotContain("BUILD SUCCESS");
    assertThat(server.git("for-each-ref")).isEmpty();
    assertThat(releases).doesNotExist();
    maven(work.folder()).succeeds(deploy);
    assertThat(Folders.read(releases.resolve("org/example/greeter/1.0.0/greeter-1.0.0.json")))
        .isEqualTo(server.read(PAGES, "main.json"));
  }

  @Test
  void modulesArePublishedTogetherAndOnlyIfAllSucceed() {
    Maven maven = maven(checkIn("deploy-modules").folder());
    assertThat(maven.fails("deploy", "-T2", "-Pbroken"))
        .contains("Waiting for all modules", "published nothing");
    assertThat(server.git("for-each-ref")).isEmpty();
    maven.succeeds("deploy", "-T2");
    assertThat(server.files(PAGES))
        .contains("main.json", "index.html", "admin/main.json", "admin/index.html");
    assertThat(server.git("rev-list", "--count", PAGES)).isEqualTo("1");
    maven.succeeds("dev.packager:packager-maven-plugin:0.1.0:undeploy", "-Dpackager.ref=main");
    assertThat(server.files(PAGES)).containsExactly(".nojekyll", ".packager-files.json");
  }
}
