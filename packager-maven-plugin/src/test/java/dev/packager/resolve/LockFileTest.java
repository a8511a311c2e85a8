package dev.packager.resolve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.packager.model.PackagerException;
import dev.packager.testing.Folders;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LockFileTest {
  private static final String HASH = "ab".repeat(32);
  private static final SortedMap<String, LockFile.Entry> ONE =
      new TreeMap<>(
          Map.of("!a", new LockFile.Entry("u/a:v1", "https://example.org/v1.json", HASH)));

  @Test
  void hasALineForEachFact() {
    assertThat(LockFile.format(ONE))
        .endsWith(
            """
            version = 1

            ["!a"]
            spec = "u/a:v1"
            url = "https://example.org/v1.json"
            sha256 = "%s"
            """
                .formatted(HASH));
  }

  @Test
  void readsWhatAWindowsCheckoutMakesOfIt(@TempDir Path folder) {
    Folders.write(folder, "packager.lock", "\uFEFF" + LockFile.format(ONE).replace("\n", "\r\n"));
    assertThat(LockFile.read(folder)).isEqualTo(ONE);
  }

  @Test
  void readsWhatPowerShellWrites(@TempDir Path folder) {
    String text = "\uFEFF" + LockFile.format(ONE);
    Folders.write(folder.resolve("packager.lock"), text.getBytes(StandardCharsets.UTF_16LE));
    assertThat(LockFile.read(folder)).isEqualTo(ONE);
  }

  @Test
  void refusesACodePageWhichWouldUnlockANameThatItGarbles(@TempDir Path folder) {
    String text = LockFile.format(ONE).replace("!a", "café");
    Folders.write(folder.resolve("packager.lock"), text.getBytes(StandardCharsets.ISO_8859_1));
    assertThatThrownBy(() -> LockFile.read(folder))
        .hasMessageContaining("packager.lock:4: it is not UTF-8");
  }

  @Test
  void readsTheCommentsAndSpacingOfAnEditByHand() {
    assertThat(
            LockFile.parse(
                """
                version=1 # "one"
                ["!a"] # kept in the merge

                spec   = "u/a:v1" # not "v2"
                # moved
                url="https://example.org/v1.json"
                sha256 = "%s"
                """
                    .formatted(HASH)))
        .isEqualTo(ONE);
  }

  @Test
  void namesMergeMarkers() {
    assertThatThrownBy(() -> LockFile.parse("version = 1\n<<<<<<< HEAD\n=======\n>>>>>>> x\n"))
        .hasMessageContaining("packager.lock:2: it has merge conflict markers");
  }

  @Test
  void namesANewerFormat() {
    assertThatThrownBy(() -> LockFile.parse("version = 2\nanything else"))
        .hasMessageContaining("newer format 2");
  }

  @Test
  void refusesAHashThatCouldBeAPath() {
    assertThatThrownBy(() -> LockFile.parse(LockFile.format(ONE).replace(HASH, "../x")))
        .hasMessageContaining("packager.lock:7: a valid sha256 line was expected");
  }

  @Property(seed = "1")
  void keepsAnyNameAndSpec(@ForAll String name, @ForAll String spec) {
    SortedMap<String, LockFile.Entry> entries = new TreeMap<>(ONE);
    entries.put(name, new LockFile.Entry(spec, "\\u0041\"\n", HASH));
    assertThat(LockFile.parse(LockFile.format(entries))).isEqualTo(entries);
  }

  @Test
  void aFileCutAnywhereIsWholeEntriesOrAClearError() {
    String text = LockFile.format(ONE);
    for (int length = 0; length < text.length(); length++) {
      try {
        assertThat(ONE).containsAllEntriesOf(LockFile.parse(text.substring(0, length)));
      } catch (PackagerException e) {
        assertThat(e).hasMessageContaining("mvn packager:update");
      }
    }
  }
}
