package dev.packager.model;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;

class JsonWriterTest {
  @Property(seed = "19")
  void aStringComesOutAsJacksonWritesIt(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    String odd = "\"\\/?\0\b\f\n\r\t\037\177é\u2028\uFFFF😀";
    StringBuilder text = new StringBuilder();
    int kinds = 1 + random.nextInt(odd.length());
    for (int piece = random.nextInt(30); piece > 0; piece--) {
      text.append("x".repeat(random.nextInt(4) == 0 ? random.nextInt(10_000) : 0));
      text.append(odd.charAt(random.nextInt(kinds)));
    }
    ByteArrayOutputStream jackson = new ByteArrayOutputStream();
    try (JsonGenerator generator = new JsonFactory().createGenerator(jackson)) {
      generator.writeString(text.toString());
    }
    Content ours = out -> Json.write(text.toString(), out);
    assertThat(ours.bytes()).isEqualTo(jackson.toByteArray());
  }

  @Property(seed = "23")
  void compactJsonLosesOnlyTheSpaceBetweenTokens(
      @ForAll List<@StringLength(max = 6) @Chars({'"', '\\', ' ', '\n', 'a'}) String> texts) {
    Object value = Json.object("a b", texts, " ", List.of(1, texts));
    assertThat(Json.compact(Json.pretty(value))).isEqualTo(Json.text(value));
  }

  @Test
  void prettyJsonHasOneValueALine() throws IOException {
    String json =
        """
        {
          "😀": [],
          "a": {},
          "b": [
            1,
            {
              "c": "é\\n"
            }
          ]
        }
        """;
    assertThat(Json.pretty(Json.parse(json))).isEqualTo(json);
  }

  @Test
  void everyKindOfValueIsWrittenAsItWasRead() throws IOException {
    String json =
        "{\"\":[],\"a\\n\":{},\"b\":[null,true,-1,1.50,1E+400,12345678901234567890,[{\"c\":\"\\uD83D?\"}]]}";
    assertThat(Json.text(Json.parse(json))).isEqualTo(json);
  }
}
