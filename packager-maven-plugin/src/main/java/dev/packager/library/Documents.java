package dev.packager.library;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.packager.model.Diagnostic;
import dev.packager.model.PackagerException;
import java.util.Map;
import java.util.TreeMap;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.schema.FailsafeSchema;

/** Locks and registry metadata as trees. Loading this class is slow, so few builds may. */
final class Documents {
  static final ObjectMapper MAPPER =
      new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  private Documents() {}

  static JsonNode json(String text, String shown, String remedy) {
    try {
      return MAPPER.readTree(text);
    } catch (JsonProcessingException e) {
      int line = e.getLocation() == null ? 0 : e.getLocation().getLineNr();
      throw new PackagerException(
          Diagnostic.error("invalid JSON", remedy).at(shown, text, line, 0));
    }
  }

  /** The last document of the text, with every scalar a string: 1.10 is not the version 1.1. */
  static JsonNode yaml(String text, String shown, String remedy) {
    LoadSettings settings =
        LoadSettings.builder()
            .setSchema(new FailsafeSchema())
            .setCodePointLimit(Integer.MAX_VALUE)
            .build();
    try {
      Object last = Map.of();
      for (Object document : new Load(settings).loadAllFromString(text)) {
        last = document == null ? last : document;
      }
      return MAPPER.valueToTree(last);
    } catch (YamlEngineException | IllegalArgumentException e) {
      int line =
          e instanceof MarkedYamlEngineException marked
              ? marked.getProblemMark().map(Mark::getLine).orElse(-1)
              : -1;
      throw new PackagerException(
          Diagnostic.error("this line cannot be read", remedy).at(shown, text, line + 1, 0));
    }
  }

  /** The text of each field in these objects of a node. */
  static Map<String, String> texts(JsonNode node, String... objects) {
    Map<String, String> texts = new TreeMap<>();
    for (String object : objects) {
      node.path(object).forEachEntry((name, value) -> texts.put(name, value.asText()));
    }
    return texts;
  }
}
