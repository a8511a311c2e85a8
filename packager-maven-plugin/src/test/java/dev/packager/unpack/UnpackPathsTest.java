package dev.packager.unpack;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Path;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UnpackPathsTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "../x",
        "a/../../x",
        "/x",
        "a//b",
        "C:/x",
        "..\\x",
        "a/.. /x",
        ".git/config",
        "a/.GIT/x",
        "\u200c.git/x",
        "GIT~1/x",
        ".mvn/extensions.xml",
        ".github/workflows/a.yml",
        "pom.xml",
        "POM.xml.",
        "a/pom.xml",
        "pom.xml.releaseBackup",
        "release.properties",
        "mvnw",
        "mvnw.cmd",
        "build.gradle.kts",
        "packager.lock",
        "target/a",
        "node_modules/a/index.js",
        "a\nb"
      })
  void refuses(String path) {
    assertThat(UnpackPaths.objection(path, true, false)).isPresent();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "main.coffee.md",
        "lib/target/a.js",
        "target.js",
        "é ü/a..b.js",
        "aux.js",
        "LICENSE",
        "package.json"
      })
  void allows(String path) {
    assertThat(UnpackPaths.objection(path, true, false)).isEmpty();
  }

  @Test
  void refusesDeviceNamesOnWindows() {
    assertThat(UnpackPaths.objection("lib/aux.js", true, true)).isPresent();
  }

  @Property(seed = "1", tries = 1000)
  void whatIsAllowedStaysInsideTheFolder(@ForAll("paths") String path) {
    Path root = Path.of("root").toAbsolutePath();
    if (UnpackPaths.objection(path, true, File.separatorChar == '\\').isEmpty()) {
      assertThat(root.relativize(root.resolve(path).normalize()).toString().replace('\\', '/'))
          .isEqualTo(path)
          .doesNotStartWith(".");
    }
  }

  @Provide
  Arbitrary<String> paths() {
    return Arbitraries.strings().withChars("aab./\\: ").ofMaxLength(8);
  }
}
