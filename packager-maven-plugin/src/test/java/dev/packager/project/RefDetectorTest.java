package dev.packager.project;

import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.model.Ref;
import dev.packager.model.Ref.Kind;
import dev.packager.testing.Folders;
import dev.packager.testing.Repository;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RefDetectorTest {
  @TempDir Path folder;

  private static Ref detect(Path directory, String... variables) {
    Map<String, String> environment = new HashMap<>(Repository.UNCONFIGURED);
    for (int i = 0; i < variables.length; i += 2) {
      environment.put(variables[i], variables[i + 1]);
    }
    return RefDetector.detect(directory, null, null, "origin", environment);
  }

  @Test
  void withoutARepositoryTheRefIsTheDefaultOne() {
    assertThat(detect(folder)).isEqualTo(new Ref("main", Kind.BRANCH, "main", ""));
    assertThat(RefDetector.detect(folder, null, "trunk", "origin", Map.of()).name())
        .isEqualTo("trunk");
  }

  @Test
  void aRepositoryThatGitCannotReadOnlyGivesAGuess() {
    Folders.write(folder, ".git", "gitdir: nowhere");
    assertThat(detect(folder)).isEqualTo(new Ref("main", Kind.GUESSED, "main", ""));
  }

  @Test
  void aBranchWithNoCommitCounts() {
    Repository.init(folder).git("symbolic-ref", "HEAD", "refs/heads/master");
    assertThat(detect(folder)).isEqualTo(new Ref("master", Kind.BRANCH, "master", ""));
  }

  @Test
  void findsTheBranchTheRemotesDefaultAndItsNameWithoutTheToken() {
    Repository work = Repository.init(folder).commit("module/a", "");
    work.git("remote", "add", "origin", "https://x:s3cret@example.org/Ada/app.git");
    work.git("update-ref", "refs/remotes/origin/trunk", "HEAD");
    work.git("symbolic-ref", "refs/remotes/origin/HEAD", "refs/remotes/origin/trunk");
    work.git("checkout", "-qb", "feature/x");
    work.git("tag", "v1");
    assertThat(detect(folder.resolve("module")))
        .isEqualTo(new Ref("feature/x", Kind.BRANCH, "trunk", "Ada/app"));
    assertThat(RefDetector.detect(folder, "v1", null, "origin", Map.of()).kind())
        .isEqualTo(Kind.TAG);
  }

  @Test
  void aDetachedHeadTakesItsTagThenTheCisWordThenGuesses() {
    Repository work = Repository.init(folder).commit();
    work.git("checkout", "-q", "--detach");
    assertThat(detect(folder).kind()).isEqualTo(Kind.GUESSED);
    assertThat(detect(folder, "GITHUB_REF", "refs/heads/a/b"))
        .isEqualTo(new Ref("a/b", Kind.BRANCH, "main", ""));
    assertThat(detect(folder, "CI_COMMIT_TAG", "v2"))
        .isEqualTo(new Ref("v2", Kind.TAG, "main", ""));
    work.git("tag", "-am", "Release", "v1.0.0");
    assertThat(detect(folder, "BRANCH_NAME", "x"))
        .isEqualTo(new Ref("v1.0.0", Kind.TAG, "main", ""));
  }

  @Test
  void ofSeveralTagsOnlyTheOneCheckedOutIsCertain() {
    Repository work = Repository.init(folder).commit();
    work.git("tag", "v1");
    work.git("tag", "v2");
    work.git("checkout", "-q", "--detach");
    assertThat(detect(folder).kind()).isEqualTo(Kind.GUESSED);
    work.git("checkout", "-q", "main");
    work.git("checkout", "-q", "v1");
    assertThat(detect(folder)).isEqualTo(new Ref("v1", Kind.TAG, "main", ""));
  }

  @Test
  void aPullRequestIsAGuessEvenOnABranch() {
    String[] job = {
      "GITHUB_REF", "refs/pull/1/merge", "GITHUB_REF_NAME", "1/merge", "GITHUB_HEAD_REF", "fix"
    };
    Repository work = Repository.init(folder).commit();
    assertThat(detect(folder, job).kind()).isEqualTo(Kind.GUESSED);
    work.git("checkout", "-q", "--detach");
    assertThat(detect(folder, job)).isEqualTo(new Ref("fix", Kind.GUESSED, "main", ""));
  }

  @Test
  void gitHubsEventNamesTheDefaultBranch() {
    Folders.write(folder, "event.json", "{\"repository\": {\"default_branch\": \"trunk\"}}");
    assertThat(
            detect(folder, "GITHUB_EVENT_PATH", folder.resolve("event.json").toString())
                .defaultRef())
        .isEqualTo("trunk");
  }

  @Test
  void aReleasesLocalCheckoutAsksTheWorkingCopy() {
    Repository work = Repository.init(folder).commit();
    work.git("branch", "-m", "master");
    work.git("remote", "add", "origin", "git@example.org:ada/app.git");
    work.git("tag", "v1.0.0");
    work.git("checkout", "-qb", "maintenance");
    Repository release = work.checkOut("v1.0.0", folder.resolve("target/checkout"));
    assertThat(detect(release.folder()))
        .isEqualTo(new Ref("v1.0.0", Kind.TAG, "master", "ada/app"));
  }
}
