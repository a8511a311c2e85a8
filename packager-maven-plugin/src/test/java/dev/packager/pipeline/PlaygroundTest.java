package dev.packager.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.testing.Project;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Small apps that must do what they do with Vite: as a site, as one file, from their modules, and
 * served.
 */
class PlaygroundTest extends AppCase {
  private void assertAsWithVite(String expected) {
    assertEveryWay(expected);
    assertThat(result(chromium.open(project.singleFile().toUri().toString())))
        .as("one file")
        .isEqualTo(expected);
    assertThat(project.log.text()).doesNotContain("[WARNING]", "plain scripts");
  }

  /** Gives the project a library that its package.json lists, and so the newer esbuild. */
  private Project withVite(String version, String fields) {
    return project
        .library("vite", "'version': '" + version + "'")
        .manifest(fields + "'devDependencies': {'vite': '*'}");
  }

  @Test
  void modulesAreStrict() {
    app(
        """
        import { tried, plain } from "./strict"; import old from "./old.cjs";
        function own(this: unknown) { return this }
        self.result = [tried(() => { (Object.freeze({}) as any).a = 1 }), own(), plain(), tried(() => { undeclared = 1 }), old, import("./later.jsx").then((m) => m.default)];
        """,
        "src/strict.js",
        "export function tried(f) { try { f() } catch (e) { return e.name } }\nexport function plain() { return this }",
        "src/old.cjs",
        "module.exports = typeof (function () { return this })()",
        "src/later.jsx",
        "export default typeof (function () { return this })()");
    assertAsWithVite("TypeError,undefined,undefined,ReferenceError,undefined,undefined");
  }

  @Test
  void aFileThatAwaitsCanBeImportedStatically() {
    app(
        """
        import "./first"; import { url } from "./api"; import { name } from "./router";
        const late = await import("./late");
        self.result = [url, name(), late.default, order.join("+")];
        """,
        "src/first.ts",
        "self.order = ['first']; export {}",
        "src/config.ts",
        "import { one } from './shared'; order.push('config'); export const host = await new Promise((done) => setTimeout(done, 20, 'host' + one));",
        "src/shared.ts",
        "order.push('shared'); export const one = 1",
        "src/api.ts",
        "import { host } from './config'; import './router'; export const url = host + '/api'",
        "src/router.ts",
        "import { url } from './api'; export const name = () => 'router of ' + url",
        "src/more.ts",
        "export default await Promise.resolve(2)",
        "src/late.ts",
        "import two from './more'; import { one } from './shared'; import { url } from './api'; export default url + (one + two)");
    assertAsWithVite("host1/api,router of host1/api,host1/api3,first+shared+config");
  }

  @Test
  void testsSeeTheSameAsThePage() {
    withVite("8.0.0", "'type': 'module', ")
        .library("counter", "", "index.js", "exports.__esModule = true; exports.default = 1");
    app(
        "",
        "src/slow.ts",
        "export const one = await Promise.resolve(1)",
        "src/mocked.ts",
        "export const two = 0",
        "src/sum.ts",
        "import { one } from './slow'; import { two } from './mocked'; export const sum = one + two",
        "src/a.test.ts",
"""
import { expect, test, vi } from "vitest"; import { sum } from "./sum"; import counter from "counter";
vi.mock("./mocked", async () => ({ ...(await import("./slow")), two: 2 }));
test("awaits", () => expect(sum).toBe(3));
test("is strict", () => expect(() => { (Object.freeze({}) as any).a = 1 }).toThrow(TypeError));
test("imports as Vite 8 does", () => expect(counter.default).toBe(1));
""");
    assertThat(project.test("")).contains("Tests run: 3, Failures: 0, Errors: 0");
  }

  @Test
  void aWorkerMayAwaitToo() {
    app(
        "self.result = reply(new Worker(new URL('./work.ts', import.meta.url), { type: 'module' }))",
        "src/work.ts",
        "import { n } from './n'; postMessage([n, (function () { return this })()].map(String).join())",
        "src/n.ts",
        "export const n = await Promise.resolve(4)");
    assertEveryWay("4,undefined");
  }

  @Test
  void startUpCodeKeepsItsOrderWhateverALazyChunkShares() {
    project.library("lib", "'type': 'module'", "index.js", "export const seen = self.polyfill");
    app(
        "import './polyfill'; import { seen } from 'lib'; self.result = [seen, import('./late').then((m) => m.default)]",
        "src/polyfill.ts",
        "self.polyfill = 'there'; export {}",
        "src/late.ts",
        "export { seen as default } from 'lib'");
    assertAsWithVite("there,there");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "new Worker(new URL('./w.js', import.meta.url))",
        "new Worker(new URL(\"w.js\", import.meta.url), { type: 'module' })",
        "new self.Worker(\n  /* webpackChunkName: 'w' */ new URL(`./w.js`, import.meta.url))",
        "new SharedWorker(new URL('./shared.js', import.meta.url)).port"
      })
  void aLibraryStartsItsWorker(String start) {
    project.library(
        "lib",
        "'type': 'module'",
        "index.js",
        "export const start = () => " + start,
        "w.js",
        "import { word } from './word.js'; postMessage(word)",
        "shared.js",
        "import { word } from './word.js'; onconnect = (event) => event.ports[0].postMessage(word)",
        "word.js",
        "export const word = 'from the worker'");
    app("import { start } from 'lib'; self.result = reply(start())");
    assertEveryWay("from the worker");
    assertThat(project.log.text()).doesNotContain("[WARNING]");
  }

  @ParameterizedTest
  @ValueSource(strings = {"core/java.js", "./own.js", "wrapper"})
  void aBareScriptRunsAfterTheCommonJsThatItNeeds(String script) {
    project
        .library(
            "core",
            "",
            "index.js",
            "module.exports = self.Core = { languages: [] }",
            "java.js",
            "Core.languages.push('java')")
        .library("wrapper", "", "index.js", "import 'core/java.js'");
    String both = "import core from 'core'; import '" + script + "';";
    app(
        "self.result = import('./parent').then((m) => m.default)",
        "src/own.js",
        "Core.languages.push('java')",
        "src/parent.ts",
        both + "export default import('./child').then((m) => core.languages + m.default)",
        "src/child.ts",
        both + "export default core.languages.length");
    assertAsWithVite("java1");
  }

  @Test
  void aLibrarysOwnLazyChunksGiveTheirExports() {
    project.library(
        "lib",
        "'type': 'module'",
        "index.js",
        "export const all = () => Promise.all([import('./a.js'), import('./b.cjs')])",
        "a.js",
        "import './a.css'; export default 1",
        "a.css",
        ".a { order: 5 }",
        "b.cjs",
        "exports.b = 2");
    app(
        "import { all } from 'lib'; self.result = all().then(([a, b]) => [a.default, a[Symbol.toStringTag], b.b, b.default.b, styled('a', 'order')])");
    assertAsWithVite("1,Module,2,2,5");
  }

  @Test
  void aLibrarysLazyChunkUpsetsNeitherTheOrderNorItsSheet() {
    project.library(
        "lib",
        "'type': 'module'",
        "index.js",
        "export { seen } from './core.js'; export const more = () => Promise.all([import('./more.js'), import('./a.css'), import('./b.cjs')])",
        "core.js",
        "export const seen = self.config.word",
        "more.js",
        "export * from './core.js'",
        "a.css",
        ".a { order: 5 }",
        "b.cjs",
        "module.exports = new (class { f() { return 7 } })()");
    app(
        "import './setup'; import { seen, more } from 'lib'; self.result = more().then(([a, , b]) => [seen, a.seen, styled('a', 'order'), b.f()])",
        "src/setup.ts",
        "self.config = { word: 'set' }; export {}");
    assertAsWithVite("set,set,5,7");
  }

  @Test
  void whatFollowsAFileThatAwaitsRunsAfterIt() {
    app(
        "import './setup'; import { own } from './own'; import { shared } from './shared'; self.result = [own, shared, import('./a').then((m) => m.a), import('./b').then((m) => m.b)]",
        "src/setup.ts",
        "self.config = { x: 1 }; await 0; export {}",
        "src/own.ts",
        "export const own = self.config.x",
        "src/shared.ts",
        "export const shared = self.config.x + 1",
        "src/a.ts",
        "import { db } from './db'; import { shared } from './shared'; export const a = db + shared",
        "src/b.ts",
        "export { db as b } from './db'",
        "src/db.ts",
        "import './polyfill'; export const db = await Promise.resolve(self.polyfill)",
        "src/polyfill.ts",
        "self.polyfill = 10");
    assertAsWithVite("1,2,12,10");
  }

  @Test
  void sheetsMayBeAlikeOrEmptyOrNeverRequired() {
    app(
        "import './empty.css'; if (self.name == 'never') require('./never.css'); else require('./now.css'); self.result = Promise.all([import('./a'), import('./b'), import('./note.css')]).then(() => [styled('a', 'order'), styled('a', 'zIndex')])",
        "src/empty.css",
        "",
        "src/note.css",
        "/* none */",
        "src/never.css",
        ".a { order: 9 !important }",
        "src/now.css",
        ".a { z-index: 2 }",
        "src/a.ts",
        "import './a.css'",
        "src/b.ts",
        "import './b.css'",
        "src/a.css",
        ".a { order: 1 }",
        "src/b.css",
        ".a { order: 1 }");
    assertAsWithVite("1,2");
  }

  @Test
  void aComputedImportThatFitsNoSourceIsTheBrowsers() {
    app(
        "const name = self.name + 'q'; self.result = import(/* @vite-ignore */ `../plugins/${name}.js`).then((m) => m.default)",
        "public/plugins/q.js",
        "export default 'plugin'");
    assertThat(built(true, "")).isEqualTo("plugin");
  }

  @Test
  void sheetsComeInOrderAndWithTheirChunks() {
    app(
        """
        import "./b.css"; import "./a.css";
        const before = [styled("x", "order"), styled("late", "order")];
        self.result = import("./one").then(() => import("./two")).then(async () => [...before, styled("late", "order"), styled("x", "order"), await backdrop("late")]);
        """,
        "src/a.css",
        ".x { order: 1 }",
        "src/b.css",
        ".x { order: 2 }",
        "src/shared.css",
        ".late { order: 3; background: url(./big.svg) }",
        "src/one.css",
        ".late { order: 4 }",
        "src/big.svg",
        BANNER,
        "src/one.ts",
        "import './b.css'; import './shared.css'; import './one.css'",
        "src/two.ts",
        "import './shared.css'");
    assertAsWithVite("1,0,4,1,9");
  }

  @Test
  void aSheetImportsThoseOfLibraries() {
    project
        .library(
            "theme",
            "'style': 'theme.css'",
            "theme.css",
            "@import 'base/base.css'; .a { order: 1; background: url(big.svg) }",
            "big.svg",
            BANNER)
        .library("base", "", "base.css", ".a { order: 3; z-index: 2 }");
    app(
        "import './a.css'; self.result = [styled('a', 'order'), styled('a', 'zIndex'), backdrop('a')]",
        "src/a.css",
        "@import 'theme';");
    assertAsWithVite("1,2,9");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aCssModuleRenamesWhatViteRenames(boolean hasLibraries) {
    if (hasLibraries) {
      withVite("7.0.0", "");
    }
    app(
        """
        import "./global.css"; import s from "./2 a.module.css";
        document.body.className = "page " + s.outer;
        self.result = [styled(s.wide, "order"), styled("inner", "order"), styled(s.list, "listStyleType"), styled(s.scoped, "order"), styled("scoped", "order"), styled(s.nested, "order")];
        """,
        "src/global.css",
        ".page { container-name: page; container-type: inline-size } @container own (width > 1px) { .inner { order: 2 } } @counter-style dots { system: cyclic; symbols: a }",
        "src/2 a.module.css",
        """
        @container page (width > 1px) { .wide { order: 1 } }
        .outer { container: own page / inline-size }
        .list { list-style: dots }
        @scope (.outer) { .scoped { order: 3 } }
        .nested { @media (width > 1px) { order: 5 } order: 4 }
        """);
    assertAsWithVite("1,2,dots,3,0,4");
  }

  @Test
  void importsMayStartWithASlash() {
    withVite("7.0.0", "'imports': {'#/*': './src/*'}, ")
        .library(
            "lib",
            "'type': 'module', 'imports': {'#/*': './*'}",
            "index.js",
            "export { b } from '#/b.js'",
            "b.js",
            "export const b = 2");
    app(
        "import { a } from '#/a.ts'; import { b } from 'lib'; self.result = [a, b]",
        "src/a.ts",
        "export const a = 1");
    assertAsWithVite("1,2");
  }

  @Test
  void aDedupedLibraryHasOneCopy() {
    project
        .library("react", "", "index.js", "exports.version = 19", "jsx.js", "exports.version = 19")
        .library(
            "kit",
            "'dependencies': {'react': '*'}",
            "index.js",
            "exports.all = [require('react').version, require('react/jsx.js').version, require('deep')]")
        .library(
            "kit/node_modules/deep", "", "index.js", "module.exports = require('react').version")
        .library(
            "kit/node_modules/react",
            "'version': '0.1.0'",
            "index.js",
            "exports.version = 18",
            "jsx.js",
            "exports.version = 18");
    app(
        "import { version } from 'react'; import { all } from 'kit'; self.result = [version, ...all]");
    assertThat(built(true, "")).isEqualTo("19,18,18,18");
    project.files("vite.config.js", "export default { resolve: { dedupe: ['react'] } }");
    assertAsWithVite("19,19,19,19");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "'dependencies': {'old': '1'}"})
  void aLibraryGetsTheOlderSelfThatIsNestedInIt(String fields) {
    project
        .library(
            "old",
            "'version': '2.0.0'" + (fields.isEmpty() ? "" : ", " + fields),
            "index.js",
            "module.exports = 'new of ' + require('old')")
        .library(
            "old/node_modules/old",
            "",
            "index.js",
            "module.exports = 'old' + require('old/same.js')",
            "same.js",
            "module.exports = 1");
    app("import old from 'old'; self.result = old");
    assertAsWithVite("new of old1");
  }

  @Test
  void aVariableMayNameOneFromALaterFile() {
    app(
        "const { VITE_API, VITE_DEEP, VITE_SELF, VITE_OR } = import.meta.env; self.result = [VITE_API, VITE_DEEP, VITE_SELF, VITE_OR]",
        ".env",
        "VITE_API=${VITE_HOST}/api\nVITE_DEEP=$ROOT/b\nROOT=${VITE_HOST}/a\nVITE_SELF=${VITE_SELF}x\nVITE_OR=${VITE_HOST:-none}",
        ".env.production",
        "VITE_HOST=live",
        ".env.development",
        "VITE_HOST=local");
    assertEveryWay("", "live/api,live/a/b,x,live", "local/api,local/a/b,x,local");
  }

  @ParameterizedTest
  @CsvSource({
    "7.3.0, module, function, function",
    "8.0.0, module, object, object",
    "8.0.0, commonjs, function, object"
  })
  void aDefaultImportOfCommonJsIsThatOfTheProjectsVite(
      String version, String type, String inTs, String inMjs) {
    withVite(version, "'type': '" + type + "', ")
        .library(
            "counter",
            "",
            "index.js",
            "Object.defineProperty(exports, '__esModule', { value: true }); exports.default = () => 1; exports.two = 2")
        .library("modern", "'type': 'module'", "index.js", "export default 'es'");
    app(
        """
        import counter, { two } from "counter"; import modern from "modern"; import other from "./other.mjs";
        self.result = [typeof counter, import("counter").then((all) => typeof all.default), other, two, modern];
        """,
        "src/other.mjs",
        "import counter from 'counter'; export default typeof counter");
    assertAsWithVite(String.join(",", inTs, inTs, inMjs, "2,es"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{}| kept",
        "{'compilerOptions': {'target': 'es2022'}}| undefined",
        "{'compilerOptions': {'useDefineForClassFields': true}}| undefined"
      })
  void classFieldsFollowTheTarget(String tsconfig, String expected) {
    app(
        "class A { a = 'kept' } class B extends A { a!: string } self.result = new B().a",
        "tsconfig.json",
        tsconfig.replace('\'', '"'));
    assertAsWithVite(expected);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\"paths\": {\"@/*\": [\"${configDir}/src/*\"]}",
        "\"baseUrl\": \"${configDir}/src\", \"paths\": {\"@/*\": [\"*\"]}"
      })
  void aSharedTsconfigMayNameTheProjectsFolder(String options) {
    app(
        "import { a } from '@/a'; self.result = a",
        "src/a.ts",
        "export const a = 1",
        "tsconfig.json",
        "{\"extends\": \"./configs/base.json\"}",
        "configs/base.json",
        "{\"compilerOptions\": {" + options + "}}");
    assertAsWithVite("1");
  }

  @Test
  void aLibraryThatIsImportedAndRequiredIsOneAndStillTreeShaken() {
    String twin =
        "Object.defineProperty(exports, '__esModule', { value: true }); exports.state = []; exports.unused = 'THE UNUSED ONE'";
    project
        .library(
            "kit",
            "'main': 'node/index.js', 'module': 'index.js', 'sideEffects': false",
            "index.js",
            "export { state } from './utils/index.js'; export const unused = 'THE UNUSED ONE'",
            "node/index.js",
            twin,
            "utils/package.json",
            "{\"main\": \"../node/utils.js\", \"module\": \"index.js\"}",
            "utils/index.js",
            "export const state = []",
            "node/utils.js",
            twin)
        .library(
            "icons",
            "",
            "Add.js",
            "exports.__esModule = true; require('kit/utils').state.push('icon'); exports.default = 'add'");
    app("import { state } from 'kit'; import Add from 'icons/Add'; self.result = [Add, state]");
    assertAsWithVite("add,icon");
    assertThat(outputs()).doesNotContain("THE UNUSED ONE");
  }

  @Test
  void anIndexThatReadsFromItsInstallerIsStillTreeShaken() {
    project.library(
        "kit",
        "'module': 'index.mjs', 'sideEffects': false",
        "index.mjs",
        "import all from './all.mjs';\nimport { a } from './a.mjs';\nconst version = all.version;\nexport const install = all.install;\nexport { a, version };",
        "all.mjs",
        "export default Object.freeze({ version: 1, install: ['THE UNUSED ONE'] })",
        "a.mjs",
        "export const a = ['a']");
    app("import { a } from 'kit'; self.result = a");
    assertAsWithVite("a");
    assertThat(outputs()).doesNotContain("THE UNUSED ONE");
    app("import { version } from 'kit'; self.result = version");
    assertAsWithVite("1");
  }

  @Test
  void theSheetsOfUnusedComponentsAreLeftOut() {
    project.library(
        "kit",
        "'type': 'module', 'sideEffects': ['*.css']",
        "index.js",
        "export * from './a.js'; export * from './b.js'",
        "a.js",
        "import './a.css'; export const a = ['a']",
        "a.css",
        ".a { order: 1 }",
        "b.js",
        "import './b.css'; export const b = ['b']",
        "b.css",
        ".unused { order: 2 }");
    app("import { a } from 'kit'; self.result = styled(a[0], 'order')");
    assertAsWithVite("1");
    assertThat(outputs()).doesNotContain(".unused");
  }
}
