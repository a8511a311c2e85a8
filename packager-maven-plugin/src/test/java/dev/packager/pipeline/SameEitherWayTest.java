package dev.packager.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.testing.Folders;
import dev.packager.testing.Project;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Programs whose order, cycles or names a bundler tends to change. */
class SameEitherWayTest extends BrowserCase {
  @Test
  void aModuleMayDeclareTheNamesOfItsContext() {
    project.sources(
        "main.ts",
            "import plain from './plain'; const global = 'mine'; self.result = [global, plain, module.hot].join();",
        "plain.js", "'use strict'; let a, __dirname = 'dir'; module.exports = __dirname;");
    assertResultEveryWay("mine,dir,");
  }

  @Test
  void aScriptThatReadsNodeEnvStillHasModuleAsThis() {
    project.sources(
        "main.ts", "self.result = [require('./a'), require('./b'), require('./c')].join();",
        "a.js", "this.exports = process.env.NODE_ENV; return; throw 1;",
        "b.coffee", "@exports = process.env.NODE_ENV",
        "c.js", "with ({env: process.env.NODE_ENV}) module.exports = env;");
    assertResultEveryWay("production,production,production");
  }

  @Test
  void aScriptThatReadsNodeEnvLosesItsOtherBranchesAndIsStillChecked() {
    project.sources(
        "main.js",
        "if (process.env.NODE_ENV != 'production') require('./tools'); self.result = function () { return this.a }.call({a: 'own'});");
    assertResultEveryWay("own");
    assertThat(project.log.text()).doesNotContain("./tools");
    assertThat(project.sources("main.js", "let let = process.env.NODE_ENV +").failure())
        .contains("main.js:1:");
  }

  /** An enum sends a module to esbuild; without one, it is only stripped. */
  @ParameterizedTest
  @ValueSource(strings = {"", "enum Unused {}"})
  void modulesLinkTheSameWhoeverCompilesThem(String extra) {
    project.sources(
        "main.ts",
            extra
                + """
                import tool, { named } from "./tool";
                import text, * as primitive from "./text";
                import * as all from "./all";
                import { count, add } from "./counter";
                add();
                self.result = import('./counter').then((lazy) => [
                  tool(), named, text, primitive.default, Object.keys(all).sort(), all.named,
                  all.default, count, all.count, lazy.count, all.early,
                ].join());
                """,
        "all.ts",
            extra
                + "export * from './tool'; export * from './counter'; export const named = 'own';"
                + "export function hoisted() { return 'hoisted' }",
        "counter.ts",
            extra
                + "import { hoisted } from './all'; export let count = 0; export default 1;"
                + "export const add = () => count++, early = hoisted();",
        "tool.js", "module.exports = () => 'called'; module.exports.named = 'named';",
        "text.js", "module.exports = 'text';");
    assertResultEveryWay("called,named,text,text,add,count,early,hoisted,named,own,,1,1,1,hoisted");
  }

  @Test
  void aChunkDoesNotReorderTheStartUp() {
    project.sources(
        "main.ts",
            "import './setup'; import './store'; self.result = import('./page').then((page) => self.order + page.named + page.self.length);",
        "setup.ts", "self.order = 'setup';",
        "store.ts", "self.order += ',store,';",
        "page.ts",
            "import './store'; export * from './cjs'; export const self = () => import('./page');",
        "cjs.js", "exports.named = 'named';");
    assertResultEveryWay("setup,store,named0");
  }

  @Test
  void aCycleMayPassThroughAModuleThatNeedsTheLoader() {
    project.sources(
        "main.ts", "import { viaB } from './a'; self.result = viaB();",
        "a.ts",
            "import { b } from './b'; export const version = () => PACKAGE.version; export const viaB = () => b();",
        "b.ts",
            "import { version } from './a'; export const b = async () => version() + (await import('./c')).c;",
        "c.ts", "export const c = 'c';");
    assertResultEveryWay("1.0.0c");
  }

  @Test
  void stylesKeepTheirPlaceInTheCascade() {
    Folders.write(folder.resolve("target/packager"), "font.css", "body { word-spacing: 7px }");
    project
        .dependsOn(
            "ui",
            Project.packageOf(
                "main",
                "document.head.appendChild(document.createElement('style')).append('body { color: blue }')"),
            false)
        .sources(
            "main.ts",
            """
            import "./open.css";
            import "./both.css";
            import "ui";
            import "./last.css";
            const style = getComputedStyle(document.body);
            self.result = new Promise((done) => addEventListener("load", function check() {
              if (style.wordSpacing == "0px") setTimeout(check, 10);
              else done([style.color, style.marginTop, style.wordSpacing].join());
            }));
            """,
            "open.css",
            "p { top: 0",
            "both.css",
            "@import './reset.css'; @import './fonts.css';",
            "reset.css",
            "body { margin: 3px }",
            "fonts.css",
            "@import url(" + server.url("/font.css") + ");",
            "last.css",
            "body { color: red }");
    assertResultEveryWay("rgb(255, 0, 0),3px,7px");
  }

  @Test
  void librariesGetTheInteropAndTheFilesThatTheyExpect() {
    project
        .files(
            "node_modules/ui/package.json",
                "{\"name\": \"ui\", \"exports\": {\"style\": \"./ui.css\", \"import\": \"./ui.mjs\"}}",
            "node_modules/ui/ui.css", "body { margin: 2px }",
            "node_modules/ui/ui.mjs",
                "import cjs from './ui.js'; export async function hello() { try { await import('peer'); } catch { return cjs.hello; } }",
            "node_modules/ui/ui.js",
                "Object.defineProperty(exports, '__esModule', { value: true }); exports.hello = 'hi';",
            "node_modules/grid/package.json",
                "{\"name\": \"grid\", \"main\": \"grid.js\", \"style\": \"grid.css\"}",
            "node_modules/grid/grid.js", "",
            "node_modules/grid/grid.css", "body { padding: 4px }")
        .sources(
            "main.ts",
                "import './main.css'; import { hello } from 'ui'; const style = getComputedStyle(document.body); self.result = hello().then((hi) => hi + style.margin + style.padding);",
            "main.css", "@import 'ui'; @import 'grid';");
    assertResultEveryWay("hi2px4px");
  }

  @Test
  void verbatimModuleSyntaxKeepsAnUnusedImport() {
    project
        .files(
            "tsconfig.json", "{\"references\": [{\"path\": \"./tsconfig.app.json\"}]}",
            "tsconfig.app.json",
                "{\"compilerOptions\": {\"verbatimModuleSyntax\": true, \"paths\": {\"@/*\": [\"./src/main/web/*\"]}}}")
        .sources(
            "main.ts",
            "import { El } from '@/element';",
            "element.ts",
            "export class El {} self.result = 'defined';");
    assertResultEveryWay("defined");
    assertThat(project.sources("main.ts", "import '@/elemnet';").failure())
        .contains("Did you mean \"@/element\"?");
  }

  @Test
  void sloppyCodeThatOnlyFailsAsAChunkStillRuns() {
    project.sources(
        "main.ts",
        "self.result = import('./old').then((old) => old.f(1, 2));",
        "old.js",
        "exports.f = function (a, a) { return a; };");
    assertResultEveryWay(2);
  }
}
