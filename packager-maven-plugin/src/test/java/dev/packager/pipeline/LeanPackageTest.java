package dev.packager.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.testing.Folders;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An optimized app's package has of a library's index only what the app uses. */
class LeanPackageTest extends AppCase {
  @BeforeEach
  void addLibrary() {
    project.optimize = true;
    project.library(
        "kit",
        "'type': 'module', 'sideEffects': false",
        "index.js",
        """
        "use client";
        import * as colors from "./colors.js";
        export { colors };
        export { default as Button, default as Knob } from "./Button.js";
        export { default as Unused } from "./Unused.js";
        export * from "./styles/index.js";
        export * from "./count.js";
        """,
        "colors.js",
        "export const red = 'RED'",
        "Button.js",
        "export default 'button'",
        "Unused.js",
        "export default 'THE UNUSED ONE'",
        "styles/index.js",
        "export * from './theme.js'",
        "styles/theme.js",
        "export function theme() { return process.env.NOT_SET ?? 'theme' }",
        "count.js",
        "export let count = 0; export const bump = () => ++count");
  }

  /** Checks the page and the package, and gives the latter. */
  private String packageOf(String expected) {
    assertThat(built(true, "")).isEqualTo(expected);
    assertThat(result(chromium.open(project.singleFile().toUri().toString()))).isEqualTo(expected);
    return Folders.read(folder.resolve("target/app.json"));
  }

  @Test
  void namedImportsTakeOnlyTheirModules() {
    app(
        "import { Knob, theme, bump, count } from 'kit'; import { colors } from './again'; bump(); self.result = [Knob, theme(), count, colors.red]",
        "src/again.js",
        "import { Unused } from 'kit'; export { colors } from 'kit'");
    assertThat(packageOf("button,theme,1,RED")).doesNotContain("THE UNUSED ONE", folder.toString());
    app("import * as kit from 'kit'; self.result = kit.Unused");
    assertThat(packageOf("THE UNUSED ONE")).doesNotContain("RED");
    project.optimize = false;
    project.build();
    assertThat(Folders.read(folder.resolve("target/app.json"))).contains("RED");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "import * as kit from 'kit'; self.result = kit['Un' + self.String('used')]",
        "import { Button } from 'kit'; self.result = Button && import('kit').then(kit => kit.Unused)",
        "import { Unused } from './all'; self.result = Unused",
        "import { Button } from 'kit'; import named from 'named'; self.result = Button && named",
        "import { Button } from 'kit'; import whole from 'whole'; self.result = Button && whole",
        "import { Button } from 'kit'; import { Unused } from 'passing'; self.result = Button && Unused"
      })
  void anyOtherUseGetsWhatItNames(String main) {
    project
        .library("named", "", "index.js", "export { Unused as default } from 'kit'")
        .library(
            "whole",
            "",
            "index.js",
            "import * as kit from 'kit'; export default Object.values(kit).find(each => /UNUSED/.test(typeof each == 'string' && each))")
        .library("passing", "", "index.js", "export * from 'kit'");
    app(main, "src/all.ts", "export * from 'kit'");
    packageOf("THE UNUSED ONE");
  }

  @Test
  void aLibrarysComputedImportGetsTheWholeIndex() {
    project.library(
        "parts",
        "'type': 'module', 'sideEffects': false",
        "index.js",
        "export const load = (name) => import(`./${name}/all.js`)",
        "a/all.js",
        "export { one } from './one.js'; export { two } from './two.js'",
        "a/one.js",
        "export const one = 1",
        "a/two.js",
        "export const two = 2");
    app(
        "import { load } from 'parts'; import { one } from 'parts/a/all.js'; self.result = [one, load('a').then((all) => all.two)]");
    packageOf("1,2");
  }

  @Test
  void anIndexWithEffectsRunsWhole() {
    project
        .library(
            "loud",
            "'type': 'module'",
            "index.js",
            "export * from './a.js'; export * from './b.js'",
            "a.js",
            "export const a = 1",
            "b.js",
            "self.b = 2; export {}")
        .library(
            "styled",
            "'type': 'module', 'sideEffects': false",
            "index.js",
            "import './a.css'; export * from './c.js'",
            "c.js",
            "export const c = 3",
            "a.css",
            ".a { top: 4px; position: relative }");
    app(
        "import { a } from 'loud'; import { c } from 'styled'; self.result = [a, self.b, c, styled('a', 'top')]");
    packageOf("1,2,3,4px");
  }

  @Test
  void whatTheIndexOrdersOrPassesOnStillRuns() {
    String pure = "'type': 'module', 'sideEffects': false";
    project
        .library(
            "cycle",
            pure,
            "index.js",
            "export { Sub } from './sub.js'; export { Base } from './base.js'",
            "base.js",
            "import { Sub } from './sub.js'; export class Base { static make = () => new Sub(); word = 'hi' }",
            "sub.js",
            "import { Base } from './base.js'; export class Sub extends Base {}")
        .library("effect", "", "index.js", "self.effect = 'ran'; export const e = 1")
        .library(
            "passes",
            pure,
            "index.js",
            "export { e } from 'effect'; export { b } from './b.js'",
            "b.js",
            "export const b = [2]")
        .library(
            "brew",
            "",
            "index.js",
            "module.exports = require('./a.coffee')",
            "a.coffee",
            "module.exports = require('kit').Unused");
    app(
        "import { Base } from 'cycle'; import { b } from 'passes'; import { Button } from 'kit'; import brewed from 'brew'; self.result = [Base.make().word, b, self.effect, Button, brewed]");
    packageOf("hi,2,ran,button,THE UNUSED ONE");
    app(
        "import './plain'",
        "src/plain.js",
        "import { Button, Unused } from 'kit'; self.result = Button + eval('1 + 1')");
    packageOf("button2");
  }

  @Test
  void aNameThatTheLibraryLacksIsStillAnError() {
    assertThat(app("import { Buton } from 'kit'; self.result = Buton").failure())
        .contains("src/main.ts:1:", "Buton");
  }
}
