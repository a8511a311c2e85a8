package dev.packager.npm.registry;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import dev.packager.model.PackagerException;
import dev.packager.model.TextDecoder;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.schema.FailsafeSchema;

/** Locks and registry metadata as trees. */
public final class JsonYamlParser {
  /** It takes far longer to load than a lock takes to read. */
  private static final class Mapper {
    static final ObjectMapper INSTANCE =
        new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);
  }

  public static ObjectMapper mapper() {
    return Mapper.INSTANCE;
  }

  private JsonYamlParser() {}

  public static JsonNode json(String text, String shown, String remedy) {
    try {
      return tree(Json.parse(text));
    } catch (Json.SyntaxException e) {
      int line = e.in(shown, text).line();
      throw new PackagerException(
          Diagnostic.error("invalid JSON", remedy).at(shown, text, line, 0));
    }
  }

  /** The last document of the text, with every scalar a string: 1.10 is not the version 1.1. */
  public static JsonNode yaml(String text, String shown, String remedy) {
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
      return tree(last);
    } catch (YamlEngineException | IllegalArgumentException e) {
      int line =
          e instanceof MarkedYamlEngineException marked
              ? marked.getProblemMark().map(Mark::getLine).orElse(-1)
              : -1;
      throw new PackagerException(
          Diagnostic.error("this line cannot be read", remedy).at(shown, text, line + 1, 0));
    }
  }

  /** A tool's settings in YAML; none if there is no such file. */
  public static JsonNode settings(Path file, String shown) {
    return Files.isRegularFile(file)
        ? yaml(TextDecoder.readLeniently(file, shown), shown, "Correct the YAML here.")
        : JsonNodeFactory.instance.missingNode();
  }

  /** Plain values, as {@link Json} gives them, as a tree. */
  public static JsonNode tree(@Nullable Object value) {
    JsonNodeFactory nodes = JsonNodeFactory.instance;
    if (value instanceof Map<?, ?> map) {
      ObjectNode object = nodes.objectNode();
      map.forEach((key, each) -> object.set(String.valueOf(key), tree(each)));
      return object;
    } else if (value instanceof List<?> list) {
      return nodes.arrayNode().addAll(list.stream().map(JsonYamlParser::tree).toList());
    } else if (value instanceof Boolean flag) {
      return nodes.booleanNode(flag);
    } else if (value instanceof Number number) {
      BigDecimal exact = new BigDecimal(number.toString());
      return exact.scale() == 0 && exact.precision() < 10
          ? nodes.numberNode(exact.intValue())
          : nodes.numberNode(exact);
    }
    return value == null ? nodes.nullNode() : nodes.textNode(value.toString());
  }

  /** The text of each field in these objects of a node. */
  public static Map<String, String> texts(JsonNode node, String... objects) {
    Map<String, String> texts = new TreeMap<>();
    for (String object : objects) {
      node.path(object).forEachEntry((name, value) -> texts.put(name, value.asText()));
    }
    return texts;
  }
}
