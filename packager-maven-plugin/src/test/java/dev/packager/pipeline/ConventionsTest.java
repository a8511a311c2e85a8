package dev.packager.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What an app's scripts may take for granted. */
class ConventionsTest extends AppCase {
  @Test
  void aFileComesAsTextOrAsAUrl() {
    project.library("lib", "'main': 'index.js'", "index.js", "throw 1", "data.bin", "bytes");
    app(
"""
import text from "./a.glsl?raw"; import code from "./b.ts?raw"; import theirs from "lib?raw";
import url from "./a.glsl?url"; import bin from "lib/data.bin?url"; import notes from "./notes.txt";
import inline from "./big.svg?inline"; import apart from "./dot.svg?no-inline"; import logo from "/logo é.svg";
const get = (address) => fetch(address).then((reply) => reply.text());
self.result = [text, code, theirs, get(url), get(bin), get(notes), inline.slice(0, 5), apart.startsWith("data:"), width(apart), width(logo),
  import("./a.glsl?raw").then((all) => all.default)];
""",
        "src/a.glsl",
        "void é</script>",
        "src/b.ts",
        "let a: 1",
        "src/notes.txt",
        "notes",
        "src/big.svg",
        BANNER,
        "src/dot.svg",
        DOT,
        "public/logo é.svg",
        DOT);
    assertEveryWay(
        "void é</script>,let a: 1,throw 1,void é</script>,bytes,notes,data:,false,7,7,void é</script>");
    assertThat(project.log.text()).doesNotContain("cannot", "warning");
  }

  @Test
  void aUrlBesideTheModuleLeadsToItsFile() {
    app(
"""
const named = (name) => new URL(`./images/${name}.svg`, import.meta.url).href;
self.result = [width(new URL("images/dot.svg", import.meta.url)), width(named("big")), new URL(import.meta.url).pathname,
  new URL("./later.json", import.meta.url).pathname];
""",
        "src/images/dot.svg",
        DOT,
        "src/images/big.svg",
        BANNER);
    assertEveryWay("7,9,/src/main.ts,/src/later.json");
    assertThat(project.log.text())
        .contains("src/main.ts:3:", "cannot find \"./later.json\", so it is not in the site");
  }

  @Test
  void aWorkerRunsWithItsImportsAndItsOwnWorkers() {
    project.library(
        "lib",
        "'type': 'module'",
        "index.js",
        "export const two = 2;",
        "work.js",
        "postMessage(\"library\")");
    app(
"""
import Work from "./work?worker"; import url from "./work?worker&url"; import Shared from "./shared?sharedworker";
import Theirs from "lib/work.js?worker";
self.result = [reply(new Worker(new URL("./work.ts", import.meta.url), { type: "module" })), reply(new Work()), reply(new Worker(url)),
  reply(new Shared().port), reply(new Theirs()), reply(new Worker(new URL("./outer.ts", import.meta.url)))];
""",
        "src/work.ts",
"""
import { two } from "lib"; import big from "./big.svg";
Promise.all([import("./late"), fetch(big), fetch("/p.txt")]).then(([late, a, b]) => postMessage(two * late.three + import.meta.env.SSR + a.ok + b.ok));
""",
        "src/late.ts",
        "export const three: number = 3;",
        "src/big.svg",
        BANNER,
        "public/p.txt",
        "p",
        "src/shared.ts",
        "onconnect = (event) => event.ports[0].postMessage(\"shared\"); export {}",
        "src/outer.ts",
        "import Work from \"./work?worker\"; new Work().onmessage = (event) => postMessage(-event.data);");
    assertEveryWay("8,8,8,shared,library,-8");
  }

  @Test
  void aGlobGivesTheFilesThatFit() {
    app(
"""
const lazy = import.meta.glob<{ default: string }>(["./pages/**/*.ts", "!**/*.skip.ts"]);
const eager = import.meta.glob("/src/pages/*.ts", { eager: true, import: "default" });
const texts = import.meta.glob("@/pages/*.{md,txt}", { query: "?raw", import: "default", eager: true });
self.result = [...Object.keys(lazy), lazy["./pages/[id]/b.ts"]().then((all) => all.default), ...Object.entries(eager).flat(), ...Object.entries(texts).flat()];
""",
        "src/pages/a.ts",
        "export default \"A\"",
        "src/pages/[id]/b.ts",
        "export default \"B\"",
        "src/pages/[id]/c.skip.ts",
        "not code at all",
        "src/pages/d.md",
        "# D");
    project.aliases.put("@", "./src");
    assertEveryWay("./pages/[id]/b.ts,./pages/a.ts,B,/src/pages/a.ts,A,/src/pages/d.md,# D");
    project.files("src/pages/e.txt", "E");
    assertThat(built(true, "")).endsWith("/src/pages/e.txt,E");
    assertThat(app("import.meta.glob(pattern)").failure())
        .contains("src/main.ts:1:1: import.meta.glob takes only literals");
  }

  @Test
  void aComputedImportChoosesAmongTheFilesThatFit() {
    app(
"""
const lang = self.lang ?? "de"; const remote = "/remote.js";
self.result = [import(`./flags/${lang}.svg`).then((all) => width(all.default)), import("./words/" + lang + ".json").then((all) => all.default.yes),
  import(`./words/${lang}x.json`).catch(() => "none"), import(remote).then((all) => all.far)];
self.never = () => import(`dayjs/locale/${lang}.js`);
""",
        "src/flags/de.svg",
        BANNER,
        "src/words/de.json",
        "{\"yes\": \"ja\"}",
        "src/words/frx.json",
        "{}",
        "public/remote.js",
        "export const far = \"far\";");
    assertEveryWay("9,ja,none,far");
    assertThat(project.log.text())
        .contains("src/main.ts:4:", "which files of a library \"dayjs/locale/*.js\" needs");
  }

  @Test
  void jsonHasNamedExportsAndMayLieAboveTheSources() {
    project.files(
        "package.json", "{\"version\": \"1.2.3\", \"imports\": {\"#parts/*\": \"./src/parts/*\"}}");
    app(
        "import { version } from \"../package.json\"; import { a } from \"#parts/a.js\"; import b from \"./parts\"; self.result = [version, a, b];",
        "src/parts/a.ts",
        "const { global } = { global: \"own\" }; export const a = global;",
        "src/parts/index.jsx",
        "export default \"index\"");
    assertEveryWay("1.2.3,own,index");
  }

  @Test
  void theEntryPointAndWhatIsLoadedLaterMayAwait() {
    app(
"""
import { one } from "./one"; import "./a.css";
const { late, default: other } = await import("./late");
self.result = [one, late, other(), styled("a", "order")];
""",
        "src/one.ts",
        "export const one = 1;",
        "src/a.css",
        ".a { order: 4 }",
        "src/late.ts",
        "import { one } from \"./one\"; export const late: number = await Promise.resolve(one + 1); export default function () { return 3 }");
    assertEveryWay("1,2,3,4");
    app("import { late } from \"./late\"; self.result = late;");
    assertEveryWay("2");
  }

  @Test
  void onlyWhatIsReachedIsCompiled() {
    app(
        "self.result = \"fine\"",
        "src/old.ts",
        "import \"./gone\"; const SECRET",
        "src/main.test.ts",
        "import \"vitest\"; SECRET");
    assertEveryWay("fine");
    project.includeSource = true;
    assertThat(project.build().source()).containsOnlyKeys("index.html", "src/main.ts");
    assertThat(outputs()).doesNotContain("SECRET");
  }

  @Test
  void aSpriteCanBeUsed() {
    app(
"""
import sprite from "./icons.svg";
document.body.innerHTML = `<svg><use href="${sprite}#box"/></svg>`;
self.result = new Promise((done) => { const use = document.querySelector("use"); const look = () => use.getBBox().width ? done(use.getBBox().width) : setTimeout(look, 20); look(); setTimeout(done, 9000); });
""",
        "src/icons.svg",
        "<svg xmlns='http://www.w3.org/2000/svg'><symbol id='box'><rect width='12' height='3'/></symbol></svg>");
    assertEveryWay("12");
  }

  @Test
  void anImageCanBeAComponent() {
    project.library(
        "react",
        "'main': 'index.js'",
        "index.js",
        "exports.forwardRef = (f) => f; exports.createElement = (tag, props) => props;");
    app(
"""
import A from "./a.svg?react"; import url, { ReactComponent as B } from "./a.svg";
self.result = [A({}).strokeWidth, A({}).viewBox, B({ className: "mine" }).className, B({}).dangerouslySetInnerHTML.__html.includes("<linearGradient"), width(url)];
""",
        "src/a.svg",
        "<?xml version='1.0'?><svg xmlns='http://www.w3.org/2000/svg' class='theirs' width='5' height='5' viewBox='0 0 1 1' stroke-width='2'><linearGradient/></svg>");
    assertEveryWay("2,0 0 1 1,mine,true,5");
  }

  @ParameterizedTest
  @CsvSource({
    "./a.less, Less",
    "./a.yaml, ?raw",
    "./a.yaml?parse, This suffix needs a Vite plugin",
    "styled-components/macro, Babel macro",
    "/in-public.js, a public file"
  })
  void whatExistsAndCannotBeCompiledIsNamedWithTheWayOut(String specifier, String remedy) {
    app(
        "import '" + specifier + "';",
        "src/a.less",
        "",
        "src/a.yaml",
        "",
        "public/in-public.js",
        "");
    assertThat(project.failure()).contains("src/main.ts:1:8: cannot compile", remedy);
  }

  @Test
  void whatIsMissingIsNamedAtItsPlace() {
    assertThat(app("import \"./Util\"", "src/util.ts", "").failure())
        .contains("src/main.ts:1:8: cannot find \"./Util\"", "Did you mean \"util\" in src/?");
    assertThat(app("require(\"./gone\")").failure()).contains("cannot find \"./gone\"");
    assertThat(app("import \"virtual:pwa-register\"").failure())
        .contains("A Vite plugin makes this module");
    assertThat(app("require.context(\"./\", true)").failure()).contains("import.meta.glob");
    assertThat(app("import \"../../outside\"").failure())
        .contains("in the project or its workspace");
    assertThat(
            app(
                    "",
                    "index.html",
"""
<title>A</title>
<script type="module" src="/src/mian.ts"></script>
""")
                .failure())
        .contains("index.html:2:", "Did you mean \"main.ts\"");
  }

  @Test
  void aLibraryFindsItsAssetsBesideItself() {
    project.library(
        "lib",
        "'main': 'dist/index.ts'",
        "dist/index.ts",
        "export const urls: URL[] = [new URL(\"dot.svg\", import.meta.url), new URL(\"../big.svg\", import.meta.url)];",
        "dist/dot.svg",
        DOT,
        "big.svg",
        BANNER,
        "all.js",
        "export default import.meta.glob(\"./*.svg\");");
    app("import { urls } from \"lib\"; self.result = urls.map(width);");
    assertEveryWay("7,9");
    assertThat(project.log.text()).doesNotContain("import.meta");
    assertThat(app("import \"lib/all.js\"").failure())
        .contains("import.meta.glob is not supported inside a library");
  }
}
