package dev.packager.js;

import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.js.ExportList.Forward;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExportListTest {
  @Test
  void readsEachFormOfForwarding() {
    ExportList list =
        ExportList.of(
            "'use client'; import a, { b as c } from './1'\nexport * as d from './2'; /* export let x */ export * from './3'; export { a as e, c, c as default }");
    assertThat(list.onlyForwards()).isTrue();
    assertThat(list.names()).containsExactlyInAnyOrder("e", "c", "default", "d");
    assertThat(list.forwards())
        .containsExactly(
            new Forward("./1", "default", "e"),
            new Forward("./1", "b", "c"),
            new Forward("./1", "b", "default"),
            new Forward("./2", "*", "d"),
            new Forward("./3", "*", "*"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "import './a'",
        "import a from './a'",
        "export {} from './a'",
        "import('./a')",
        "a()",
        "export const a = 1",
        "export default 1",
        "export { a as 'b c' } from './a'",
        "export { a } from './a' with { type: 'json' }"
      })
  void anythingElseIsCode(String code) {
    assertThat(ExportList.of(code).onlyForwards()).isFalse();
  }

  @Property(seed = "1", tries = 500)
  void anyTextEndsAndAStrayCallIsNeverMissed(@ForAll("words") List<String> words) {
    assertThat(ExportList.of(String.join(" ", words) + ";\nrun()").onlyForwards()).isFalse();
  }

  @Provide
  Arbitrary<List<String>> words() {
    return Arbitraries.of(
            "import", "export", "{", "}", "*", "as", "from", "a", "default", ",", ";", "'./a'", "(",
            "const")
        .list()
        .ofMaxSize(12);
  }

  @Test
  void membersAreKnownOnlyIfTheModuleGoesNowhereElse() {
    String head = "var k = require(\"k\");\nvar kk = __toESM(require(\"k\"), 1);\n";
    assertThat(Members.readIn(head + "(0, k.a)(kk.default, ...k.b, kkk)", "k"))
        .containsExactlyInAnyOrder("a", "b", "default");
    for (String use :
        List.of(
            "f(k)", "k[a]", "k?.a", "({ k })", "require(\"k\").a", "var j = require(\"k\").a;")) {
      assertThat(Members.readIn(head + use, "k")).as(use).isNull();
    }
    assertThat(Members.readIn(head, "other")).isNull();
  }
}
