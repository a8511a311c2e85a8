package dev.packager.compile.npm;

import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.model.Json;
import java.io.IOException;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SubpathsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "'./a.js'|.|./a.js",
        "'./a.js'|./b|",
        "{'require': './r.js', 'default': './d.js', 'import': './i.js'}|.|./d.js",
        "{'.': {'browser': {'require': './r.js'}, 'import': './i.js'}}|.|./i.js",
        "{'.': [{'node': './n.js'}, './a.js']}|.|./a.js",
        "{'./*': './all/*', './x/*': './x/*.js', './x/*.css': './css/*.css'}|./x/y/z.css|./css/y/z.css",
        "{'./*': './*.js', './private/*': null}|./private/a|",
        "{'./a/*': './*.js'}|./a/|"
      })
  void followsNodesRules(String exports, String subpath, String expected) throws IOException {
    assertThat(
            Subpaths.resolve(
                Json.parse(exports.replace('\'', '"')),
                subpath,
                Set.of("browser", "import", "default")))
        .isEqualTo(expected);
  }
}
