package dev.packager.loader;

import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.testing.Chromium;
import dev.packager.testing.TestArtifacts;
import dev.packager.testing.WebServer;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;

/** AMD, UMD and plain scripts, and how ids lead to them. */
class ScriptsTest extends LoaderFixture {
  @Test
  void oneIdGivesOneValueAndAListGivesAList() throws IOException {
    file("a.js", "define({name: 'é'})");
    file("constructor.js", "define(() => 0)");
    assertThat(json("[await load('a'), await load(['constructor', './a']), await load([])]"))
        .isEqualTo("[{'name':'é'},[0,{'name':'é'}],[]]");
    assertThat(fetched()).containsExactly("/a.js", "/constructor.js");
  }

  @Test
  void loadsInParallelAndFetchesEachUrlOnceAcrossConcurrentCalls() throws IOException {
    file("a.js", "define(['c'], c => ({c}))");
    file("b.js", "define(['c'], c => ({c}))");
    file("c.js", "define(() => ({}))");
    answerOnlyTogether("/a.js", "/b.js");
    assertThat(
            run(
                """
                const [[a, b], again] = await Promise.all(
                  [load(["a", "b"], {timeout: 9e4}), load("a", {timeout: 9e4}), load("b")]);
                return a === again && a.c === b.c;
                """))
        .isEqualTo(true);
    assertThat(fetched()).containsExactlyInAnyOrder("/a.js", "/b.js", "/c.js");
  }

  @Test
  void anAnonymousDefineGoesToItsOwnScriptAndNothingBecomesGlobal() throws IOException {
    file("slow.js", "var helper = 'slow'; define(() => helper)");
    file("fast.js", "var helper = 'fast'; define(() => helper)");
    CountDownLatch slow = hold("/slow.js");
    run(
        """
        document.theirs = window.define = () => { throw Error("the page's own define was called") };
        document.globals = Object.getOwnPropertyNames(window);
        document.loading = load(["slow", "fast"]);
        await load("fast");
        """);
    slow.countDown();
    assertThat(json("await document.loading")).isEqualTo("['slow','fast']");
    assertThat(json("define === document.theirs")).isEqualTo("true");
    assertThat(
            json("Object.getOwnPropertyNames(window).filter(k => !document.globals.includes(k))"))
        .isEqualTo("[]");
  }

  @Test
  void loadsTheCommonJsFormWithRelativeIdsAndCycles() throws IOException {
    file(
        "lib/deep/a.js",
        """
        define(function (require, exports, module) {
          // require("./commented")
          /* require("./commented") */
          var text = "require('./quoted') //", b = require("../b");
          exports.all = () => [module.id, b.name(), require.toUrl("./x.png").replace(location.origin, "")];
          exports.name = "a";
          if (!text) other.require("./method");
        })
        """);
    file(
        "lib/b.js",
        "define(['./deep/a', 'module'], (a, m) => { m.exports = {name: () => a.name} })");
    assertThat(json("(await load('lib/deep/a')).all()"))
        .isEqualTo("['lib/deep/a','a','/lib/deep/x.png']");
    assertThat(fetched()).containsExactly("/lib/deep/a.js", "/lib/b.js");
  }

  @Test
  void concurrentCallsMayEnterACycleFromBothEnds() throws IOException {
    file("a.js", "define(['exports', 'b'], (e, b) => { e.other = b })");
    file("b.js", "define(['exports', 'a'], (e, a) => { e.other = a })");
    assertThat(
            run(
                "const [a, b] = await Promise.all([load('a'), load('b')]);"
                    + "return a.other === b && b.other === a"))
        .isEqualTo(true);
  }

  @Test
  void aModuleCanLoadMoreLater() throws IOException {
    file("p/a.js", "define(['require'], r => id => new Promise((ok, no) => r([id], ok, no)))");
    file("p/b.js", "define(() => 'b')");
    assertThat(json("await (await load('p/a'))('./b')")).isEqualTo("'b'");
    assertThat(json("await failures((await load('p/a'))('./c'))"))
        .isEqualTo("['p/c /p/c.js Error: HTTP 404']");
  }

  @Test
  void aBundleDefinesSeveralModulesAndRunsOnce() throws IOException {
    file(
        "bundle.js",
        """
        document.runs = (document.runs || 0) + 1;
        define("x/a", ["./b"], b => "a" + b); define("x/b", () => "b"); define("c", () => "c");
        define("unused", ["missing"], () => {});
        """);
    String options = "{paths: {'x/a': 'bundle', 'x/b': 'bundle.js'}}";
    assertThat(
            json(
                "[await load(['x/a', 'x/b'], %1$s), await load('c', %1$s), document.runs]"
                    .formatted(options)))
        .isEqualTo("[['ab','b'],'c',1]");
    assertThat(fetched()).containsExactly("/bundle.js");
  }

  @Test
  void aLibraryThatNamesItselfLoadsUnderAnyId() throws IOException {
    file("jquery-3.min.js", "define('jquery', [], () => '$')");
    assertThat(json("await load('jquery-3.min')")).isEqualTo("'$'");
  }

  @Test
  void twoConfigurationsHoldTwoVersionsAndModulesAreInjected() throws IOException {
    file("v1.js", "define(() => 1)");
    file("v2.js", "define(() => 2)");
    file("widget.js", "define(['lib'], lib => ({lib}))");
    assertThat(
            json(
                """
                await Promise.all([
                  load("widget", {paths: {lib: "v1"}}), load("widget", {paths: {lib: "v2"}}),
                  load("widget", {modules: {lib: 3}}), load("widget", {modules: {lib: 4}})])
                """))
        .isEqualTo("[{'lib':1},{'lib':2},{'lib':3},{'lib':4}]");
    assertThat(fetched()).containsExactlyInAnyOrder("/widget.js", "/v1.js", "/v2.js");
    assertThat(
            run(
                """
                const widget = (lib) => load("widget", {modules: {lib}});
                return [await widget(window) === await widget(window), await widget({}) === await widget({})];
                """))
        .isEqualTo(List.of(true, false));
  }

  @Test
  void shimsDownloadTogetherAndRunInOrder() throws IOException {
    file("core.js", "var Core = {plugins: []}");
    file("plugin.js", "Core.plugins.push('plugin'); class Plugin { static id = 7 } // no line end");
    file("last.js", "Core.plugins.push('last')");
    answerOnlyTogether("/core.js", "/plugin.js", "/last.js");
    assertThat(
            json(
                """
                await load(["last", "plugin", "core"], {shim: {
                  core: {exports: "Core"},
                  plugin: {deps: ["core"], exports: "Plugin.id"},
                  last: {deps: ["plugin"], init: (id) => id + 1}}})
                """))
        .isEqualTo("[8,7,{'plugins':['plugin','last']}]");
  }

  @Test
  void pathsMatchTheLongestPrefixOfWholeSegmentsUnderTheBase() throws IOException {
    List<String> paths = List.of("/js/one/x.js", "/two/x.js", "/js/ab.js", "/js/q", "/js/one.js");
    for (String path : paths) {
      file(path.substring(1), "define(() => 1)");
    }
    run(
        "await load(['a/x', 'a/b/x', 'ab', 'q', 'a'], {base: 'js', paths: {'a/b': '../two', a: 'one', q: 'q?v=1'}})");
    assertThat(fetched()).containsExactlyInAnyOrderElementsOf(paths);
  }

  @Test
  void fallsBackPastAnErrorATimeOutAndAPageThatIsNoScript() throws IOException {
    file("good.js", "define(() => 'good')");
    file("portal.js", "<html>Please sign in</html>");
    server.handlers().put("/cut.js", exchange -> exchange.sendResponseHeaders(200, 100));
    assertThat(
            json(
                "await load('a', {paths: {a: ['missing', 'http://[', 'cut', 'portal', 'good', 'spare']}})"))
        .isEqualTo("'good'");
    assertThat(fetched()).containsExactly("/missing.js", "/cut.js", "/portal.js", "/good.js");

    hold("/hangs.js");
    assertThat(json("await load('a', {timeout: 500, paths: {a: ['hangs', 'good']}})"))
        .isEqualTo("'good'");
  }

  @Test
  void aFailureListsEveryModuleWithItsUrlAndCause() throws IOException {
    file("app.js", "define(['gone', 'throws', 'fine'], () => {})");
    file("throws.js", "define(() => { throw Error('boom') })");
    file("fine.js", "define({})");
    String options = "{paths: {gone: ['first', 'second']}}";
    assertThat(run("return failures(load('app', " + options + "))"))
        .isEqualTo(
            List.of(
                "gone /first.js Error: HTTP 404",
                "gone /second.js Error: HTTP 404",
                "throws /throws.js Error: boom",
                "app /app.js Error: needs gone,throws"));
    assertThat(json("status()"))
        .isEqualTo("{'pending':[],'loaded':['fine'],'failed':['app','gone','throws']}");
    assertThat(json("await load('nope').catch(e => e.message)"))
        .contains("nope (" + server.url("/nope.js") + "): Error: HTTP 404");
  }

  @Test
  void aTimeOutBlocksNoOtherModuleAndCanBeRetried() throws IOException {
    file("app.js", "define(['slow'], slow => slow)");
    file("slow.js", "define(() => 'slow')");
    file("other.js", "define(() => 'other')");
    run("await load(['text!app.js', 'text!other.js'])");
    CountDownLatch slow = hold("/slow.js");
    assertThat(json("await failures(load(['app', 'other'], {timeout: 300}))"))
        .contains("slow /slow.js TimeoutError")
        .doesNotContain("other");
    assertThat(json("await load('other', {timeout: 300})")).isEqualTo("'other'");

    slow.countDown();
    run("await load('text!slow.js')");
    assertThat(json("await load('app', {timeout: 300})")).isEqualTo("'slow'");
    // The time may be up before the first request for it arrives.
    assertThat(fetched())
        .containsOnly("/app.js", "/other.js", "/slow.js")
        .containsOnlyOnce("/app.js", "/other.js");
  }

  @Test
  void listsPendingModulesAndReloadsOnePastTheHttpCache() throws IOException {
    server.headers().put("Cache-Control", "max-age=600");
    file("a.js", "define(() => 1)");
    CountDownLatch release = hold("/a.js");
    assertThat(json("(load('a'), status().pending)")).isEqualTo("['a']");
    release.countDown();
    assertThat(json("[await load('a'), status({}).loaded, status({base: 'x'}).loaded]"))
        .isEqualTo("[1,['a'],[]]");

    file("a.js", "define(() => 2)");
    assertThat(json("[await load('a'), await unload('a'), status().loaded, await load('a')]"))
        .isEqualTo("[1,null,[],2]");
    assertThat(fetched()).containsExactly("/a.js", "/a.js");
  }

  @Test
  void loadsTheUmdBuildsOfReactFromAnotherOrigin() throws IOException {
    for (String name : List.of("react", "react-dom")) {
      Path jar = new TestArtifacts().resolve("org.webjars.npm:" + name + ":18.2.0");
      try (FileSystem files = FileSystems.newFileSystem(jar)) {
        String umd = "META-INF/resources/webjars/%1$s/18.2.0/umd/%1$s.production.min.js";
        Files.copy(files.getPath(umd.formatted(name)), folder.resolve(name + ".js"));
      }
    }
    file(
        "widget.js",
        """
        define(["react"], React => () => {
          const [count, set] = React.useState(0);
          return React.createElement("button", {onClick: () => set(count + 1)}, "count " + count);
        })
        """);
    try (WebServer cdn = new WebServer(folder)) {
      run(
          """
          const [React, ReactDOM, Widget] = await load(["react", "react-dom", "widget"], {paths: {
            react: ["%1$s/down/react.js", "%1$s/react.js"], "react-dom": "%1$s/react-dom.js",
            widget: "./widget.js"}});
          ReactDOM.createRoot(document.body).render(React.createElement(Widget));
          """
              .formatted(cdn.url("")));
      page.click("button");
      Chromium.assertShows(page, "button", "count 1");
      assertThat(json("['React' in window, 'ReactDOM' in window]")).isEqualTo("[false,false]");
      assertThat(cdn.requests())
          .containsExactlyInAnyOrder("/down/react.js", "/react.js", "/react-dom.js");
    }
  }
}
