package dev.packager.js;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScanTest {
  /** Statements that mention modules only where it does not count. */
  static final List<String> DECOYS =
      List.of(
          "// require('no') ^no^\n",
          "/* import('no') ^no^x */",
          "s = \"require('no') \\\" ^no^\";",
          "t = `require('no') ^no^ ${{a: `^no^`}.a} import 'no'`;",
          "r = /require\\('no'\\)[/']^no^/g;",
          "q = a / b; u = c / d;",
          "if (a) /'^no^/.test(b);",
          "x = (a) / 2 + '/';",
          "i++ / 2; j = '/';",
          "o.require('no');",
          "o = { import: 1, export: 2, require: 3 };",
          "class A { import(x) {} }",
          "v = a ^b^ c;",
          "w = a[0]^b^c;",
          "y = 1.e3^a^b;",
          "z = o.return ^a^ b;",
          "k = \"5\"^a;",
          "l = \"a\" ^ b;",
          "m = 'a'^ b;",
          "n = f()^a^b;",
          "p = `a`^b^c;",
          "x ^= a^b;",
          "typeof require;");

  @Provide
  Arbitrary<String> decoys() {
    return Arbitraries.of(DECOYS).list().ofMaxSize(8).map(parts -> String.join(" ", parts));
  }

  @Property(seed = "3")
  void findsRealCallsAmongDecoys(@ForAll("decoys") String before, @ForAll("decoys") String after) {
    Scan scan =
        Scan.of(before + " a = `${require( /* */ './\\x61\\u{e9}')}`; import(\"b\"); " + after);
    assertThat(scan.calls()).extracting(Scan.Call::specifier).containsExactly("./aé", "b");
    assertThat(scan.traits()).isEmpty();
  }

  @Property(seed = "4")
  void importLiteralsChangeNothingElse(
      @ForAll("decoys") String before, @ForAll("decoys") String after) {
    assertThat(ImportLiterals.expand(before + after, false)).isEqualTo(before + after);
    assertThat(ImportLiterals.expand(before + " f(^mod^x); " + after, false))
        .isEqualTo(before + " f($_0   ); " + after + "\n;import { x as $_0 } from \"mod\";");
  }

  @Provide
  Arbitrary<String> noise() {
    return Arbitraries.of(
            "`", "${", "}", "{", "'", "\"", "\\", "\\u", "/", "*", "<", ">", "a", "^", "\n", "(",
            ")", "require", "import", "PACKAGE", ".")
        .list()
        .map(parts -> String.join("", parts));
  }

  @Property(seed = "5", tries = 3000)
  void anyTextIsReadToItsEndWithItsLinesKept(@ForAll("noise") String text, @ForAll boolean jsx) {
    assertThat(Scan.of(text).calls()).allMatch(call -> call.end() <= text.length());
    assertThat(ImportLiterals.expand(text, jsx).chars().filter(c -> c == '\n').count())
        .isGreaterThanOrEqualTo(text.chars().filter(c -> c == '\n').count());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "export default 1|ES_MODULE",
        "f(import.meta.url)|ES_MODULE",
        "require(name)|COMPUTED_CALL",
        "import(`./${a}`)|COMPUTED_CALL",
        "list.map(require)|REQUIRE_ESCAPES",
        "PACKAGE.source|WHOLE_PACKAGE",
        "f(PACKAGE)|WHOLE_PACKAGE",
        "PACKAGE.name|CONTEXT",
        "__dirname|CONTEXT"
      })
  void notesWhatAScriptReliesOn(String code, Scan.Trait trait) {
    assertThat(Scan.of(code).traits()).containsExactly(trait);
  }

  @Test
  void eachFormOfALiteralIsImportedOnce() {
    assertThat(
            ImportLiterals.expand(
                "f(^m^, \"m\"^, ^m^.x, ^m^n, 'm'^n,\n^m^*, \"m\"^*, ^./a/b.js^x)", false))
        .isEqualTo(
            "f($_0, $_0 , $_0.x, $_1 , $_1  ,\n$_2 , $_2  , $_3        )\n;import { default as $_0 } from \"m\";import { n as $_1 } from \"m\";"
                + "import * as $_2 from \"m\";import { x as $_3 } from \"./a/b.js\";");
  }

  @Test
  void jsxTextIsNotCode() {
    String code =
        "const id = <T,>(x: T) => x!^a^b; f(<a b=\"^no^\" c={%s}>it's 2^no^3 <br/>{%s}</a>, %s);";
    assertThat(ImportLiterals.expand(code.formatted("^m^", "^m^", "^m^"), true))
        .startsWith(code.formatted("$_0", "$_0", "$_0"));
  }
}
