package dev.packager.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class PackagePathsTest {
  @Provide
  Arbitrary<String> paths() {
    return Arbitraries.of("a", "ab", "b c", "é", "a.b", "%2F", "#?")
        .list()
        .ofMaxSize(4)
        .map(parts -> String.join("/", parts));
  }

  @Property(seed = "6")
  void aRelativeReferenceLeadsToItsPath(
      @ForAll("paths") String folder, @ForAll("paths") String path) {
    assertThat(PackagePaths.resolve(folder, PackagePaths.relative(folder, path))).isEqualTo(path);
  }

  @Property(seed = "7")
  void nothingLeavesTheRoot(@ForAll("paths") String folder, @ForAll("paths") String path) {
    assertThat(PackagePaths.resolve(folder, "../".repeat(5) + path)).isNull();
  }

  @Property(seed = "8")
  void aUrlDecodesToItsPath(@ForAll("paths") String path) {
    assertThat(URI.create(PackagePaths.toUrl(path)).getPath()).isEqualTo(path);
  }
}
