package dev.packager.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.testing.Folders;
import org.junit.jupiter.api.Test;

class LargeJsonTest extends AppCase {
  private static final String LIST = "[" + "1, ".repeat(400_000) + "2]";

  @Test
  void anImporterPaysOnlyForTheFieldsThatItNames() {
    app(
        """
        const define = Object.defineProperty; self.defined = 0;
        Object.defineProperty = (...all) => (self.defined++, define(...all)); import("./later");
        """,
        "src/later.js",
        """
        import list from "./list.json"; import all, { größe, unused } from "./all.json"; import { again } from "./again";
        self.result = [list.at(-1), all.list.length, größe, again == list, self.defined < 100];
        """,
        "src/again.ts",
        "export { default as again } from './list.json'",
        "src/list.json",
        LIST,
        "src/all.json",
        "{ \"größe\": 3, \"unused\": 4, \"all\": 5, \"import\": 6, \"list\": " + LIST + " }");
    assertThat(built(true, "")).isEqualTo("2,400001,3,true,true");
  }

  @Test
  void aFieldThatItLacksIsAnErrorAndItsTypeMayBeAsserted() {
    project.optimize = true;
    app(
        "import { lisp } from './a.json'; self.result = lisp",
        "src/a.json",
        "{ \"list\": " + LIST + " }");
    assertThat(project.failure())
        .doesNotContain("(packager)")
        .contains("src/main.ts:1:", "lisp", "src/a.json");
    app("import all from './a.json' assert { type: 'json' }; self.result = all.list.length");
    assertThat(built(true, "")).isEqualTo("400001");
  }

  @Test
  void itIsImportedAsASmallOneIsAndStaysOutOfTheMap() {
    String json =
        "{ \"__proto__\": 1, \"name\": \"a \\\" é \\\\\", \"zero\": -0,\n \"list\": ["
            + "1, ".repeat(400_000)
            + "1] }";
    app(
        """
        import all, { name } from "./a.json";
        self.result = [name, Object.keys(all).join("+"), 1 / all.zero, import("./b.json").then((b) => b.default.list.length + b.list.length)];
        """,
        "src/a.json",
        json,
        "src/b.json",
        json);
    project.includeSource = true;
    assertEveryWay("a \" é \\,__proto__+name+zero+list,-Infinity,800002");
    assertThat(Folders.list(project.site()))
        .filteredOn(path -> path.endsWith(".js.map"))
        .isNotEmpty()
        .allMatch(path -> project.site().resolve(path).toFile().length() < 100_000);
  }
}
