package dev.packager.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class SourceMapTest {
  @Property(seed = "9")
  void mappingsReadBackAsWritten(@ForAll long seed) {
    Random random = new Random(seed);
    List<SourceMap.Segment> segments = new ArrayList<>();
    for (int line = random.nextInt(3); line < 20; line += 1 + random.nextInt(3)) {
      for (int column = random.nextInt(900); column < 2000; column += 1 + random.nextInt(900)) {
        segments.add(
            new SourceMap.Segment(
                new Position(line, column),
                new Position(random.nextInt(99_999), random.nextInt(99))));
      }
    }
    SourceMap map = SourceMap.parse(new SourceMap(segments).mappings());
    assertThat(map.segments()).isEqualTo(segments);
    assertThat(segments)
        .allMatch(segment -> segment.original().equals(map.original(segment.generated())));
  }

  @Test
  void namesAreDroppedFromEsbuildsMappings() {
    assertThat(SourceMap.mappingsIn("{\"mappings\": \"AAAAgB,gBAAgBC;;CAAC\", \"names\": []}"))
        .isEqualTo("AAAA,gBAAgB;;CAAC");
  }
}
