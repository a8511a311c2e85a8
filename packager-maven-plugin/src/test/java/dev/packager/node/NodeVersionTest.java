package dev.packager.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.packager.project.Layout;
import dev.packager.testing.Folders;
import dev.packager.tool.Platform;
import java.nio.file.Path;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NodeVersionTest {
  @TempDir Path folder;

  private NodeVersion read(String... files) {
    Folders.write(Folders.write(folder, ".git/HEAD", ""), files);
    return NodeVersion.of(null, Layout.standard(folder.resolve("app")), folder.resolve("app"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '`',
      textBlock =
          """
      app/.nvmrc; `v22.12.0\r\n`; 22.12.0
      app/.nvmrc; `\uFEFF# why\n\n20 # an LTS\n`; 20
      app/.nvmrc; lts/Jod; lts/jod
      .node-version; 18.20; 18.20
      .tool-versions; `java 17\nnodejs 22.1.0 20.0.0\n`; 22.1.0
      app/package.json; {"volta": {"node": "21.0.0"}, "engines": {"node": ">=3"}}; 21.0.0
      app/package.json; {"engines": {"node": "^20.19 || >=v22"}}; ^20.19 || >=22
      app/.nvmrc; ``; >=20.19.0
      """)
  void aProjectNamesItsVersion(String file, String text, String spec) {
    assertThat(read(file, text).spec()).isEqualTo(spec);
  }

  @Test
  void aVersionFileAboveWinsOverEngines() {
    assertThat(read(".nvmrc", "22", "app/package.json", "{\"engines\": {\"node\": \">=18\"}}"))
        .isEqualTo(new NodeVersion("22", "../.nvmrc"));
  }

  @Test
  void whatIsNoVersionNamesItsFile() {
    assertThatThrownBy(() -> read("app/.nvmrc", "../../evil"))
        .hasMessageContaining(".nvmrc: \"../../evil\" is not a version of Node.js");
  }

  @Property(tries = 300, seed = "22")
  void aMajorVersionAllowsItsOwnReleasesOnly(
      @ForAll @IntRange(min = 1, max = 30) int major,
      @ForAll @IntRange(min = 1, max = 30) int other,
      @ForAll @IntRange(max = 30) int minor) {
    for (String form : List.of("%d", "v%d", "%d.x", "^%d.0.0")) {
      assertThat(
              NodeVersion.parse(form.formatted(major), "").allows(other + "." + minor + ".1", ""))
          .isEqualTo(major == other);
    }
  }

  @Property(tries = 1000, seed = "22")
  void anyRangeIsJudgedWithoutACrash(
      @ForAll
          @Chars({'1', '0', '.', 'x', '*', '^', '~', '<', '>', '=', '|', ' ', '-'})
          @StringLength(min = 1, max = 12)
          String text) {
    if (!text.isBlank()) {
      NodeVersion version = NodeVersion.parse(text, "pom.xml");
      assertThat(version.allows("10.1.0", "")).isEqualTo(version.allows("10.1.0", "Dubnium"));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "Linux, amd64, false, linux-x64",
    "Linux, aarch64, true, linux-arm64-musl",
    "Mac OS X, aarch64, false, darwin-arm64",
    "Windows 11, amd64, false, win-x64",
    "Windows 11, aarch64, false, win-arm64",
    "Linux, ppc64le, false, linux-ppc64le"
  })
  void aPlatformIsNamedAsNodeNamesIt(String os, String arch, boolean isMusl, String name) {
    assertThat(NodeMirror.platform(Platform.of(os, arch), isMusl)).isEqualTo(name);
  }
}
