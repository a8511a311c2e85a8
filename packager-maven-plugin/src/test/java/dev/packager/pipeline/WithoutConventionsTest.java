package dev.packager.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** In the standard layout new abilities work, and old meanings stay. */
class WithoutConventionsTest extends BrowserCase {
  @Test
  void aVariableWithoutAValueIsUndefinedAndNamed() {
    project.env.put("GIVEN", "given");
    project.library(
        "lib", "'main': 'index.js'", "index.js", "module.exports = process.env.LEVEL || 'quiet'");
    project.sources(
        "main.ts",
        "import lib from \"lib\"; self.result = [process.env.API_URL || \"/api\", process.env.GIVEN, import.meta.env.MODE, lib].join();");
    assertResultEveryWay("/api,given,production,quiet");
    assertThat(project.log.text()).contains("main.ts:1:", "process.env.API_URL has no value");
  }

  @Test
  void sheetsKeepTheirMeaningUntilTheConventionsAreOn() {
    project.sources(
        "main.ts",
        "import s from \"./a.module.css\"; import * as b from \"./b.css\"; self.result = typeof s + getComputedStyle(document.body).order;",
        "a.module.css",
        ".a {}",
        "b.css",
        "body { order: 1 }");
    assertResultEveryWay("string0");
    assertThat(project.log.text())
        .contains(
            "this gives the style sheet's text, and not its class names",
            "this does not apply the style sheet");
    project.sources("unused.ts", "import './gone'").viteConventions = true;
    assertResultEveryWay("object1");
  }

  @Test
  void queriesGlobsAndComputedAssetsNeedNoSwitch() {
    project.sources(
        "main.ts",
"""
const lang = self.lang ?? "de"; import text from "./plain";
const flag = await import(`./flags/${lang}.svg`); const found = await import(`./flags/${lang}`);
self.result = [text, Object.keys(import.meta.glob("./flags/*.svg")), flag.default.slice(0, 5), found.default].join();
""",
        "plain.js",
        "module.exports = require(\"./a.txt?raw\");",
        "a.txt",
        "text",
        "flags/de.svg",
        AppCase.DOT,
        "flags/de.ts",
        "export default \"de\"");
    assertResultEveryWay("text,./flags/de.svg,data:,de");
  }

  @Test
  void anIgnoredPageIsNamedAndTheProjectIsNoPublicFolder() {
    project.sources("main.ts", "").files("index.html", "<p>").build();
    assertThat(project.log.text()).contains("index.html: this page is ignored");
    project.publicDirectory = ".";
    assertThat(project.failure()).contains("holds the project itself");
  }

  @Test
  void aTestThatNeedsNodeIsNamedWithTheChain() {
    project.library("outer", "'main': 'index.js'", "index.js", "require(\"inner\")");
    project.library("inner", "'main': 'index.js'", "index.js", "require(\"fs\")");
    project.sources("main.ts", "").files("src/test/web/a.ts", "import 'outer'");
    assertThat(project.failure())
        .contains("cannot find \"fs\"", "reached from src/test/web/a.ts through outer > inner");
  }

  @Test
  void aTemplateKeepsThePlaceholdersOfAServer() {
    project.env.put("VITE_A", "a");
    project
        .sources("main.ts", "self.result = document.title")
        .files("src/main/public/index.html", "<title>%BASE_URL% %VITE_A%</title>");
    assertResultEveryWay("%BASE_URL% a");
  }
}
