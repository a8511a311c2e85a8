package dev.packager.npm;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.packager.model.PackagerException;
import dev.packager.npm.disk.ArchiveExtractor;
import dev.packager.npm.lock.YarnLock;
import dev.packager.npm.registry.JsonYamlParser;
import dev.packager.store.FileNames;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class LibraryPropertiesTest {
  private static Arbitrary<String> joined(String... pieces) {
    return Arbitraries.of(pieces).list().ofMaxSize(8).map(parts -> String.join("", parts));
  }

  @Provide
  Arbitrary<String> paths() {
    return joined("..", ".", "/", "/", "\\", "a", "@", " ", "C:", "node_modules");
  }

  @Provide
  Arbitrary<String> ranges() {
    return joined("^", ">=", "1", ".0", " || ", " - ", "*", "#", ": ", "npm:a@", "~", "[", "&");
  }

  @Property(seed = "1")
  void aPathInAnArchiveIsRefusedOrStaysInside(@ForAll("paths") String name) {
    Path root = Path.of("/store/a");
    try {
      String safe = ArchiveExtractor.safe(name);
      assertThat(root.resolve(safe).normalize().startsWith(root)).isTrue();
      assertThat(safe).doesNotContain("\\").doesNotStartWith("C:");
    } catch (PackagerException e) {
      assertThat(name).containsPattern("^[/\\\\]|\\.\\.|:");
    }
  }

  @Property(seed = "1")
  void aNameIsOneFolderOrAScopeAndOne(@ForAll("paths") String name) {
    Path folder = Path.of("/store").resolve(name).normalize();
    assertThat(
            !VersionSpec.isName(name)
                || (folder.startsWith("/store")
                    && folder.getNameCount() == (name.startsWith("@") ? 3 : 2)))
        .isTrue();
  }

  @Property(seed = "1")
  void followingAReferenceAgreesWithTheFileSystem(@ForAll("paths") String reference) {
    String relative = "./" + reference;
    assertThat(Path.of(FileNames.follow("x/y", relative)))
        .isEqualTo(Path.of("x/y").resolve(relative).normalize());
  }

  @Property(seed = "1", tries = 200)
  void aClassicYarnLockKeepsEveryRangeAsText(@ForAll("ranges") String range) {
    String classic =
        "# yarn lockfile v1\n\n\"@s/a@%1$s\", b@1:\n  version \"1.10\"\n  integrity sha1-a+/=\n  dependencies:\n    \"@s/c\" \"%1$s\"\n    d latest\n"
            .formatted(range);
    JsonNode entry = JsonYamlParser.yaml(YarnLock.asYaml(classic), "yarn.lock", "").get(0);
    assertThat(
            List.of(
                entry.path("key").asText(),
                entry.path("version").asText(),
                entry.path("integrity").asText()))
        .containsExactly("@s/a@" + range + ", b@1", "1.10", "sha1-a+/=");
    assertThat(JsonYamlParser.texts(entry, "dependencies"))
        .isEqualTo(Map.of("@s/c", range, "d", "latest"));
  }
}
