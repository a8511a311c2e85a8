package dev.packager.site;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.packager.model.Content;
import dev.packager.model.Json;
import dev.packager.model.PackagePaths;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A server reads Vite's manifest once, as it starts. So while it runs, each entry is also given the
 * name that it has in that manifest, which stays.
 */
public final class PinnedManifest {
  private PinnedManifest() {}

  /**
   * Changes a site's files so that the earlier manifest leads to them.
   *
   * @param path the manifest's, among those files
   */
  public static void apply(Map<String, Content> site, String path, Path earlier) {
    if (!site.containsKey(path) || !Files.isRegularFile(earlier)) {
      return;
    }
    byte[] bytes = Content.of(earlier).bytes();
    Map<String, Object> old = entries(bytes);
    Map<String, Object> now = entries(site.get(path).bytes());
    boolean fits = true;
    for (Map.Entry<String, Object> each : now.entrySet()) {
      if (Json.asMap(each.getValue()).containsKey("isEntry")) {
        List<String> from = files(each.getValue());
        List<String> to = files(old.get(each.getKey()));
        fits &= from.size() <= to.size();
        for (int i = 0; i < Math.min(from.size(), to.size()); i++) {
          // Its links are relative.
          if (PackagePaths.folder(from.get(i)).equals(PackagePaths.folder(to.get(i)))) {
            site.put(to.get(i), requireNonNull(site.get(from.get(i))));
          } else {
            fits = false;
          }
        }
      }
    }
    // An entry imports what it needs, so the tag for a chunk that has gone has nothing to do.
    old.values().stream()
        .flatMap(each -> files(each).stream())
        .filter(file -> file.matches(".*\\.(m?js|css)"))
        .forEach(file -> site.putIfAbsent(file, Content.of("")));
    if (fits) {
      site.put(path, Content.of(bytes));
    }
  }

  private static Map<String, Object> entries(byte[] json) {
    try {
      return Json.asMap(Json.parse(new String(json, UTF_8)));
    } catch (Json.SyntaxException e) {
      return Map.of();
    }
  }

  /** Its own, and then its sheets. */
  private static List<String> files(@Nullable Object entry) {
    Map<String, Object> fields = Json.asMap(entry);
    return Stream.concat(
            Stream.ofNullable(fields.get("file")), Json.asList(fields.get("css")).stream())
        .map(String::valueOf)
        .filter(PackagePaths::isPlain)
        .toList();
  }
}
