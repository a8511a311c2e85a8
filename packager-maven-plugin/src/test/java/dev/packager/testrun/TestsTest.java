package dev.packager.testrun;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.model.Content;
import dev.packager.model.Json;
import dev.packager.model.RemoteScript;
import dev.packager.store.Sha256;
import dev.packager.testing.Folders;
import dev.packager.testing.WebServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What holds wherever the tests run. */
class TestsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"browser", "v8", "graal"})
  void runsCallbacksPromisesAndHooksAndShowsTheConsole(String host) {
    Suite suite =
        new Suite(folder, host)
            .script("main", "exports.add = (a, b) => a + b")
            .compiled("test/data", "test/data.json", "1", "throw Error('data is not a test')", null)
            .compiled(
                "test/look", "test/look.css", "a{}", "throw Error('style is not a test')", null)
            .script(
                "test/a",
                """
                const { add } = require("../main");
                describe("add", () => {
                  let ready, tries = 0;
                  before(done => setTimeout(() => { ready = true; done(); }, 5));
                  it("adds", () => { console.log("sum %d é", add(1, 2), { a: [1] }); assert(ready); });
                  it("waits", done => {
                    let ticks = 0;
                    const timer = setInterval(() => ++ticks == 3 && (clearInterval(timer), done()), 1);
                  });
                  it("promises", () => assert.rejects(Promise.reject(Error("</script><!--")), /script/));
                  it("has Node's API", () => {
                    assert.deepStrictEqual(new Map([[1, [2]]]), new Map([[1, [2]]]));
                    assert.throws(() => assert.strict.equal(1, "1"), { code: "ERR_ASSERTION" });
                    assert.match("abc", /b/);
                  });
                  it("leaks nothing", () => assert.deepEqual(
                    ["require", "process", "module", "global", "packagerReport"].filter(name => name in globalThis), []));
                  it("is tried again", function () { this.retries(2); debugger; assert(++tries == 2); });
                  it("is skipped late", function (done) { setTimeout(() => this.skip()); });
                  it("is pending");
                });
                """);

    assertThat(suite.passes())
        .contains("[INFO] Running src/test/a.js\n", "[INFO] sum 3 é { a: [ 1 ] }\n")
        .contains("Tests run: 8, Failures: 0, Errors: 0, Skipped: 2\n");
    assertThat(suite.report("test.a"))
        .contains(
            "<testcase name=\"add adds\" classname=\"test.a\"",
            "<system-out>sum 3 é",
            "<skipped/>");
    assertThat(Folders.list(folder.resolve("reports"))).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"browser", "v8", "graal"})
  void everyKindOfFailureNamesItsSourceAndTheRestStillRun(String host) {
    Suite suite =
        new Suite(folder, host)
            .compiled(
                "lib/é x",
                "lib/é x.ts",
                "// one\n// two\nexport const boom = () => oops();",
                "\nexports.boom = () => { throw TypeError('boom'); }",
                ";AAEA")
            .script("test/a", "describe('broken', () => {\n  throw Error('while loading');\n});")
            .script("test/b", "this is not JavaScript")
            .script(
                "test/c",
                """
                it("compares", () => assert.strictEqual(1, 2));
                it("calls", () => require("../lib/é x").boom());
                it("forgets done", function (done) { this.timeout(20); });
                it("throws later", done => setTimeout(() => { throw Error("later"); }));
                it("drops a promise", () => { Promise.reject(Error("dropped")); });
                it("catches in time", async () => { const p = Promise.reject(Error("fine")); await null; await p.catch(() => {}); });
                it("throws text", () => { throw "text"; });
                describe("hooked", () => {
                  before(() => { throw Error("in a hook"); });
                  it("never runs", () => {});
                });
                """)
            .script("test/d", "describe('last', () => it('passes', () => {}))");

    assertThat(suite.fails())
        .contains("src/test/a.js:2:9: loading test/a: Error: while loading\n    2 |   throw Error(")
        .contains("src/test/b.js: loading test/b: SyntaxError")
        .contains(
            "src/test/c.js:1:29: compares: AssertionError: Expected values to be strictly equal")
        .contains(
            "src/lib/é x.ts:3:1: calls: TypeError: boom\n    3 | export const boom",
            "at src/test/c.js:2:")
        .contains("src/test/c.js:3:1: forgets done: Error: Timeout of 20ms")
        .contains("src/test/c.js:4:53: throws later: Error: later")
        .contains("src/test/c.js:5:46: unhandled rejection: Error: dropped")
        .contains("src/test/c.js:7:1: throws text:")
        .contains("src/test/c.js:9:24: hooked \"before all\" hook")
        .contains(
            "Tests run: 12, Failures: 1, Errors: 8, Skipped: 0\n", "There are test failures.");
    assertThat(suite.report("test.c"))
        .contains("<failure message=", "<error message=\"boom\" type=\"TypeError\">");
    assertThat(suite.report("test.d")).contains("name=\"last passes\"");
  }

  @ParameterizedTest
  @ValueSource(strings = {"browser", "v8", "graal"})
  void anEndlessLoopIsStoppedEvenIfItLogs(String host) {
    Suite suite =
        new Suite(folder, host)
            .script(
                "test/a",
                "it('passes', () => {});\nit('spins', function () {\n  for (this.timeout(1);;) console.log('again');\n});");
    suite.timeout = 2;

    String log = suite.fails().replace("[INFO] again\n", "");

    assertThat(log)
        .contains(
            "spins: Timeout: stopped after 2 s",
            "-Dpackager.testTimeout",
            "Tests run: 2, Failures: 0, Errors: 1")
        .contains(host.equals("browser") ? "src/test/a.js:3:" : "src/test/a.js:2:");
  }

  @ParameterizedTest
  @ValueSource(strings = {"browser", "v8"})
  void remoteScriptsRunFirstInOrderAndAreKeptForWorkingOffline(String host) throws Exception {
    Path remote =
        Folders.write(
            folder.resolve("remote"),
            "a.js",
            "var order = ['a'];",
            "b.js",
            "order.push('b');",
            "bad.js",
            "order.push('bad');");
    try (WebServer server = new WebServer(remote)) {
      Suite suite =
          new Suite(folder, host)
              .script(
                  "test/a",
                  "const seen = order.join();\nit('has them', () => assert.equal(seen, 'a,b,c'));");
      String hash =
          Base64.getEncoder()
              .encodeToString(Sha256.digest().digest("order.push('b');".getBytes(UTF_8)));
      List<String> mirrors =
          List.of(server.url("/gone.js"), server.url("/bad.js"), server.url("/b.js"));
      List<Object> scripts =
          List.of(
              server.url("/a.js").substring("http:".length()),
              new RemoteScript(mirrors, "sha256-" + hash).toJson(),
              "vendor/c.js");
      suite.json.put("packager", Json.object("remoteScripts", scripts));
      suite.publicFiles.put("vendor/c.js", Content.of("order.push('c');"));
      assertThat(suite.passes()).contains("gone.js: HTTP 404", "Tests run: 1, Failures: 0");

      server.requests().clear();
      suite.offline = true;
      suite.json.put(
          "packager",
          Json.object(
              "remoteScripts",
              List.of(scripts.get(0), scripts.get(1), scripts.get(2), server.url("/new.js"))));
      assertThat(suite.fails())
          .contains(
              "Maven is offline",
              "cannot load " + server.url("/new.js"),
              "Tests run: 2, Failures: 0, Errors: 1");
      assertThat(server.requests()).isEmpty();
    }
  }

  @Test
  void withNoBrowserTheEngineSaysSoAndADomTestGetsTheRemedy() {
    Suite suite =
        new Suite(folder, "v8")
            .script("test/a", "it('counts', () => {});\nit('draws', () => document.body);");
    suite.browser = "";

    assertThat(suite.fails())
        .contains("Found no Chrome, Chromium or Edge", "Testing in the embedded engine")
        .contains(
            "draws: ReferenceError: document is not defined", "Install Chrome, Chromium or Edge")
        .contains("Tests run: 2, Failures: 0, Errors: 1");
  }

  @ParameterizedTest
  @ValueSource(strings = {"browser", "v8"})
  void messagesShowWhatSetsMapsAndBigIntegersHold(String host) {
    Suite suite =
        new Suite(folder, host)
            .script(
                "test/a",
                """
                it("logs", () => console.log(new Map([["a", 1n]])));
                it("differs", () => assert.deepStrictEqual(new Set(["pear"]), new Set(["plum"])));
                """);

    assertThat(suite.fails())
        .contains("Map(1) { 'a' => 1n }", "+   'pear'", "-   'plum'")
        .doesNotContain("Values identical");
  }

  @Test
  void remoteScriptsAreFetchedBeforeTheClockStartsAndOutliveTheirHost() {
    Suite suite = new Suite(folder, "v8").script("test/a", "it('has it', () => assert(remote))");
    try (WebServer server =
        new WebServer(Folders.write(folder.resolve("remote"), "a.js", "var remote = true"))) {
      List<String> mirrors = List.of(server.url("/gone.js"), server.url("/a.js"));
      suite.json.put(
          "packager",
          Json.object("remoteScripts", List.of(new RemoteScript(mirrors, "").toJson())));
      assertThat(suite.passes()).containsSubsequence("gone.js: HTTP 404", "Testing in");
      assertThat(server.requests()).containsExactly("/gone.js", "/a.js");
    }

    assertThat(suite.passes()).contains("a.js: cannot connect", "using the last copy");
  }

  @Test
  void aTitlePatternThatJavaScriptCannotReadIsExplained() {
    Suite suite = new Suite(folder, "browser").script("test/a", "it('adds', () => {})");
    suite.filter = "%regex[a#a.*+]";

    assertThat(suite.fails())
        .contains("reading -Dtest: SyntaxError: Invalid regular expression")
        .contains("Tests run: 1, Failures: 0, Errors: 1");
  }

  @Test
  void aPatternPicksTestsByFileAndTitleAndMustMatchOne() {
    Suite suite =
        new Suite(folder, "v8")
            .script(
                "test/math",
                "describe('Sums', () => { it('adds one', () => {}); it('adds two', () => {}); it('fails', () => assert(0)); })")
            .script("test/text", "it('joins', () => {})");

    suite.filter = "math#adds*,!#*two";
    assertThat(suite.passes()).contains("Tests run: 1, Failures: 0").doesNotContain("text.js");
    suite.filter = "Sums";
    suite.ignoreFailures = true;
    assertThat(suite.passes()).contains("Tests run: 3, Failures: 1", "There are test failures.");
    suite.filter = "nothing";
    assertThat(suite.fails()).contains("No tests matching pattern \"nothing\"");
  }

  @Test
  void thePageIsRewrittenOnlyWhenItChangesAndGoesWithTheLastTest() throws IOException {
    Suite suite =
        new Suite(folder, "v8")
            .script("test/a", "it.only('passes', () => {}); it('fails', () => assert(0))");
    assertThat(suite.passes()).contains("marked .only");
    FileTime old = FileTime.fromMillis(1_000_000);
    Files.setLastModifiedTime(suite.page(), old);

    suite.filter = "a#passes";
    suite.passes();
    assertThat(Files.getLastModifiedTime(suite.page())).isEqualTo(old);

    suite.filter = "";
    suite.distribution.clear();
    assertThat(suite.passes()).isEqualTo("[INFO] No tests to run.\n");
    assertThat(suite.page()).doesNotExist();
  }
}
