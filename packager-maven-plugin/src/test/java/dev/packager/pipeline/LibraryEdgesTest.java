package dev.packager.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.model.Json;
import org.junit.jupiter.api.Test;

/** Libraries that are laid out in ways which a bundler can get wrong. */
class LibraryEdgesTest extends BrowserCase {
  @Test
  void aBuildThatOnlyWrapsTheOtherKeepsItsNamedExports() {
    project.library(
        "query",
        "'exports': {'import': './a.mjs', 'require': './wrapper.cjs'}",
        "a.mjs",
        "export function $() {}",
        "wrapper.cjs",
        "module.exports = require(\"./a.mjs\").$;");
    project.library(
        "plugin", "'main': 'index.js'", "index.js", "require(\"query\").extra = \"extra\";");
    project.sources(
        "main.ts", "import { $ } from 'query'; import 'plugin'; self.result = $.extra;");
    assertResultEveryWay("extra");
  }

  @Test
  void whatOnlyAComputedRequireTakesInCannotFailTheBuild() {
    project.library(
        "lib",
        "'main': 'index.js'",
        "index.js",
        "exports.load = (name) => require(\"./plugins/\" + name);",
        "plugins/a.js",
        "module.exports = \"a\";",
        "plugins/notes.yml",
        "a: 1",
        "plugins/cli.js",
        "require(\"fs\");");
    project.sources("main.ts", "import { load } from 'lib'; self.result = load('a.js');");
    assertResultEveryWay("a");
  }

  @Test
  void aFileThatALibraryLookedForInVainIsSeenOnceItIsThere() {
    project.library(
        "lib",
        "'main': 'index.js'",
        "index.js",
        "try { require(\"./sub/extra\") } catch {} exports.load = (name) => require(\"./l/\" + name + \".js\");",
        "sub/other.txt",
        "",
        "l/a.js",
        "",
        "l/x/other.txt",
        "");
    project.sources("main.ts", "import 'lib';").build();
    assertThat(
            Json.text(
                project
                    .files("node_modules/lib/sub/extra.js", "self.EXTRA = 1")
                    .build()
                    .distribution()))
        .contains("EXTRA");
    assertThat(
            Json.text(
                project.files("node_modules/lib/l/x/b.js", "self.DEEP = 1").build().distribution()))
        .contains("DEEP");
  }
}
