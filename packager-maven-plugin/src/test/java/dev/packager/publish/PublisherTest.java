package dev.packager.publish;

import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.model.Ref;
import dev.packager.testing.Folders;
import dev.packager.testing.Repository;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PublisherTest extends PublishFixture {
  @Test
  void aDeploymentSurvivesItsTripBetweenClassLoaders() {
    login = new GitCredentials("user", "password", "key");
    path = "admin";
    cname = "example.org";
    dryRun = true;
    Deployment deployment = site(tag("v1"), "one");
    assertThat(Deployment.fromMap(deployment.toMap())).isEqualTo(deployment);
  }

  @Test
  void createsTheBranchInOneCommitThatNamesTheRefAndTheSource() {
    publish(site(branch("main"), "one", "_x/a.js", "a"));
    assertThat(server.files(PAGES))
        .containsExactly(".nojekyll", BranchPaths.RECORD, "_x/a.js", "index.html", "main.json");
    String source = work.git("rev-parse", "HEAD");
    assertThat(server.git("log", "--format=%B", PAGES))
        .startsWith("Deploy main from " + source.substring(0, 7))
        .contains("Source-Commit: " + source, "org.example:app");
    assertThat(commits()).isOne();
    server.git("fsck", "--strict");
  }

  @Test
  void leavesTheUsersRepositoryAloneAndKeepsNoState() {
    Folders.write(work.folder(), "staged", "s");
    work.git("add", "staged");
    Map<String, String> before = Folders.hashes(work.folder());
    publish(site(branch("main"), "one"));
    server.git("branch", "-D", PAGES);
    publish(site(branch("main"), "one"));
    assertThat(published()).containsExactly("index.html", "main.json");
    assertThat(Folders.hashes(work.folder())).isEqualTo(before);
    assertThat(folder.resolve("scratch")).isEmptyDirectory();
  }

  @Test
  void saysWhyTheRootHasNoPageOnlyWhileItHasNone() {
    publish(site(branch("trunk"), "one"));
    publish(site(branch("main"), "one"));
    publish(site(branch("trunk"), "two"));
    assertThat(log.text()).containsOnlyOnce("root has no page until main is deployed");
  }

  @Test
  void makesNoCommitWhenNothingChanged() {
    publish(site(branch("main"), "one"));
    work.commit();
    publish(site(branch("main"), "one"));
    assertThat(commits()).isOne();
    assertThat(log.text()).contains("up to date");
  }

  @Test
  void bytesAreExactWhateverGitIsToldToIgnoreOrConvert() {
    globalConfig(
        "[core]\nautocrlf = true\nexcludesFile = "
            + Folders.write(folder, "ignore", "*").resolve("ignore"));
    byHand(".gitignore", "*.js*", ".gitattributes", "* text eol=lf");
    publish(site(branch("main"), "a\r\nb\n", "x.js", "\r\n", "empty", ""));
    assertThat(server.read(PAGES, "main.json")).isEqualTo("a\r\nb\n");
    assertThat(server.read(PAGES, "x.js")).isEqualTo("\r\n");
    assertThat(published()).contains("empty");
  }

  @Test
  void aRenameOfLetterCaseAloneIsPublished() {
    globalConfig("[core]\nignoreCase = true");
    publish(site(branch("main"), "one", "Img/Logo.png", "x"));
    publish(site(branch("main"), "one", "img/logo.png", "x"));
    assertThat(published()).containsExactly("img/logo.png", "index.html", "main.json");
  }

  @Test
  void anyNameIsJustAName() {
    List<String> names = List.of("a b", "\"q\"", "line\ndeleteall", "-f", "*", "tab\t", ":(glob)x");
    publish(
        site(
            branch("main"),
            "one",
            names.stream().flatMap(name -> Stream.of(name, name)).toArray(String[]::new)));
    assertThat(published()).containsAll(names);
    publish(site(branch("main"), "one"));
    assertThat(published()).containsExactly("index.html", "main.json");
  }

  @Test
  void moreFilesThanACommandLineHoldsArePublished() {
    String deep = ("d".repeat(200) + "/").repeat(4);
    publish(
        site(
            branch("main"),
            "one",
            IntStream.range(0, 3000)
                .boxed()
                .flatMap(i -> Stream.of(deep + i, ""))
                .toArray(String[]::new)));
    assertThat(published()).hasSize(3002);
  }

  @Test
  void commitsAsTheUserOrElseAsPackager() {
    publish(site(branch("main"), "one"));
    work.git("config", "user.name", "Ada <L>");
    work.git("config", "user.email", "ada@example.org");
    publish(site(branch("main"), "two"));
    assertThat(server.git("log", "--format=%an %ae", PAGES))
        .isEqualTo("Ada L ada@example.org\nPackager packager@noreply.invalid");
  }

  @Test
  void globalSigningAndHooksDoNotGetInTheWay() {
    script(folder.resolve("hooks/pre-push"), "exit 1");
    globalConfig(
        "[commit]\ngpgSign = true\n[push]\ngpgSign = true\n[safe]\nbareRepository = explicit\n[core]\nhooksPath = "
            + folder.resolve("hooks"));
    publish(site(branch("main"), "one"));
    assertThat(commits()).isOne();
  }

  @Test
  void aDryRunListsTheChangesAndPushesNothing() {
    publish(site(branch("main"), "one", "old.txt", ""));
    dryRun = true;
    publish(site(branch("main"), "two", "new.txt", ""));
    assertThat(commits()).isOne();
    assertThat(log.text()).contains("add    new.txt", "change main.json", "remove old.txt");
  }

  @Test
  void aFileOverGitHubsLimitIsRefused() throws IOException {
    Deployment site = site(branch("main"), "one", "film.mp4", "");
    try (RandomAccessFile film =
        new RandomAccessFile(site.site().resolve("film.mp4").toFile(), "rw")) {
      film.setLength((100L << 20) + 1);
    }
    refused(site).hasMessageContainingAll("film.mp4", "100 MiB");
  }

  @Test
  void aGuessedRefIsRefused() {
    refused(site(new Ref("main", Ref.Kind.GUESSED, "main", ""), "one"))
        .hasMessageContaining("-Dpackager.ref");
  }

  @Test
  void aBranchIsNotPublishedToItself() {
    refused(site(branch(PAGES), "one")).hasMessageContaining("to itself");
  }

  @Test
  void reservedNamesAreRefused() {
    refused(site(branch("main"), "one", BranchPaths.RECORD, "{}", "lib/.git/config", ""))
        .hasMessageContainingAll(BranchPaths.RECORD, "lib/.git/config");
  }

  @Test
  void aMissingRemoteSaysHowToAddOne() {
    remote = "upstream";
    refused(site(branch("main"), "one")).hasMessageContaining("git remote add upstream");
    remote = folder.resolve("absent.git").toString();
    refused(site(branch("main"), "one"))
        .hasMessageContainingAll("absent.git", "Check the remote's URL");
  }

  @Test
  void aServersRuleIsShownAndNotRetried() {
    script(server.folder().resolve("hooks/pre-receive"), "echo Frozen for the holidays; exit 1");
    refused(site(branch("main"), "one")).hasMessageContaining("Frozen for the holidays");
    assertThat(log.text()).doesNotContain("trying again");
  }

  @Test
  void followsPushUrlAndRewritesAndNamesThePagesAddress() {
    work.git("remote", "set-url", "origin", folder.resolve("mirror.git").toString());
    work.git("remote", "set-url", "--push", "origin", "https://example.invalid/Ada/app.git");
    work.git(
        "config", "url." + server.folder() + ".insteadOf", "https://example.invalid/Ada/app.git");
    cname = "App.Example.org";
    publish(site(branch("feature/x"), "one"));
    assertThat(log.text()).contains("https://app.example.org/feature/x/\n", "Ada/app:feature/x\n");
    assertThat(server.read(PAGES, "CNAME")).isEqualTo("app.example.org\n");
  }

  @Test
  void worksWithARelativeRemoteAndSha256() {
    work = new Repository(folder);
    work.git("init", "-q", "--object-format=sha256", "work256");
    work.git("init", "-q", "--object-format=sha256", "--bare", "server256");
    work = new Repository(folder.resolve("work256"));
    server = new Repository(folder.resolve("server256"));
    work.git("remote", "add", "origin", "../server256");
    publish(site(branch("main"), "one"));
    publish(site(branch("main"), "two"));
    assertThat(commits()).isEqualTo(2);
  }
}
