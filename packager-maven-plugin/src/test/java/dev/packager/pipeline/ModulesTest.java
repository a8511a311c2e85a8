package dev.packager.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.model.Json;
import dev.packager.model.Position;
import dev.packager.model.SourceMap;
import dev.packager.testing.Folders;
import dev.packager.testing.Project;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** What modules export and see, the same with and without optimizing. */
class ModulesTest extends BrowserCase {
  private static final String SVG =
      "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='2'><!--%s--></svg>";

  @Test
  void eachTypeExportsWhatTheManualSays() {
    project.sources(
        "main.ts",
        """
        import data from "./data.json";
        import row from "./row.html";
        import css from "./App.css";
        import { name } from "./App";
        import legacy, { named } from "./lib/legacy.cjs";
        import esm from "./lib/esm.mjs";
        import { index } from "./lib";
        import { upper } from "./Up per é.js";
        self.result = [data.a, Object.keys(data), row().outerHTML, css, name, legacy.named, named, esm, index, upper].join("|");
        """,
        "data.json",
        "{\"a\": 1.50, \"__proto__\": 2}",
        "row.html",
        "<!-- a row -->\n<tr><td>é</td></tr>",
        "App.css",
        "a { color: red }",
        "App.tsx",
        "export const name: string = 'app';",
        "lib/legacy.cjs",
        "exports.named = 'cjs';",
        "lib/esm.mjs",
        "import inner from './inner.mjs'; export default inner;",
        "lib/inner.mjs",
        "export default 'esm';",
        "lib/index.js",
        "export const index = 'index';",
        "Up per é.TS",
        "export const upper = 'upper';");
    assertResultEveryWay(
        "1.5|a,__proto__|<tr><td>é</td></tr>|a { color: red }|app|cjs|cjs|esm|index|upper");
    assertThat(project.build().distribution())
        .containsKeys("App", "App.css", "data", "row", "lib/legacy", "Up per é");
  }

  @Test
  void commonJsKeepsItsWholeContext() {
    project.sources(
        "main.js",
        """
        leaked = 1;
        with ({ a: "with" }) var seen = a;
        try { require("./flaky"); } catch (e) {}
        var name = "b";
        self.result = [this === module, global === self, __filename, require("./lib/" + name), require("./flaky"), seen,
          PACKAGE.name, PACKAGE.source["notes.txt"].content, require("./es.js").value, require("./data").a].join();
        """,
        "flaky.js",
        "if (!self.again) { self.again = 1; throw Error(); } module.exports = 'retried';",
        "lib/b.js",
        "module.exports = __dirname;",
        "es.ts",
        "export const value = PACKAGE.version;",
        "data.json",
        "{\"a\": \"json\"}",
        "notes.txt",
        "</script><!--<script>");
    assertResultEveryWay("true,true,main,lib,retried,with,ROOT,</script><!--<script>,1.0.0,json");
  }

  @Test
  void bindingsAreLiveAndCyclesWork() {
    project.sources(
        "main.ts", "import { count, bump } from './a'; bump(); self.result = count;",
        "a.ts",
            "import { step } from './b'; export let count = 1; export function bump() { count += step(); }",
        "b.ts", "import { count } from './a'; export const step = () => count * 10;");
    assertResultEveryWay(11);
  }

  @Test
  void nestedPackagesRunWithTheirOwnNamesAndDependencies() {
    Map<String, Object> outer =
        Project.packageOf(
            "start",
            "exports.text = PACKAGE.name + require('./lib/a') + require('!inner')",
            "lib/a",
            "module.exports = '+a'",
            "unused",
            "UNUSED");
    outer.put("entryPoint", "start");
    outer.put(
        "dependencies",
        Json.object(
            "!inner",
            Project.packageOf(
                "main", "module.exports = '+' + Object.keys(PACKAGE.distribution)", "other", "")));
    project
        .dependsOn("outer", outer, false)
        .sources("main.ts", "import { text } from 'outer'; self.result = text;");
    assertResultEveryWay("outer+a+main,other");
    assertThat(project.log.text()).contains("ROOT:outer:!inner/main uses PACKAGE");
    assertThat(Folders.list(project.site()))
        .filteredOn(path -> path.endsWith(".js"))
        .noneMatch(path -> Folders.read(project.site().resolve(path)).contains("UNUSED"));
  }

  @Test
  void aPackageWithOnlySourcesIsCompiled() {
    Map<String, Object> inner =
        Json.object(
            "source", Json.object("main.ts", Json.object("content", "export const n: number = 2")));
    Map<String, Object> outer =
        Json.object(
            "source",
            Json.object(
                "main.coffee", Json.object("content", "module.exports = require('inner').n * 21")),
            "dependencies",
            Json.object("inner", inner));
    project.dependsOn("outer", outer, false).sources("main.js", "self.result = require('outer')");
    assertResultEveryWay(42);
  }

  @Test
  void aBareImportAppliesAStyleSheetOnceWithItsImportsAndAssets() {
    project.sources(
        "main.ts",
        """
        import "./styles/page.css";
        import "./again";
        import unapplied from "./styles/unapplied.css";
        import small from "./img/small.svg";
        const width = async (src) => { const image = Object.assign(new Image(), { src }); await image.decode(); return image.width; };
        const style = getComputedStyle(document.body);
        self.result = Promise.all([style.color, style.marginTop, document.styleSheets.length, unapplied,
          width(small), width(style.backgroundImage.slice(5, -2))]).then(String);
        """,
        "again.ts",
        "import './styles/page.css';",
        "styles/page.css",
        "@import 'base.css';\n@import url(never.css) print;\n/* url(no.png) */ body { background: url(../img/large%20one.svg?v=1) }",
        "styles/base.css",
        "body { color: rgb(1, 2, 3) }",
        "styles/never.css",
        "body { margin: 1px }",
        "styles/unapplied.css",
        "body{color:red}",
        "img/small.svg",
        SVG.formatted(3, ""),
        "img/large one.svg",
        SVG.formatted(5, "x".repeat(5000)),
        "img/unused.svg",
        SVG.formatted(1, ""));
    assertResultEveryWay("rgb(1, 2, 3),8px,1,body{color:red},3,5");
    assertThat(project.build().distribution()).doesNotContainKey("img/unused.svg");
    assertThat(project.log.text()).doesNotContain("[WARNING]");
  }

  @Test
  void dynamicImportsGiveANamespaceForEveryKindOfModule() {
    project
        .dependsOn("dep", Project.packageOf("main", "exports.d = 'dep'"), false)
        .sources(
            "main.ts",
            """
        import { shared, bump } from "./shared";
        class Registry { import(x) { return x; } }
        self.result = Promise.all([import("./es"), import("./cjs.js"), import("./data.json"), import("dep"), import("./plain")])
          .then(async ([es, cjs, data, dep, plain]) => [es.default, es.read(), shared, cjs.c, cjs.default.c, data.default.j, dep.d,
            (await plain.later).default, new Registry().import("method"), getComputedStyle(document.body).color].join());
        bump();
        """,
            "shared.ts",
            "export let shared = 1; export const bump = () => shared++;",
            "es.ts",
            "import './late.css'; import { shared } from './shared'; export default 'es'; export const read = () => shared;",
            "late.css",
            "body { color: rgb(4, 5, 6) }",
            "cjs.js",
            "exports.c = 'cjs';",
            "plain.js",
            "exports.later = import('./es');",
            "data.json",
            "{\"j\": \"json\"}");
    assertResultEveryWay("es,2,2,cjs,cjs,json,dep,es,method,rgb(4, 5, 6)");
  }

  @Test
  void aComputedImportFindsItsModule() {
    project.sources(
        "main.ts",
        "const name = 'de'; self.result = import(`./words/${name}`).then((m) => m.word);",
        "words/de.ts",
        "export const word = 'Wort';");
    assertResultEveryWay("Wort");
  }

  @Test
  void tsconfigDecidesJsxAliasesAndClassFields() {
    project
        .files(
            "base.json",
                "{\"compilerOptions\": {\"jsx\": \"react\", \"jsxFactory\": \"h\", \"target\": \"ES2019\"}}",
            "tsconfig.json",
                "// Comments are allowed.\n{\"extends\": \"./base\", \"compilerOptions\": {\"experimentalDecorators\": true, \"paths\": {\"@/*\": [\"./src/main/web/lib/*\"]},}}")
        .sources(
            "main.tsx",
            """
            import { h } from "@/h";
            const keys = [];
            const note = (_: object, key: string) => { keys.push(key); };
            class A { @note field?: number; }
            self.result = [<b>x</b>, keys, "field" in new A(), require("./plain")].join();
            """,
            "plain.js",
            "module.exports = typeof require('@/h').h;",
            "lib/h.ts",
            "export const h = (tag, _, text) => tag + text;");
    assertResultEveryWay("bx,field,false,function");
  }

  @Test
  void importLiteralsNameExports() {
    project.importLiterals = true;
    project.sources(
        "main.ts",
            "self.result = [^./a^.x, ^./a.js^b, ^./a^*.b, './a'^b, 6 ^ 3, '^./a^b', \"./a\"^.x].join()",
        "a.ts", "export default { x: 1 }; export const b = 2;");
    assertResultEveryWay("1,2,2,2,5,^./a^b,1");
  }

  @Test
  void anAppThatWaitsForThePageStarts() {
    server
        .handlers()
        .put(
            "/site/main.json",
            exchange -> {
              java.util.concurrent.locks.LockSupport.parkNanos(300_000_000);
              server.serveFile(exchange);
            });
    project.sources(
        "main.js",
        """
        const seen = [];
        document.addEventListener("DOMContentLoaded", () => seen.push("ready"));
        addEventListener("load", () => seen.push("load"));
        onload = () => (self.result = seen.join());
        """);
    assertResultEveryWay("ready,load");
  }

  @Test
  void aSourceMapLeadsTheDebuggerToTheOriginal() {
    project.sources(
        "main.ts", "import './a';\ninterface Gone {}\n\nself.result = Error().stack;", "a.ts", "");
    com.microsoft.playwright.Page page = open();
    Matcher frame = Pattern.compile("ROOT/main:(\\d+):(\\d+)").matcher((String) result(page));
    assertThat(frame.find()).isTrue();
    List<String> maps = new ArrayList<>();
    com.microsoft.playwright.CDPSession debugger = chromium.context().newCDPSession(page);
    debugger.on(
        "Debugger.scriptParsed",
        script -> {
          if (script.get("url").getAsString().equals("ROOT/main")) {
            maps.add(
                URLDecoder.decode(
                    script.get("sourceMapURL").getAsString().split(",", 2)[1], UTF_8));
          }
        });
    debugger.send("Debugger.enable");
    assertThat(maps)
        .singleElement()
        .asString()
        .contains("packager:///ROOT/main.ts", "interface Gone");
    String mappings = maps.get(0).replaceFirst(".*\"mappings\":\"([^\"]*).*", "$1");
    Position generated =
        new Position(Integer.parseInt(frame.group(1)) - 1, Integer.parseInt(frame.group(2)) - 1);
    assertThat(SourceMap.parse(mappings).original(generated)).isEqualTo(new Position(3, 14));
  }
}
