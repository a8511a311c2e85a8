package dev.packager.load.library;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.packager.model.Json;
import dev.packager.model.PackagePaths;
import dev.packager.store.FileNames;
import dev.packager.tool.esbuild.Esbuild;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Takes this machine out of a source map that esbuild wrote. */
final class SourceNames {
  private SourceNames() {}

  /**
   * The map with each source under its new name. One that has none loses its text too.
   *
   * @param folder the map's folder, from where esbuild worked
   * @param names is given a virtual file, or a path from where esbuild worked
   */
  static byte[] rename(
      byte[] map, String folder, Function<String, @Nullable String> names, boolean hasText) {
    try (JsonParser parser = Json.parser(new ByteArrayInputStream(map))) {
      while (parser.nextToken() != JsonToken.START_ARRAY) {
        requireNonNull(parser.currentToken(), "a map has sources");
      }
      int start = (int) parser.currentTokenLocation().getByteOffset();
      List<String> sources = new ArrayList<>();
      List<Integer> foreign = new ArrayList<>();
      for (String source = parser.nextTextValue();
          source != null;
          source = parser.nextTextValue()) {
        String name =
            names.apply(
                source.startsWith(Esbuild.VIRTUAL)
                    ? source
                    : FileNames.follow(folder, PackagePaths.fromUrl(source)));
        if (name == null) {
          foreign.add(sources.size());
        }
        sources.add(
            PackagePaths.relative(
                folder, name == null ? "(elsewhere)/" + PackagePaths.name(source) : name));
      }
      if (hasText && !foreign.isEmpty()) {
        return withoutText(map, sources, foreign);
      }
      // The rest of a map is large, and need not be parsed.
      int end = (int) parser.currentTokenLocation().getByteOffset() + 1;
      ByteArrayOutputStream out = new ByteArrayOutputStream(map.length);
      out.write(map, 0, start);
      Json.write(sources, out);
      out.write(map, end, map.length - end);
      return out.toByteArray();
    } catch (IOException e) {
      throw new IllegalStateException("esbuild's maps are JSON", e);
    }
  }

  private static byte[] withoutText(byte[] map, List<String> sources, List<Integer> foreign)
      throws IOException {
    Map<String, Object> json = Json.asMap(Json.read(new ByteArrayInputStream(map)));
    json.put("sources", sources);
    List<Object> texts = Json.asList(json.get("sourcesContent"));
    foreign.stream().filter(index -> index < texts.size()).forEach(index -> texts.set(index, null));
    return Json.text(json).getBytes(UTF_8);
  }
}
