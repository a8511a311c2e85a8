package dev.packager.publish;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class ConcurrencyTest extends PublishFixture {
  /** Puts a script before git on the PATH, which runs git and then the given commands. */
  private void afterEachGitCommand(String commands) {
    String path = System.getenv("PATH");
    script(
        folder.resolve("bin/git"),
        "PATH='" + path + "'\ngit \"$@\"\nstatus=$?\n" + commands + "\nexit $status");
    environment.put("PATH", folder.resolve("bin") + File.pathSeparator + path);
  }

  @Test
  void eightProcessesDeployEightRefsAtOnce() throws Exception {
    // Holds the first pushes back, so that they do collide.
    script(
        server.folder().resolve("hooks/pre-receive"),
        "git rev-parse -q --verify gh-pages || sleep 1");
    server.git("config", "receive.denyNonFastForwards", "true");
    List<Process> processes = new ArrayList<>();
    for (int i = 0; i < 8; i++) {
      processes.add(DeployProcess.start(site(branch("r" + i), "text " + i), environment));
    }
    for (Process process : processes) {
      String output = new String(process.getInputStream().readAllBytes(), UTF_8);
      assertThat(process.waitFor()).as(output).isZero();
    }
    assertThat(commits()).isEqualTo(8);
    Ownership record = Ownership.parse(server.read(PAGES, BranchPaths.RECORD));
    for (int i = 0; i < 8; i++) {
      for (String file : List.of("r" + i + ".json", "r" + i + "/index.html")) {
        assertThat(server.read(PAGES, file)).isEqualTo("text " + i);
        assertThat(record.ownerOf(file).ref()).isEqualTo("r" + i);
      }
    }
  }

  @Test
  void aLostRaceIsCheckedAgainBeforeItIsApplied() {
    publish(site(branch("main"), "one"));
    publish(site(tag("v1"), "theirs"));
    server.git("branch", "rival", PAGES);
    server.git("update-ref", "refs/heads/" + PAGES, PAGES + "^");
    script(server.folder().resolve("hooks/update"), "git update-ref refs/heads/gh-pages rival");
    assertThatThrownBy(() -> publish(site(tag("v1"), "ours")))
        .hasMessageContaining("already published");
    assertThat(server.read(PAGES, "v1.json")).isEqualTo("theirs");
  }

  @Test
  void aDeployKilledAfterAnyStepLeavesTheOldOrTheNewAndTheNextSucceeds() throws Exception {
    publish(site(branch("main"), "old", "stale", ""));
    String old = server.git("rev-parse", PAGES);
    String oldTree = server.git("rev-parse", PAGES + "^{tree}");
    Deployment next = site(branch("main"), "new");
    publish(next);
    String newTree = server.git("rev-parse", PAGES + "^{tree}");

    Set<String> seen = new HashSet<>();
    for (int step = 1; ; step++) {
      server.git("update-ref", "refs/heads/" + PAGES, old);
      // Storing and fetching run side by side, so each command claims its number in one step.
      Path steps = Files.createDirectory(folder.resolve("steps-" + step));
      afterEachGitCommand(
          "n=1\nuntil mkdir '%s'/$n 2>/dev/null; do n=$((n + 1)); [ $n -le %d ] || break; done\n[ $n -ne %2$d ] || kill -9 $PPID"
              .formatted(steps, step));
      int exitCode = DeployProcess.start(next, environment).waitFor();
      if (exitCode == 0) {
        break;
      }
      assertThat(exitCode).isEqualTo(137);
      seen.add(server.git("rev-parse", PAGES + "^{tree}"));
      environment.remove("PATH");
      publish(next);
      assertThat(server.git("rev-parse", PAGES + "^{tree}")).isEqualTo(newTree);
    }
    assertThat(seen).containsExactlyInAnyOrder(oldTree, newTree);
    assertThat(server.git("rev-parse", PAGES + "^{tree}")).isEqualTo(newTree);
  }
}
