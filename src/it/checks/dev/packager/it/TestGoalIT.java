package dev.packager.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.store.AtomicFiles;
import dev.packager.testing.Chromium;
import dev.packager.testing.Folders;
import dev.packager.testing.Maven;
import dev.packager.testing.RunningMaven;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TestGoalIT {
  @TempDir Path temp;
  private Path project;
  private Maven maven;

  @BeforeEach
  void copy() {
    project = Projects.copy("daily-loop", temp);
    maven = Maven.in(project).env("CHROME_BIN", Chromium.executable().toString());
  }

  @Test
  void runsTheTestsInABrowserAndWritesReportsAndAPage() {
    assertThat(maven.succeeds("test"))
        .contains("Testing in Chrome", "Running src/test/web/cart.ts", "width true")
        .contains("Tests run: 3, Failures: 0, Errors: 0, Skipped: 0");
    assertThat(Folders.list(project.resolve("target/surefire-reports")))
        .containsExactly("TEST-test.cart.xml", "TEST-test.page.xml");
    assertThat(project.resolve("target/packager/types/testing.d.ts")).exists();

    try (Chromium chromium = new Chromium()) {
      String url = project.resolve("target/packager/test.html").toUri() + "?grep=total";
      Chromium.assertShows(chromium.open(url), "#mocha-stats .passes", "2");
    }
  }

  @Test
  void aFailureStopsTheBuildAtItsSourceLineUnlessSurefiresSwitchesSayOtherwise() {
    Folders.write(project, "src/test/web/prices.json", "[-5]");

    assertThat(maven.fails("package", "-Dpackager.browser=none"))
        .contains(
            "src/main/web/cart.ts:2:24: total adds tax: RangeError", "at src/test/web/cart.ts:5:")
        .contains("src/test/web/page.coffee:3:", "Install Chrome, Chromium or Edge")
        .contains("Tests run: 3, Failures: 0, Errors: 2", "There are test failures.");
    assertThat(project.resolve("target/daily-loop-1.0.0.json")).doesNotExist();

    assertThat(
            maven.succeeds(
                "test",
                "-Dpackager.browser=none",
                "-Dtest=cart#adds*",
                "-Dmaven.test.failure.ignore"))
        .contains("Tests run: 1, Failures: 0, Errors: 1");
    assertThat(maven.succeeds("test", "-DskipTests")).contains("Tests are skipped.");
    assertThat(maven.succeeds("test", "-Dmaven.test.skip=true")).contains("Tests are skipped.");
  }

  @Test
  void theBrowserEndsWhenMavenIsKilled() throws Exception {
    Folders.write(
        project,
        "src/test/web/a.js",
        "it('waits', function (done) { this.timeout(0); console.log('is waiting'); });");
    try (RunningMaven running = maven.start("test", "-Dpackager.browserArguments=--mark=" + temp)) {
      running.await("is waiting");
      List<ProcessHandle> browsers =
          ProcessHandle.current()
              .descendants()
              .filter(
                  each ->
                      commandOf(each).contains("--mark=" + temp)
                          && commandOf(each).contains("--headless"))
              .toList();
      assertThat(browsers).isNotEmpty();
      running.kill();
      for (int i = 0;
          i < 300 && browsers.stream().anyMatch(each -> !commandOf(each).isEmpty());
          i++) {
        Thread.sleep(100);
      }
      assertThat(browsers).allMatch(each -> commandOf(each).isEmpty());
    }
  }

  /** Empty for one that has ended, also if nobody has collected its status. */
  private static String commandOf(ProcessHandle process) {
    return process.info().commandLine().orElse("");
  }

  @Test
  void aProjectWithNoTestsPassesButAPatternMustMatch() throws IOException {
    AtomicFiles.deleteTree(project.resolve("src/test"));

    assertThat(maven.succeeds("test")).contains("No tests to run.").doesNotContain("Testing in");
    assertThat(maven.fails("test", "-Dtest=cart")).contains("No tests matching pattern \"cart\"");
  }
}
