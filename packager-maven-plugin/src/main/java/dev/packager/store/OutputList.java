package dev.packager.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.model.Content;
import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The files that builds have written to a folder which {@code mvn clean} does not remove. It lies
 * in that folder, so it is there wherever they are.
 */
public final class OutputList {
  public static final String NAME = ".packager-outputs.json";
  private static final int VERSION = 1;

  private OutputList() {}

  /**
   * The fingerprint of each file by its path in the folder; null if there is no list.
   *
   * @param shown the folder's path in messages
   */
  public static @Nullable Map<String, String> read(Path folder, String shown) {
    Path file = folder.resolve(NAME);
    if (!Files.isRegularFile(file)) {
      return null;
    }
    Map<String, Object> list;
    try {
      list = Json.asMap(Json.parse(new String(Content.of(file).bytes(), UTF_8)));
    } catch (Json.SyntaxException e) {
      list = Map.of();
    }
    if (!String.valueOf(list.get("version")).equals(String.valueOf(VERSION))) {
      throw new PackagerException(
          Diagnostic.error(
                  "this list of the site's files is damaged, or from a later release",
                  "Restore it, or delete it and the files that builds wrote beside it.")
              .in(shown + "/" + NAME));
    }
    Map<String, String> files = new TreeMap<>();
    Json.asMap(list.get("files"))
        .forEach((path, content) -> files.put(path, String.valueOf(content)));
    files
        .keySet()
        .removeIf(
            path ->
                !path.equals(PackagePaths.resolve("", path))
                    || path.matches("(?s).*[\\\\:\\x00].*"));
    return files;
  }

  public static Content of(SortedMap<String, String> files) {
    return Content.of(Json.pretty(Json.object("version", VERSION, "files", files)));
  }
}
