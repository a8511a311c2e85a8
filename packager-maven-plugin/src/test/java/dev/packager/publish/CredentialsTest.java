package dev.packager.publish;

import static dev.packager.testing.GitServer.READ_ONLY_TOKEN;
import static dev.packager.testing.GitServer.TOKEN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.testing.Folders;
import dev.packager.testing.GitServer;
import java.net.URLEncoder;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CredentialsTest extends PublishFixture {
  private static final String ENCODED = URLEncoder.encode(TOKEN, UTF_8);

  private GitServer http;

  @BeforeEach
  void serve() {
    http = new GitServer(server);
    work.git("remote", "set-url", "origin", http.url());
    // Git writes the arguments of every process that it starts to this file.
    environment.put("GIT_TRACE", folder.resolve("trace").toString());
  }

  @AfterEach
  void stop() {
    http.close();
  }

  private void deploysWithoutShowingTheToken() {
    publish(site(branch("main"), "one"));
    publish(site(branch("main"), "two"));
    assertThat(server.read(PAGES, "main.json")).isEqualTo("two");
    String trace = Folders.read(folder.resolve("trace"));
    assertThat(trace).contains("remote-http");
    assertThat(log.text() + trace + server.git("log", "-p", PAGES))
        .doesNotContain("s3cret", GitServer.header(TOKEN).split(" ")[2]);
  }

  @Test
  void usesTheHeaderThatACheckoutLeftInTheRepository() {
    work.git(
        "config",
        "http." + http.url().replace("ada/app.git", "") + ".extraheader",
        GitServer.header(TOKEN));
    deploysWithoutShowingTheToken();
  }

  @Test
  void usesTheHeaderBehindAConditionalInclude() {
    Folders.write(folder, "credentials", "[http]\nextraheader = " + GitServer.header(TOKEN));
    work.git(
        "config",
        "includeIf.gitdir:" + work.git("rev-parse", "--absolute-git-dir") + ".path",
        folder.resolve("credentials").toString());
    deploysWithoutShowingTheToken();
  }

  @Test
  void sendsAGlobalHeaderOnce() {
    globalConfig("[http]\nextraheader = " + GitServer.header(TOKEN));
    deploysWithoutShowingTheToken();
  }

  @Test
  void aReleasesCheckoutHasTheWorkingCopysRemoteAndCredentials() {
    work.git("config", "http.extraheader", GitServer.header(TOKEN));
    work.git("tag", "v1");
    work = work.checkOut("v1", work.folder().resolve("target/checkout"));
    deploysWithoutShowingTheToken();
  }

  @Test
  void usesTheUsersHelperForTheUserInTheUrl() {
    Folders.write(
        work.folder(), "stored", http.url("eve:wrong") + "\n" + http.url("ada:" + ENCODED) + "\n");
    work.git("config", "credential.helper", "store --file=stored");
    work.git("remote", "set-url", "origin", http.url("ada"));
    deploysWithoutShowingTheToken();
  }

  @ParameterizedTest
  @ValueSource(strings = {"x-access-token:%s", "%s"})
  void usesATokenInTheUrl(String form) {
    work.git("remote", "set-url", "origin", http.url(form.formatted(ENCODED)));
    deploysWithoutShowingTheToken();
  }

  @Test
  void usesATokenThatARewriteRuleAdds() {
    globalConfig("[url \"" + http.url("x:" + ENCODED) + "\"]\ninsteadOf = " + http.url());
    deploysWithoutShowingTheToken();
  }

  @Test
  void aServerInTheSettingsWinsOverHelpersHeadersAndTheUrl() {
    Path asked = folder.resolve("asked");
    globalConfig(
        "[credential]\nhelper = "
            + script(
                folder.resolve("helper"), "touch " + asked + "; echo username=a; echo password=b"));
    work.git("remote", "set-url", "origin", http.url("ada:stale"));
    work.git("config", "http." + http.url() + ".extraheader", GitServer.header(READ_ONLY_TOKEN));
    work.git("config", "--add", "http." + http.url() + ".extraheader", "X-Trace: kept");
    login = new GitCredentials("ada", TOKEN, "");
    deploysWithoutShowingTheToken();
    assertThat(asked).doesNotExist();
    assertThat(http.traces()).contains("kept");
  }

  @Test
  void withNoCredentialsABatchBuildFailsAndDoesNotPrompt() {
    refused(site(branch("main"), "one"))
        .hasMessageContainingAll("terminal prompts disabled", "<serverId>");
  }

  @Test
  void aReadOnlyTokenNamesThePermissionAndIsHiddenThoughTheServerRepeatsIt() {
    String header = GitServer.header(READ_ONLY_TOKEN);
    work.git("config", "http.extraheader", header);
    refused(site(branch("main"), "one"))
        .hasMessageContainingAll("contents: write", "Denied to")
        .hasMessageNotContainingAny(READ_ONLY_TOKEN, header.split(" ")[2]);
  }

  @Test
  void aWrongTokenInTheUrlIsHiddenToo() {
    remote = http.url("ada:mistyped");
    refused(site(branch("main"), "one"))
        .hasMessageContaining("Authentication failed")
        .hasMessageNotContaining("mistyped");
    assertThat(log.text()).doesNotContain("mistyped");
  }

  @Test
  void sshGetsTheUsersCommandTheSettingsKeyAndNoPrompt() {
    Path calls = folder.resolve("calls");
    Path ssh =
        script(
            folder.resolve("bin/ssh"),
            "echo \"$@\" >> " + calls + "\nfor last; do :; done\nexec sh -c \"$last\"");
    work.git("config", "core.sshCommand", ssh + " -F own-config");
    work.git("remote", "set-url", "origin", "git@example.invalid:" + server.folder());
    login = new GitCredentials("", "", "my key");
    publish(site(branch("main"), "one"));
    assertThat(commits()).isOne();
    assertThat(Folders.read(calls))
        .contains("-F own-config -o BatchMode=yes", "-i my key", "git@example.invalid");
  }
}
