package dev.packager.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.io.JsonStringEncoder;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * JSON as plain values: ordered maps, lists, strings, numbers, booleans and null. It uses only
 * Jackson's streaming layer, because loading Databind takes longer than a small build.
 */
public final class Json {
  /** Apart, so that a build which reads no JSON never loads Jackson. */
  private static final class Jackson {
    static final JsonFactory FACTORY =
        JsonFactory.builder()
            .streamReadConstraints(
                StreamReadConstraints.builder()
                    .maxStringLength(Integer.MAX_VALUE)
                    .maxNameLength(Integer.MAX_VALUE)
                    .build())
            .disable(StreamReadFeature.AUTO_CLOSE_SOURCE)
            .build();
  }

  private enum Reading {
    STRICT,
    LENIENT,
    LITERAL,
    CHECKED
  }

  private Json() {}

  /** The text is not JSON. Line and column count from 1. */
  public static final class SyntaxException extends IOException {
    private static final long serialVersionUID = 1L;
    private final int line;
    private final int column;

    /** Takes where the parser was, since a limit's failure has no place of its own. */
    SyntaxException(JsonProcessingException cause, JsonLocation reached) {
      super(describe(cause), cause);
      JsonLocation place = Objects.requireNonNullElse(cause.getLocation(), reached);
      line = place.getLineNr();
      column = place.getColumnNr();
    }

    /** The error at its place in a user's file. */
    public Diagnostic in(String path, String text) {
      return Diagnostic.error("invalid JSON: " + getMessage(), "Correct the JSON here.")
          .at(path, text, line, column);
    }
  }

  /** What the parser found, without the names of its own methods and options. */
  public static String describe(JsonProcessingException failure) {
    String message = failure.getOriginalMessage();
    if (failure instanceof StreamConstraintsException && message.contains("nesting depth")) {
      return "it is nested more than " + StreamReadConstraints.DEFAULT_MAX_DEPTH + " levels deep";
    }
    if (failure instanceof StreamConstraintsException && message.startsWith("Number")) {
      return "a number has more than " + StreamReadConstraints.DEFAULT_MAX_NUM_LEN + " digits";
    }
    return message.replaceAll(
        " \\((start marker|for \\w+ starting) at .*|: enable `.*| \\(not recognized as one since .*|, from `[^`]*`",
        "");
  }

  /** Loads Jackson in the background, for a caller that will first wait for a process. */
  public static void preload() {
    Task.start("jackson", () -> parse("{\"a\": [\"b\", 1]}") != null);
  }

  /** A streaming parser with our limits, for input too large to hold. */
  public static JsonParser parser(InputStream in) throws IOException {
    return Jackson.FACTORY.createParser(in);
  }

  public static @Nullable Object read(InputStream in) throws IOException {
    return readAll(parser(in), true);
  }

  public static @Nullable Object parse(String text) throws SyntaxException {
    return parse(text, Reading.STRICT);
  }

  private static @Nullable Object parse(String text, Reading how) throws SyntaxException {
    try {
      boolean isCode = how == Reading.LITERAL;
      boolean lenient = isCode || how == Reading.LENIENT;
      JsonParser parser = Jackson.FACTORY.createParser(text);
      parser.configure(JsonReadFeature.ALLOW_JAVA_COMMENTS.mappedFeature(), lenient);
      parser.configure(JsonReadFeature.ALLOW_TRAILING_COMMA.mappedFeature(), lenient);
      parser.configure(JsonReadFeature.ALLOW_UNQUOTED_FIELD_NAMES.mappedFeature(), isCode);
      return readAll(parser, how != Reading.CHECKED);
    } catch (SyntaxException e) {
      throw e;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Fails as {@link #parse} would, and keeps none of the value in memory. */
  public static void check(String text) throws SyntaxException {
    parse(text, Reading.CHECKED);
  }

  /** The keys of valid JSON that is an object, else none. It keeps no value in memory. */
  public static List<String> keys(String json) {
    List<String> keys = new ArrayList<>();
    try (JsonParser parser = Jackson.FACTORY.createParser(json)) {
      boolean isObject = parser.nextToken() == JsonToken.START_OBJECT;
      while (isObject && parser.nextToken() == JsonToken.FIELD_NAME) {
        keys.add(parser.currentName());
        parser.nextToken();
        parser.skipChildren();
      }
      return keys;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Parses JSON with comments and trailing commas, as tsconfig.json has. */
  public static @Nullable Object parseLenient(String text) throws SyntaxException {
    return parse(text, Reading.LENIENT);
  }

  /** Parses a JavaScript literal whose strings are in double quotes. */
  public static @Nullable Object parseLiteral(String text) throws SyntaxException {
    return parse(text, Reading.LITERAL);
  }

  private static @Nullable Object readAll(JsonParser parser, boolean isKept) throws IOException {
    try {
      JsonToken first = parser.nextToken();
      Object value = isKept || first == null ? value(parser, first) : null;
      if (parser.skipChildren().nextToken() != null) {
        throw new JsonParseException(parser, "more text follows the value");
      }
      return value;
    } catch (JsonProcessingException e) {
      throw new SyntaxException(e, parser.currentLocation());
    } finally {
      parser.close();
    }
  }

  private static @Nullable Object value(JsonParser parser, @Nullable JsonToken token)
      throws IOException {
    if (token == null) {
      throw new JsonParseException(parser, "there is no value");
    }
    return switch (token) {
      case START_OBJECT -> {
        Map<String, Object> map = new LinkedHashMap<>();
        for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
          map.put(name, value(parser, parser.nextToken()));
        }
        yield map;
      }
      case START_ARRAY -> {
        List<Object> list = new ArrayList<>();
        for (JsonToken next = parser.nextToken();
            next != JsonToken.END_ARRAY;
            next = parser.nextToken()) {
          list.add(value(parser, next));
        }
        yield list;
      }
      case VALUE_STRING -> parser.getText();
      case VALUE_NUMBER_INT -> parser.getNumberValue();
      case VALUE_NUMBER_FLOAT -> parser.getDecimalValue();
      case VALUE_TRUE, VALUE_FALSE -> parser.getBooleanValue();
      default -> null;
    };
  }

  /** Writes compact UTF-8, and leaves the stream open. */
  public static void write(@Nullable Object value, OutputStream out) throws IOException {
    JsonWriter.write(value, false, out);
  }

  public static String text(@Nullable Object value) {
    Content json = out -> write(value, out);
    return new String(json.bytes(), UTF_8);
  }

  /** One value a line, with the same line ends on every platform, for files that people diff. */
  public static String pretty(@Nullable Object value) {
    Content json = out -> JsonWriter.write(value, true, out);
    return new String(json.bytes(), UTF_8) + "\n";
  }

  /** Valid JSON without the white space between its tokens, which stay as they are written. */
  public static String compact(String json) {
    StringBuilder kept = new StringBuilder(json.length());
    boolean inString = false;
    boolean isEscaped = false;
    for (int at = 0; at < json.length(); at++) {
      char c = json.charAt(at);
      if (inString || c > ' ') {
        kept.append(c);
      }
      inString ^= c == '"' && !isEscaped;
      isEscaped = c == '\\' && !isEscaped;
    }
    return kept.toString();
  }

  /** Valid JSON, compact and in printable ASCII, so that it survives any encoding. */
  public static String ascii(String json) {
    StringBuilder escaped = new StringBuilder();
    for (char c : compact(json).toCharArray()) {
      // In compact JSON, all else is inside a string.
      if (c >= ' ' && c <= '~') {
        escaped.append(c);
      } else {
        escaped.append("\\u").append(HexFormat.of().toHexDigits(c));
      }
    }
    return escaped.toString();
  }

  /** The text as a JSON or JavaScript string literal. */
  public static String quote(String text) {
    StringBuilder quoted = new StringBuilder(text.length() + 8).append('"');
    JsonStringEncoder.getInstance().quoteAsString(text, quoted);
    return quoted.append('"').toString();
  }

  /** An ordered object from alternating keys and values; null values are left out. */
  public static Map<String, Object> object(@Nullable Object... keysAndValues) {
    Map<String, Object> map = new LinkedHashMap<>();
    for (int i = 0; i < keysAndValues.length; i += 2) {
      if (keysAndValues[i + 1] != null) {
        map.put((String) keysAndValues[i], keysAndValues[i + 1]);
      }
    }
    return map;
  }

  /** The value if it is an object, else an empty one. */
  @SuppressWarnings("unchecked")
  public static Map<String, Object> asMap(@Nullable Object value) {
    return value instanceof Map<?, ?> ? (Map<String, Object>) value : Map.of();
  }

  /** The value if it is an array, else an empty one. */
  @SuppressWarnings("unchecked")
  public static List<Object> asList(@Nullable Object value) {
    return value instanceof List<?> ? (List<Object>) value : List.of();
  }

  /** The value if it is a string, else the fallback. */
  public static String asString(@Nullable Object value, String fallback) {
    return value instanceof String text ? text : fallback;
  }
}
