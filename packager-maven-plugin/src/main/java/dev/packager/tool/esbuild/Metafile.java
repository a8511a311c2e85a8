package dev.packager.tool.esbuild;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.packager.model.CompiledModule;
import dev.packager.model.Json;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * esbuild's account of a bundle, by the paths that it gives the files. Empty if the bundle failed.
 */
public record Metafile(Map<String, File> inputs, Map<String, File> outputs) {
  private static final File UNKNOWN = new File("", "", List.of(), List.of(), List.of(), List.of());

  /**
   * An input or an output.
   *
   * @param format of an input: {@code esm}, {@code cjs} or empty
   * @param entryPoint of an output: the input that it starts from, or empty
   * @param inputs of an output: those that are left in it after tree shaking
   * @param sizes the bytes that each of those has in it
   */
  public record File(
      String format,
      String entryPoint,
      List<Import> imports,
      List<String> inputs,
      List<Integer> sizes,
      List<String> exports) {}

  /**
   * One import.
   *
   * @param target the path of another file, or null if esbuild left the import to the browser
   */
  public record Import(String specifier, CompiledModule.Use use, @Nullable String target) {}

  /** It is read as a stream, since it has megabytes for an app with a few large libraries. */
  static Metafile of(byte[] json) {
    Metafile metafile = new Metafile(new LinkedHashMap<>(), new LinkedHashMap<>());
    try (JsonParser parser = Json.parser(new ByteArrayInputStream(json))) {
      parser.nextToken();
      for (String part = parser.nextFieldName(); part != null; part = parser.nextFieldName()) {
        parser.nextToken();
        for (String path = parser.nextFieldName(); path != null; path = parser.nextFieldName()) {
          (part.equals("inputs") ? metafile.inputs : metafile.outputs).put(path, file(parser));
        }
      }
    } catch (IOException e) {
      throw new IllegalStateException("esbuild's metafile is JSON", e);
    }
    return metafile;
  }

  private static File file(JsonParser parser) throws IOException {
    String format = "";
    String entryPoint = "";
    List<Import> imports = new ArrayList<>();
    List<String> inputs = new ArrayList<>();
    List<Integer> sizes = new ArrayList<>();
    List<String> exports = new ArrayList<>();
    parser.nextToken();
    for (String field = parser.nextFieldName(); field != null; field = parser.nextFieldName()) {
      parser.nextToken();
      switch (field) {
        case "format" -> format = parser.getText();
        case "entryPoint" -> entryPoint = parser.getText();
        case "imports" -> {
          while (parser.nextToken() == JsonToken.START_OBJECT) {
            addImport(parser, imports);
          }
        }
        case "inputs", "exports" -> {
          while (!parser.nextToken().isStructEnd()) {
            (field.equals("inputs") ? inputs : exports).add(parser.getText());
            if (parser.currentToken() == JsonToken.FIELD_NAME) {
              sizes.add(size(parser));
            }
          }
        }
        default -> parser.skipChildren();
      }
    }
    return new File(format, entryPoint, imports, inputs, sizes, exports);
  }

  private static int size(JsonParser parser) throws IOException {
    int size = 0;
    parser.nextToken();
    for (String field = parser.nextFieldName(); field != null; field = parser.nextFieldName()) {
      parser.nextToken();
      size = field.equals("bytesInOutput") ? parser.getIntValue() : size;
      parser.skipChildren();
    }
    return size;
  }

  /**
   * The bytes that the outputs have of each group of inputs. An input whose group is null is left
   * out.
   */
  public Map<String, Long> sizes(Function<String, @Nullable String> groupOf) {
    Map<String, Long> sizes = new TreeMap<>();
    for (File output : outputs.values()) {
      for (int i = 0; i < output.inputs().size(); i++) {
        String group = output.sizes().get(i) == 0 ? null : groupOf.apply(output.inputs().get(i));
        if (group != null) {
          sizes.merge(group, (long) output.sizes().get(i), Long::sum);
        }
      }
    }
    return sizes;
  }

  private static void addImport(JsonParser parser, List<Import> imports) throws IOException {
    String target = "";
    String kind = "";
    String specifier = null;
    boolean isExternal = false;
    for (String field = parser.nextFieldName(); field != null; field = parser.nextFieldName()) {
      parser.nextToken();
      switch (field) {
        case "path" -> target = parser.getText();
        case "kind" -> kind = parser.getText();
        case "original" -> specifier = parser.getText();
        case "external" -> isExternal = true;
        default -> parser.skipChildren();
      }
    }
    // esbuild lists its runtime, and any object that it defines, as imports.
    if (!target.startsWith("<")) {
      imports.add(
          new Import(
              specifier == null ? target : specifier,
              Esbuild.use(kind),
              isExternal ? null : target));
    }
  }

  public File file(String path) {
    File input = inputs.get(path);
    return input != null ? input : outputs.getOrDefault(path, UNKNOWN);
  }

  /** The files that one imports: lazily, or else in any other way. */
  public List<String> targets(String path, boolean lazy) {
    List<String> targets = new ArrayList<>();
    for (Import each : file(path).imports()) {
      if (each.target() != null && (each.use() == CompiledModule.Use.DYNAMIC) == lazy) {
        targets.add(each.target());
      }
    }
    return targets;
  }

  /**
   * A file and all that it reaches, in the order of their imports; through {@code import()} too, or
   * not.
   */
  public Set<String> reach(String start, boolean lazily) {
    Set<String> found = new LinkedHashSet<>();
    Deque<String> stack = new ArrayDeque<>(List.of(start));
    while (!stack.isEmpty()) {
      String path = stack.pop();
      List<Import> imports = found.add(path) ? file(path).imports() : List.of();
      for (int i = imports.size() - 1; i >= 0; i--) {
        String target = imports.get(i).target();
        if (target != null && (lazily || imports.get(i).use() != CompiledModule.Use.DYNAMIC)) {
          stack.push(target);
        }
      }
    }
    return found;
  }
}
