package dev.packager.language;

import static dev.packager.language.Sources.V1;
import static dev.packager.language.Sources.V2;
import static dev.packager.language.Sources.origin;
import static dev.packager.language.Sources.translate;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.packager.model.Json;
import dev.packager.model.PackagerException;
import dev.packager.model.SourceFile;
import dev.packager.testing.RecordingLog;
import dev.packager.testing.TestArtifacts;
import dev.packager.tool.Artifacts;
import dev.packager.tool.engine.Engines;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LanguagesTest {
  @Test
  void coffeeScript1KeepsItsWrapperAndMapsBack() {
    Translation result = translate(V1, "a.coffee", "x = 1\nmodule.exports = -> shout 'é'\n");
    assertThat(result.code())
        .isEqualTo(
            """
            (function() {
              var x;

              x = 1;

              module.exports = function() {
                return shout('é');
              };

            }).call(this);
            """);
    assertThat(origin(result, "shout")).isEqualTo("2:21");
  }

  @Test
  void coffeeScript2GivesModulesAndJsx() {
    Translation module =
        translate(V2, "a.coffee", "import b from './b'\nexport default b < 2 and '</b>'\n");
    assertThat(module.syntax()).isEqualTo(Translation.Syntax.JS);
    assertThat(module.code()).startsWith("import b from './b';").contains("export default");
    assertThat(translate(V2, "a.coffee", "export A = -> <b>hi</b>").syntax())
        .isEqualTo(Translation.Syntax.JSX);
  }

  @Test
  void aSyntaxErrorHasItsPlaceAndNamesTheOtherVersion() {
    assertThatThrownBy(() -> translate(V1, "a.coffee", "a = 1\nimport b from 'b'"))
        .hasMessageStartingWith("web/a.coffee:2:1: reserved word")
        .hasMessageContaining("<coffeeScript>2</coffeeScript>");
    assertThatThrownBy(() -> translate(V1, "a.coffee", "a = 1\nb = 'c"))
        .hasMessageStartingWith("web/a.coffee:2:5: missing '");
    assertThatThrownBy(() -> translate(V2, "a.coffee", "a = 1\nb = )"))
        .hasMessageStartingWith("web/a.coffee:2:5: unmatched )");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void csonIsDataWithItsKeysInOrder(int version) {
    String cson =
        """
        # comment
        z: 'it\\'s'
        ###
        block
        ###
        2: [1, -2.5, 0x10, (60 * 60), yes, off, null, ""]
        default:
          "a b": \"""
            one
              `two` ${}
          \"""
          __proto__: {}
        1: [
          {a: 1}
          {}
        ]
        """;
    assertThat(translate(Sources.version(version), "a.cson", cson).code())
        .isEqualTo(
            "{\"z\":\"it's\",\"2\":[1,-2.5,16,3600,true,false,null,\"\"],"
                + "\"default\":{\"a b\":\"one\\n  `two` ${}\",\"__proto__\":{}},\"1\":[{\"a\":1},{}]}");
    assertThat(translate(Sources.version(version), "a.cson", "# nothing\n").code()).isEqualTo("{}");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "f()",
        "-> 1",
        "x",
        "\"#{x}\"",
        "`1+x`",
        "'a'.length",
        "(x = 1)",
        "[1..3]",
        "/a/",
        "@a",
        "1/0",
        "{x}",
        "class"
      })
  void noCodeInCsonRuns(String code) {
    for (Languages languages : List.of(V1, V2)) {
      assertThatThrownBy(() -> translate(languages, "a.cson", "a: 1\nb: " + code))
          .hasMessageStartingWith("web/a.cson:2:");
    }
  }

  @Property(seed = "5", tries = 60)
  void csonReadsAnyJsonString(@ForAll String text) throws IOException {
    String quoted = Json.quote(text.replace("#", "").replaceAll("[\\s\\p{Z}]", "_"));
    for (Languages languages : List.of(V1, V2)) {
      assertThat(Json.parse(translate(languages, "a.cson", "[" + quoted + "]").code()))
          .isEqualTo(Json.parse("[" + quoted + "]"));
    }
  }

  @Test
  void civetGivesTypeScriptWithUnicodeNames() {
    Translation result =
        translate(V2, "a.civet", "{ b } from ./b.ts\nexport größe: number := 2 |> b\n");
    assertThat(result.syntax()).isEqualTo(Translation.Syntax.TSX);
    assertThat(result.code()).contains("\"./b.ts\"", "export const größe: number = b(2)");
    assertThat(origin(result, "größe")).isEqualTo("2:8");
    assertThatThrownBy(() -> translate(V2, "a.civet", "a := 1\nb := )\n"))
        .hasMessageStartingWith("web/a.civet:2:6: unexpected \")\"");
  }

  @Test
  void graalGivesTheSameBytesAsV8() {
    Sources sources =
        new Sources(
            "a.coffee", "class É extends B\n  f: (a...) -> \"#{x}😀\" for x in a when /a/.test x\n",
            "a.cson", "a: [1e21, 0.1, 'é']",
            "a.styl", "@import 'b'\na\n  color darken(c, 13%)\n  top sin(1) * 3px",
            "b.styl", "c = #8af",
            "a.civet", "größe := (x: number) => x |> f");
    for (int version : List.of(1, 2)) {
      try (Languages graal = Sources.languages("graal", version, Duration.ofMinutes(2))) {
        for (String path : version == 1 ? sources.list() : List.of("a.coffee")) {
          assertThat(sources.translate(graal, path))
              .isEqualTo(sources.translate(Sources.version(version), path));
        }
      }
    }
  }

  @Test
  void nothingIsFetchedUntilAFileIsTranslated() {
    Artifacts none =
        name -> {
          throw new PackagerException("cannot get " + name, "");
        };
    try (Languages languages =
        new Languages(
            new Engines(
                none, TestArtifacts.CACHE, "auto", Duration.ofSeconds(9), new RecordingLog()),
            null,
            null,
            new Languages.Dialect(1, false))) {
      assertThat(languages.version(SourceFile.ofText("a.coffee.md", "", ""))).contains("1.7.1");
      assertThat(translate(languages, "a.js.md", "    a").code()).isEqualTo("a");
      languages.prepare("a.coffee");
      assertThatThrownBy(() -> translate(languages, "a.coffee", ""))
          .hasMessageContaining("org.webjars:coffee-script:1.7.1");
    }
  }

  @Test
  void cacheKeysNameTheVersionsThatThePluginCarries() throws IOException {
    Map<String, Object> carried =
        Json.asMap(
            Json.asMap(Json.parse(Files.readString(Path.of("package.json")))).get("dependencies"));
    assertThat(V2.forExtension("styl").version()).endsWith(" " + carried.get("stylus-lang-bundle"));
    assertThat(V2.forExtension("civet").version()).endsWith(" " + carried.get("@danielx/civet"));
  }
}
