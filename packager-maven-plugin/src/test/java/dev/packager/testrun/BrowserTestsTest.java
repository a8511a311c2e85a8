package dev.packager.testrun;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import dev.packager.model.Content;
import dev.packager.testing.Chromium;
import dev.packager.testing.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What only a browser can do, or get wrong. */
class BrowserTestsTest {
  @TempDir Path folder;

  @Test
  void testsHaveADomStorageDialogsAndThePublicFilesButMustNotLeaveThePage() {
    Suite suite =
        new Suite(folder, "browser")
            .script(
                "test/a",
                """
                it("draws", () => { document.body.innerHTML = "<p>hi</p>"; assert(document.querySelector("p").offsetHeight); });
                it("stores", () => { localStorage.a = document.cookie = "a=1"; assert.equal(document.cookie, "a=1"); });
                it("asks", () => assert(confirm("Sure?")));
                it("routes", () => history.pushState(0, "", "/elsewhere"));
                it("fetches", async () => assert.equal(await (await fetch("data.txt")).text(), "public"));
                it("expects a rejection", done => {
                  addEventListener("unhandledrejection", event => { event.preventDefault(); done(); });
                  Promise.reject(Error("expected"));
                });
                it("leaves", function (done) { this.timeout(0); location.href = "data.txt"; });
                """);
    suite.publicFiles.put("data.txt", Content.of("public"));

    assertThat(suite.fails())
        .contains("src/test/a.js:10:1: leaves: Aborted: the page was reloaded or left")
        .contains("Tests run: 7, Failures: 0, Errors: 1");
  }

  @ParameterizedTest
  @ValueSource(strings = {"browser", "tab"})
  @DisabledOnOs(value = OS.WINDOWS, disabledReason = "Java cannot read a process's arguments there")
  void aCrashFailsTheRunAndLeavesNoProcessOrProfile(String victim)
      throws IOException, InterruptedException {
    Set<ProcessHandle> others = ProcessHandle.current().children().collect(Collectors.toSet());
    List<ProcessHandle> family = new CopyOnWriteArrayList<>();
    AtomicReference<Path> profile = new AtomicReference<>();
    Suite suite =
        new Suite(folder, "browser")
            .script(
                "test/a", "it('crashes', function (done) { this.timeout(0); fetch('crash'); });");
    suite.publicFiles.put(
        "crash",
        out -> {
          ProcessHandle browser =
              ProcessHandle.current()
                  .children()
                  .filter(child -> !others.contains(child))
                  .filter(child -> commandLine(child).contains("--user-data-dir="))
                  .findFirst()
                  .orElseThrow();
          Matcher argument =
              Pattern.compile("--user-data-dir=([^ \0]+)").matcher(commandLine(browser));
          profile.set(Path.of(argument.results().findFirst().orElseThrow().group(1)));
          family.add(browser);
          browser.descendants().forEach(family::add);
          family.stream()
              .filter(
                  process ->
                      victim.equals("tab")
                          ? commandLine(process).contains("--type=renderer")
                          : process.equals(browser))
              .forEach(ProcessHandle::destroyForcibly);
        });

    assertThat(suite.fails())
        .contains(
            "crashes: Aborted: "
                + (victim.equals("tab") ? "the browser's tab crashed" : "the browser crashed"));
    assertThat(profile.get()).doesNotExist();
    // A process that has ended but is not yet reaped has no command.
    Predicate<ProcessHandle> hasEnded = process -> process.info().command().isEmpty();
    for (int i = 0; i < 200 && !family.stream().allMatch(hasEnded); i++) {
      Thread.sleep(50);
    }
    assertThat(family).hasSizeGreaterThan(1).allMatch(hasEnded);
  }

  @Test
  void theBrowserAsksForNothingButThePage() {
    Suite suite =
        new Suite(folder, "browser").script("test/a", "it('idles', done => setTimeout(done, 500))");
    suite.arguments.add("--log-net-log=" + folder.resolve("net.json"));
    suite.passes();

    Matcher hosts =
        Pattern.compile("\"url\":\"https?://([^/:\"]+)")
            .matcher(Folders.read(folder.resolve("net.json")));
    assertThat(hosts.results().map(host -> host.group(1)))
        .isSubsetOf("127.0.0.1", "sign-in.invalid");
  }

  @Test
  @DisabledOnOs(value = OS.WINDOWS, disabledReason = "a shell script gives the browser its home")
  void aTestsDownloadIsNotSavedInTheUsersHome() {
    Suite suite =
        new Suite(folder, "browser")
            .script(
                "test/a",
                """
                it("exports", function (done) {
                  this.timeout(0);
                  Object.assign(document.createElement("a"), { href: "data:,a", download: "export.txt" }).click();
                  setTimeout(done, 1000);
                });
                """);
    String script = "#!/bin/sh\nHOME='%s' exec '%s' \"$@\"\n".formatted(folder, suite.browser);
    Path wrapper = Folders.write(folder, "browser", script).resolve("browser");
    assertThat(wrapper.toFile().setExecutable(true)).isTrue();
    suite.browser = wrapper.toString();
    suite.passes();

    assertThat(Folders.list(folder)).noneMatch(file -> file.contains("export.txt"));
  }

  private static String commandLine(ProcessHandle process) {
    // Chromium rewrites its arguments on Linux, in a way that ProcessHandle cannot read.
    Path file = Path.of("/proc", String.valueOf(process.pid()), "cmdline");
    return Files.exists(file) ? Folders.read(file) : process.info().commandLine().orElse("");
  }

  @Test
  void aBrowserThatWillNotStartIsAnErrorIfNamedAndPassedOverIfFound() {
    Path notABrowser = Path.of(ProcessHandle.current().info().command().orElseThrow());
    Suite suite = new Suite(folder, "browser").script("test/a", "it('passes', () => {})");

    suite.browser = "no-such-browser";
    assertThat(suite.fails())
        .contains("cannot find the browser \"no-such-browser\"", "-Dpackager.browser");
    suite.browser = notABrowser.toString();
    assertThat(suite.fails()).contains("cannot start " + notABrowser, "Unrecognized option");
    suite.browser = "";
    suite.installed = List.of(notABrowser, Chromium.executable());
    assertThat(suite.passes()).contains("[WARNING] cannot start", "Testing in ", "Chrome");
  }

  @Test
  void thePageRunsFromDiskFetchesNothingAndPointsAtSources() {
    Suite suite =
        new Suite(folder, "browser")
            .script(
                "test/a",
                "describe('<b>Cart', () => {\n  it('empties the body', () => { document.body.innerHTML = '</script>'.slice(9); });\n  it('is pending');\n});")
            .compiled(
                "test/b",
                "test/b.ts",
                "\n\n\nfails",
                "describe('Prices', () =>\nit('adds tax', () => assert.strictEqual(107, 108)))",
                "AAAA;AAGA")
            .script("test/c", "throw Error('while loading')");
    TestPage.write(TestPage.of(suite.pkg()), suite.page());

    try (Chromium chromium = new Chromium()) {
      List<String> requests = new CopyOnWriteArrayList<>();
      chromium.context().onRequest(request -> requests.add(request.url()));
      Page page = chromium.open(suite.page().toUri().toString());

      Chromium.assertShows(page, "#mocha-stats .failures", "2");
      Chromium.assertShows(page, "#mocha-stats .passes", "1");
      for (String text : List.of("<b>Cart", "at test/b.ts:4", "while loading")) {
        Chromium.assertShows(page, "#mocha-report", text);
      }
      assertThat(requests).containsExactly(suite.page().toUri().toString());
      assertThat(chromium.errors()).isEmpty();
      page.screenshot(
          new Page.ScreenshotOptions().setPath(Path.of("target/screenshots/test-page.png")));
    }
  }
}
