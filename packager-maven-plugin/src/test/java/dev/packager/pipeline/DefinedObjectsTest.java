package dev.packager.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.testing.Folders;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Constants that are objects, such as the whole of {@code import.meta.env}, in a bundle. */
class DefinedObjectsTest extends AppCase {
  @BeforeEach
  void addConstants() {
    project
        .files(
            ".env",
            "VITE_CITY=Zürich 🙂 </script>",
            "vite.config.js",
            "export default { define: { __INFO__: { list: [1, 'é'] }, __OTHER__: ['NEVER READ'] } }")
        .library("old", "", "index.js", "exports.one = 1")
        .library(
            "whole",
            "'type': 'module'",
            "index.js",
            "const get = (o, k) => o[k]; export default () => [get(import.meta.env, 'VITE_CITY'), get(process.env, 'NODE_ENV').length > 0, __INFO__.list].join()");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "import read from './read'; const got = read();",
        "const got = import('./read').then((m) => m.default());",
        "import first from './read'; const got = import('./later').then(first);",
        "const got = reply(new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' }));"
      })
  void eachScriptThatReadsOneHasItAndNoneIsGlobal(String start) {
    app(
        "import 'old'; "
            + start
            + " self.result = [got, Object.keys(self).some((name) => /^__packager(\\d|$)/.test(name))]",
        "src/read.ts",
        "import whole from 'whole'; export default () => whole() + ',' + ({ ...import.meta.env }).VITE_CITY",
        "src/later.ts",
        "export default 1",
        "src/worker.ts",
        "import read from './read'; postMessage(read())");
    assertEveryWay("Zürich 🙂 </script>,true,1,é,Zürich 🙂 </script>,false");
    assertThat(String.join("", scripts())).doesNotContain("NEVER READ", "ü", "é");
  }

  @Test
  void oneThatNothingReadsCostsTheOtherModulesNothing() {
    app(
        "import { one } from 'old'; import('./later').then((m) => self.result = m.default + one)",
        "src/later.ts",
        "export default 1");
    assertThat(built(true, "")).isEqualTo("2");
    // That is what is left of an object which esbuild has made a module.
    assertThat(scripts()).isNotEmpty().noneMatch(code -> code.contains("(()=>{})"));
    assertThat(outputs()).doesNotContain("rich", "NEVER READ");
  }

  @Test
  void aDefinedProcessEnvHoldsWithoutTheConventionsToo() {
    project.viteConventions = false;
    project.define.put("process.env", "{\"API\": \"set\"}");
    project.library("reads", "", "index.js", "exports.api = process.env.API");
    app("import { api } from 'reads'; self.result = [api, process.env.API]");
    assertEveryWay("set,set");
  }

  @Test
  void anEsLibraryDoesNotTakeThePageForNode() {
    project.library(
        "asks",
        "'type': 'module'",
        "index.js",
        "if (module.hot) throw 1; export default [typeof module, typeof exports].join()");
    project.viteConventions = false;
    app(
        "import asks from 'asks'; import { one } from 'old'; self.result = [asks, one, import('./later').then((m) => m.default)]",
        "src/later.ts",
        "export { default } from 'asks'");
    assertEveryWay("undefined,undefined,1,undefined,undefined");
  }

  private List<String> scripts() {
    return Folders.list(project.site()).stream()
        .filter(path -> path.matches("assets/.*\\.js"))
        .map(path -> Folders.read(project.site().resolve(path)))
        .toList();
  }
}
