package dev.packager.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.testing.Folders;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the standard layout must get right, with and without optimizing. */
class StandardLayoutEdgesTest extends BrowserCase {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "@import './base.css'; @import '/site/theme.css';",
        "@import './base.css'; @import './passes.css';",
        "@import '/site/first.css'; @import './base.css' screen; @import url(/site/theme.css) screen;"
      })
  void anImportFromElsewhereKeepsItsPlaceInTheCascade(String imports) {
    project
        .sources(
            "main.ts",
            """
        import "./a.css";
        const style = getComputedStyle(document.body);
        self.result = new Promise((done) => setInterval(() => style.left == "2px" && style.bottom == "1px" && done([style.top, style.right, style.content, style.backgroundImage.length > 20].join()), 20));
        """,
            "a.css",
            imports + " body { right: 3px }",
            "base.css",
            "body { top: 1px; bottom: 1px; content: 'é'; background: url(dot.svg) }",
            "passes.css",
            "@import '/site/theme.css';",
            "dot.svg",
            AppCase.DOT)
        .files(
            "src/main/public/theme.css",
            "body { top: 2px; left: 2px; right: 2px }",
            "src/main/public/first.css",
            "body { bottom: 0 }");
    assertThat(result(open())).isEqualTo("2px,3px,\"é\",true");
    project.optimize = true;
    assertThat(result(open())).isEqualTo("2px,3px,\"é\",true");
    assertThat(Folders.list(project.site()))
        .filteredOn(path -> path.endsWith(".css"))
        .noneMatch(path -> Folders.read(project.site().resolve(path)).contains("data:text/css"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "let local = 0, global;",
        "let local = 0, global\n",
        "let b, global, local = 0;",
        "const local = 0, { global } = {};"
      })
  void aModuleMayDeclareANameOfItsContext(String declaration) {
    project.sources(
        "main.js",
        declaration + " self.result = [local, typeof global, require('./a').a].join()",
        "a.ts",
        declaration + " export const a = typeof global");
    assertResultEveryWay("0,undefined,undefined");
  }

  @Test
  void aFileThatAwaitsCanBeImportedStatically() {
    project.sources(
        "main.ts",
        "import { one } from './slow'; self.result = one",
        "slow.ts",
        "export const one = await Promise.resolve(1)");
    assertResultEveryWay(1);
  }
}
