package dev.packager.loader;

import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.model.Json;
import dev.packager.model.RemoteScript;
import dev.packager.tool.WebResources;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The handlers behind {@code prefix!path}. */
class PrefixesTest extends LoaderFixture {
  /** The built-in module, run as a package's module by the page's own loader. */
  private static final String BUILT_IN =
      WebResources.text("require.js")
          + ".loadPackage("
          + Json.text(pkg("main", WebResources.text("builtin/loader.js")))
          + ").load";

  private static Map<String, Object> pkg(String... keysAndCode) {
    Map<String, Object> modules = new LinkedHashMap<>();
    for (int i = 0; i < keysAndCode.length; i += 2) {
      modules.put(keysAndCode[i], Json.object("content", keysAndCode[i + 1]));
    }
    return Json.object("distribution", modules);
  }

  @Test
  void loadsTextJsonAndHtml() throws IOException {
    file("a.json", "{\"é\": 1}");
    file("ui/card.html", "\n<tr><td>cell</td></tr>");
    file(
        "ui/card.js",
        "define(['html!./card.html'], card => [card().outerHTML, card() === card()])");
    assertThat(json("await load(['json!a.json', 'ui/card'])"))
        .isEqualTo("[{'é':1},['<tr><td>cell</td></tr>',false]]");
    assertThat(run("return load('text!a.json')")).isEqualTo("{\"é\": 1}");
    assertThat(fetched()).containsExactlyInAnyOrder("/a.json", "/ui/card.js", "/ui/card.html");
  }

  @Test
  void usersAddHandlers() throws IOException {
    file("a.csv", "1,2");
    String handlers =
        "{csv: async (text, {bytes, url}) => [text.split(','), bytes.byteLength, url]}";
    assertThat(json("await load('csv!a.csv', {handlers: " + handlers + "})"))
        .isEqualTo("[['1','2'],3,'" + server.url("/a.csv") + "']");
    assertThat(json("await failures(load(['tsv!a.csv']))")).contains("no handler for tsv");
    assertThat(json("await failures(load('json!a.csv'))")).contains("/a.csv SyntaxError");
  }

  @Test
  void cssIsRebasedOnWhereItEndedUp() throws IOException {
    String untouched =
        """
        /* it's url(c.png) */ q::before { content: "url(s.png)" } s { fill: url(#id) }
        u { background: url("data:image/svg+xml,<svg a='url(x)'/>") }
        """;
    file(
        "v2/theme.css",
        "@import 'more.css'; a { background: URL( ../i/a.png ), url(\"b (1).png\") }" + untouched);
    server
        .handlers()
        .put(
            "/latest.css",
            exchange -> {
              exchange.getResponseHeaders().set("Location", "/v2/theme.css");
              exchange.sendResponseHeaders(302, -1);
            });
    assertThat(
            run(
                "return (await load('css!latest.css')).textContent.replaceAll(location.origin, '')"))
        .isEqualTo(
            "@import \"/v2/more.css\"; a { background: URL( \"/i/a.png\" ), url(\"/v2/b%20(1).png\") }"
                + untouched);
  }

  @Test
  void styleSheetsApplyInTheOrderAskedForAndLeaveWhenUnloaded() throws IOException {
    file("a.css", "body { z-index: 1 }");
    file("b.css", "body { z-index: 2 }");
    CountDownLatch first = hold("/a.css");
    run("document.loading = load(['css!a.css', 'css!b.css']); await load('text!b.css')");
    first.countDown();
    assertThat(json("(await document.loading, getComputedStyle(document.body).zIndex)"))
        .isEqualTo("'2'");
    assertThat(json("(await unload('css!b.css'), getComputedStyle(document.body).zIndex)"))
        .isEqualTo("'1'");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void bothFormsRunAPackageAlike(boolean builtIn) throws IOException {
    Map<String, Object> pkg =
        pkg(
            "lib/start",
            """
            exports.early = "cycle";
            try { require("./flaky") } catch (e) {}
            module.exports = [require("./a.js"), require("../index"), require("/lib/dir"), require("./dir/"),
              require(".."), require("!dep"), require("npm"), require("./flaky"), Remote, __filename, __dirname,
              this === module, global === window, PACKAGE.name, require({distribution: {main: {content: "exports.x=1"}}})];
            """,
            "lib/a",
            "module.exports = require('./start').early",
            "lib/flaky",
            "if (!PACKAGE.again) throw PACKAGE.again = 1; module.exports = 'again'",
            "lib/dir/index",
            "module.exports = 'dir'",
            "index",
            "module.exports = 'root'",
            "node_modules/npm/index",
            "module.exports = 'npm'");
    pkg.put("entryPoint", "lib/start");
    pkg.put("dependencies", Json.object("!dep", pkg("main", "module.exports = PACKAGE.name")));
    pkg.put("remoteDependencies", List.of("/down.js"));
    RemoteScript remote =
        new RemoteScript(List.of("/down.js", "/up.js"), integrity("var Remote=5"));
    pkg.put("packager", Json.object("remoteScripts", List.of(remote.toJson())));
    file("p.json", Json.text(pkg));
    file("up.js", "var Remote=5");
    assertThat(json("await " + (builtIn ? BUILT_IN : "load") + "('package!p.json')"))
        .isEqualTo(
            "['cycle','root','dir','dir','root','!dep','npm','again',5,'lib/start','lib',true,true,'ROOT',{'x':1}]");
    assertThat(fetched()).containsExactly("/p.json", "/down.js", "/up.js");
  }

  @Test
  void aPackageCanWrapItselfAsAScriptThatRunsOnItsOwn() throws IOException {
    String main =
        """
        document.text = require("./text");
        module.exports = [require.executePackageWrapper(PACKAGE),
          require.packageWrapper(PACKAGE, "document.text += require('./text')")];
        """;
    file("p.json", Json.text(pkg("main", main, "text", "module.exports = '</script>'")));
    run(
        """
        const scripts = await load("package!p.json");
        const frame = document.body.appendChild(document.createElement("iframe"));
        frame.srcdoc = scripts.map(code => `<script>${code}</script>`).join("");
        await new Promise(loaded => frame.onload = loaded);
        """);
    assertThat(json("frames[0].document.text")).isEqualTo("'</script></script>'");
  }

  @Test
  void aPackageDoesNotRunARemoteScriptThatThePageHas() throws IOException {
    Map<String, Object> pkg = pkg("main", "module.exports = runs");
    pkg.put("remoteDependencies", List.of(server.url("/remote.js").replace("http:", "")));
    file("p.json", Json.text(pkg));
    file("remote.js", "var runs = (runs || 0) + 1");
    page.addScriptTag(new com.microsoft.playwright.Page.AddScriptTagOptions().setUrl("/remote.js"));
    assertThat(json("await load('package!p.json')")).isEqualTo("1");
  }

  @Test
  void findsAPackageByUserRepoAndRef() throws IOException {
    file("me/Lib.js/fix/#1.json", Json.text(pkg("main", "module.exports = 'found'")));
    file("other.json", "{}");
    assertThat(
            json("await load('package!Me/Lib.js:fix/#1', {pagesUrl: '/{user}/{repo}/{ref}.json'})"))
        .isEqualTo("'found'");
    assertThat(json("await failures(load('package!other.json'))")).contains("not a built package");

    run("window.fetch = async () => { throw 'not sent' }");
    assertThat(json("await failures(load('package!Me/lib:v1.2'))"))
        .contains(" https://me.github.io/lib/v1.2.json not sent");
    assertThat(json("await failures(load('package!Me/Me.github.io:v1'))"))
        .contains(" https://me.github.io/v1.json not sent");
  }
}
