package dev.packager.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.model.Content;
import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The files that builds have written to a folder which {@code mvn clean} does not remove. It lies
 * in that folder, so it is there wherever they are.
 *
 * @param files the fingerprint of each by its path in the folder
 * @param copies the paths of those that are copies of public files
 */
public record OutputList(SortedMap<String, String> files, SortedSet<String> copies) {
  public static final String NAME = ".packager-outputs.json";
  private static final int VERSION = 1;

  /**
   * Null if the folder has none.
   *
   * @param shown the folder's path in messages
   */
  public static @Nullable OutputList read(Path folder, String shown) {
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
    SortedMap<String, String> files = new TreeMap<>();
    Json.asMap(list.get("files"))
        .forEach((path, content) -> files.put(path, String.valueOf(content)));
    files.keySet().removeIf(path -> !PackagePaths.isPlain(path));
    SortedSet<String> copies = new TreeSet<>(files.keySet());
    copies.retainAll(Json.asList(list.get("copies")));
    return new OutputList(files, copies);
  }

  public Content content() {
    return Content.of(
        Json.pretty(
            Json.object("version", VERSION, "files", files, "copies", List.copyOf(copies))));
  }
}
