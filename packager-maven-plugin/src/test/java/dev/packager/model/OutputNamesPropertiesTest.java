package dev.packager.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import net.jqwik.api.constraints.StringLength;

class OutputNamesPropertiesTest {
  @Provide
  Arbitrary<String> patterns() {
    return Arbitraries.of(
            "[name]",
            "[hash]",
            "[hash:8]",
            "[ext]",
            "[extname]",
            "[x]",
            "/",
            ".",
            "..",
            "a",
            "-",
            "\\",
            "$1")
        .list()
        .ofMinSize(1)
        .ofMaxSize(6)
        .map(parts -> String.join("", parts));
  }

  @Property(seed = "24")
  void aPatternThatIsTakenStaysInTheSiteAndItsFolderHasNoHash(
      @ForAll("patterns") String pattern,
      @ForAll @Chars({'a', '.', '/', '\\', '$', ' '}) @StringLength(min = 1, max = 5) String name,
      @ForAll boolean hasExtension) {
    if (OutputNames.isPattern(pattern)) {
      OutputNames names = new OutputNames("assets", null, null, pattern);
      String path = names.asset(name, hasExtension ? "png" : "", "f".repeat(64));
      assertThat(path).matches("[\\w./@-]*").doesNotStartWith("/");
      assertThat(path.split("/")).doesNotContain("..");
      assertThat(PackagePaths.folder(path))
          .isEqualTo(
              PackagePaths.folder(
                  names.asset(name, hasExtension ? "png" : "", OutputNames.NO_HASH)));
    }
  }

  @Property(seed = "24")
  void shiftingMovesOneLineOfAMap(
      @ForAll @Size(max = 6) List<@IntRange(max = 5000) Integer> columns,
      @ForAll @IntRange(max = 3) int line,
      @ForAll @IntRange(min = -40, max = 900) int shift) {
    SourceMap.Writer before = new SourceMap.Writer();
    SourceMap.Writer after = new SourceMap.Writer();
    List<Integer> sorted = columns.stream().sorted().toList();
    for (int i = 0; i < sorted.size(); i++) {
      before.add(i / 2, 40 + sorted.get(i), i, 0);
      after.add(i / 2, 40 + sorted.get(i) + (i / 2 == line ? shift : 0), i, 0);
    }
    assertThat(SourceMap.shifted(before.toString(), line, shift)).isEqualTo(after.toString());
  }
}
