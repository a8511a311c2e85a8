package dev.packager.publish;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.packager.model.Ref;
import dev.packager.testing.Repository;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OwnershipTest extends PublishFixture {
  @Test
  void aDeployReplacesItsOwnFilesAndNoOthers() {
    publish(site(branch("main"), "one", "old.css", ""));
    publish(site(branch("feature"), "f", "old.css", ""));
    publish(site(branch("feature/x"), "x"));
    byHand("CNAME", "app.example.org", "notes.txt", "", "feature/notes.txt", "");
    publish(site(branch("main"), "two"));
    publish(site(branch("feature"), "g"));
    assertThat(published())
        .containsExactlyInAnyOrder(
            "CNAME",
            "notes.txt",
            "feature/notes.txt",
            "index.html",
            "main.json",
            "feature.json",
            "feature/index.html",
            "feature/x.json",
            "feature/x/index.html");
    assertThat(log.text()).contains("https://app.example.org/feature/");
  }

  @Test
  void aPublicCnameOutlivesTheRefThatBroughtIt() {
    publish(site(branch("main"), "one", "CNAME", "app.example.org\r\n"));
    publish(site(branch("main"), "two"));
    publish(removal("main"));
    assertThat(published()).containsExactly("CNAME");
    assertThat(server.read(PAGES, "CNAME")).isEqualTo("app.example.org\n");
  }

  @Test
  void onAnOlderToolsBranchNothingIsDeleted() {
    byHand(
        "main.json",
        "old",
        "main.json.js",
        "old",
        "index.html",
        "old",
        "docs/a.html",
        "old",
        "v1.json",
        "old",
        "v1/index.html",
        "old");
    publish(site(branch("main"), "new"));
    assertThat(server.git("diff", "--name-status", PAGES + "^", PAGES).lines())
        .containsExactly(
            "A\t.nojekyll", "A\t" + BranchPaths.RECORD, "M\tindex.html", "M\tmain.json");
    assertThat(log.text()).contains("replaces what Packager did not write: index.html, main.json");
    refused(site(tag("v1"), "new")).hasMessageContaining("already published");
    refused(site(branch("main"), "new", "v1.json", "data"))
        .hasMessageContaining("belongs to the published ref v1");
    refused(removal("v1")).hasMessageContaining("Another tool published it");
  }

  @Test
  void twoRefsCannotWriteOnePath() {
    publish(site(branch("main"), "one", "help/index.html", "help"));
    overwrite = true;
    refused(site(branch("help"), "h"))
        .hasMessageContaining("help/index.html, which belongs to main");
    refused(site(new Ref("trunk", Ref.Kind.BRANCH, "trunk", ""), "t"))
        .hasMessageContaining("packager:undeploy -Dpackager.ref=main");
  }

  @Test
  void aWrongGuessOfTheDefaultRefDoesNotRemoveTheMainPage() {
    publish(site(new Ref("trunk", Ref.Kind.BRANCH, "trunk", ""), "one"));
    refused(site(branch("trunk"), "two"))
        .hasMessageContainingAll("main page", "Set <defaultRef> to trunk");

    overwrite = true;
    publish(site(branch("trunk"), "two"));
    assertThat(published()).containsExactly("trunk.json", "trunk/index.html");
  }

  @Test
  void aGoalThatRunsTwiceDoesNotCollideWithItself() {
    Deployment deployment = site(branch("main"), "one");
    publish(deployment, Deployment.fromMap(deployment.toMap()));
    assertThat(published()).containsExactly("index.html", "main.json");
  }

  @Test
  void aFileNeverGivesWayToAFolderNorAFolderToAFile() {
    byHand("notes", "mine", "data/a", "mine");
    refused(site(branch("notes"), "n")).hasMessageContaining("because notes is on the branch");
    refused(site(branch("main"), "one", "data", ""))
        .hasMessageContaining("because data/a is on the branch");
    publish(site(branch("main"), "one", "own", "", "too/a", ""));
    publish(site(branch("main"), "one", "own/a", "", "too", ""));
    assertThat(published())
        .containsExactly("data/a", "index.html", "main.json", "notes", "own/a", "too");
  }

  @Test
  void twoModulesNeedAPathEachAndThenShareACommit() {
    Deployment app = site(branch("main"), "app");
    artifact = "org.example:admin";
    Deployment clashing = site(branch("main"), "admin");
    refused(app, clashing)
        .hasMessageContainingAll("org.example:app", "org.example:admin", "<path>");
    path = "/admin/";
    publish(app, site(branch("main"), "admin"));
    assertThat(published())
        .containsExactly("admin/index.html", "admin/main.json", "index.html", "main.json");
    assertThat(commits()).isOne();
    refused(clashing).hasMessageContaining("<path>");
  }

  @Test
  void aRefusalForOneRemoteStopsThePushToAnother() {
    publish(site(tag("v1"), "one"));
    Deployment changed = site(tag("v1"), "two");
    Repository other = Repository.bare(newFolder());
    remote = other.folder().toString();
    refused(site(tag("v1"), "two"), changed).hasMessageContaining("already published");
    assertThat(other.git("for-each-ref")).isEmpty();
  }

  @Test
  void aPublishedTagChangesOnlyWithOverwrite() {
    publish(site(tag("v1"), "one", "a", ""));
    publish(site(tag("v1"), "one", "a", ""));
    assertThat(commits()).isOne();
    refused(site(tag("v1"), "two", "a", ""))
        .hasMessageContainingAll("v1.json", "packager.overwrite");
    refused(site(tag("v1"), "one")).hasMessageContaining("v1/a");
    refused(site(branch("v1"), "two")).hasMessageContaining("already published");
    refused(removal("v1")).hasMessageContaining("packager.overwrite");
    overwrite = true;
    publish(site(tag("v1"), "two"));
    assertThat(server.read(PAGES, "v1.json")).isEqualTo("two");
    publish(removal("v1"));
    assertThat(published()).isEmpty();
  }

  @Test
  void aTagThatDiffersInLineEndsSaysSo() {
    publish(site(tag("v1"), "one", "a.txt", "a\nb\n", "sw.js", "hash 1"));
    refused(site(tag("v1"), "one", "a.txt", "a\r\nb\r\n", "sw.js", "hash 2"))
        .hasMessageContainingAll("other line ends in v1/a.txt", "core.autocrlf", ".gitattributes");
    publish(site(tag("v2"), "one", "a.txt", "a\r\n"));
    refused(site(tag("v2"), "one", "a.txt", "a\n")).hasMessageContaining("other line ends");
    refused(site(tag("v2"), "one", "a.txt", "b\n")).hasMessageContaining("this build differs");
  }

  @Test
  void undeployRemovesOneRef() {
    publish(removal("feature"));
    assertThat(server.git("for-each-ref")).isEmpty();
    assertThat(log.text()).contains("feature is not published");
    publish(site(branch("feature"), "f"));
    publish(site(branch("feature/x"), "x"));
    artifact = "org.example:renamed";
    refused(removal("feature")).hasMessageContaining("published by org.example:app");
    overwrite = true;
    publish(removal("feature"));
    assertThat(published()).containsExactly("feature/x.json", "feature/x/index.html");
    assertThat(server.git("log", "-1", "--format=%s", PAGES)).isEqualTo("Undeploy feature");
  }

  @Test
  void aDamagedRecordStopsTheDeploy() {
    publish(site(branch("main"), "one", "old.css", ""));
    String record = server.read(PAGES, BranchPaths.RECORD);
    for (String damaged :
        List.of(
            "",
            "[]",
            record.substring(0, 60),
            record.replace("old.css", "notes.txt"),
            record.replace("\"files\"", "\"f\""))) {
      byHand(BranchPaths.RECORD, damaged, "notes.txt", "mine");
      refused(site(branch("main"), "two")).hasMessageContainingAll(BranchPaths.RECORD, "damaged");
    }
    byHand(BranchPaths.RECORD, record.replace("\"format\": 1", "\"format\": 2"));
    refused(site(branch("main"), "two")).hasMessageContaining("newer Packager");
  }

  @ParameterizedTest
  @CsvSource({
    "false, index.html",
    "false, v1/../main.json",
    "false, v10.json",
    "true, CNAME",
    "true, /etc/x",
    "true, main.json"
  })
  void evenAWellFormedRecordCannotPointOutsideARefsFiles(boolean isDefault, String file) {
    Ownership ownership = new Ownership();
    ownership.add(new Ownership.Entry("", "main", artifact, false, true, List.of("main.json")));
    ownership.add(new Ownership.Entry("", "v1", artifact, false, isDefault, List.of(file)));
    assertThatThrownBy(() -> Ownership.parse(new String(ownership.bytes(), UTF_8)))
        .hasMessageContaining("cannot belong to it");
  }
}
