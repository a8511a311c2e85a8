package dev.packager.serve;

import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.store.AtomicFiles;
import dev.packager.testing.Folders;
import dev.packager.testing.RecordingLog;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(60)
class WatcherTest {
  @TempDir Path parent;
  private Path project;
  private Watcher watcher;

  @BeforeEach
  void create() throws IOException {
    project = Folders.write(parent.toRealPath().resolve("app"), "pom.xml", "", "src/web/a.ts", "1");
    watcher = new Watcher(project, new RecordingLog());
  }

  @AfterEach
  void stop() {
    watcher.close();
  }

  private void watch(String... roots) {
    watcher.watch(
        new WatchedPaths(
            Stream.of(roots)
                .map(root -> project.resolve(root).normalize())
                .collect(Collectors.toSet()),
            Set.of(project.resolve("target"))));
  }

  /** Waits for the path to be reported, and gives all that was reported until then. */
  private Set<Path> notices(String path) throws InterruptedException {
    Set<Path> seen = new HashSet<>();
    while (!seen.contains(project.resolve(path).normalize())) {
      seen.addAll(watcher.await());
    }
    return seen;
  }

  @Test
  void noticesEditsAtomicSavesRenamesDeletionsAndFoldersThatComeAndGo() throws Exception {
    watch("src/web", "src/public");

    Folders.write(project, "src/web/a.ts", "2");
    notices("src/web/a.ts");
    Folders.write(project, "draft", "3");
    Files.move(
        project.resolve("draft"), project.resolve("src/web/a.ts"), StandardCopyOption.ATOMIC_MOVE);
    notices("src/web/a.ts");
    Folders.write(project, "src/public/deep/er/b.txt", "");
    notices("src/public/deep/er/b.txt");
    Files.move(project.resolve("src/public/deep"), project.resolve("src/web/moved"));
    notices("src/web/moved");
    Folders.write(project, "src/web/moved/er/c.txt", "");
    notices("src/web/moved/er/c.txt");
    AtomicFiles.deleteTree(project.resolve("src"));
    notices("src");
    Folders.write(project, "src/web/d.ts", "");
    assertThat(notices("src/web/d.ts")).doesNotContain(project.resolve("draft"));
  }

  @Test
  void aFileThatStaysEmptyIsStillAChange() throws Exception {
    watch("src/web");

    Folders.write(project, "src/web/a.ts", "");

    assertThat(watcher.await()).containsExactly(project.resolve("src/web/a.ts"));
  }

  @Test
  void ignoresOutputAndEditorsScratchFiles() throws Exception {
    watch("");

    Folders.write(
        project,
        "target/a.json",
        "",
        ".git/index",
        "",
        "node_modules/a/b.js",
        "",
        ".a.swp",
        "",
        "serve.log",
        "",
        "a.js~",
        "",
        "last.js",
        "");

    assertThat(notices("last.js")).containsExactly(project.resolve("last.js"));
  }

  @Test
  void followsAPackageOutsideTheProjectThroughACleanBuild() throws Exception {
    Folders.write(project, "../lib/target/lib.json", "1");
    watch("src/web");
    watch("src/web", "../lib/target/lib.json");

    AtomicFiles.deleteTree(project.resolve("../lib/target"));
    notices("../lib/target");
    Folders.write(project, "../lib/target/lib.json", "2");
    assertThat(notices("../lib/target/lib.json")).allMatch(path -> !path.startsWith(project));
  }
}
