package dev.packager.compile.npm;

import dev.packager.model.Json;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Maps with {@code *} patterns: a library's {@code exports} and {@code imports}, and tsconfig's
 * paths.
 */
public final class Subpaths {
  private Subpaths() {}

  /** A key that fits, and what its star stands for. */
  public record Match(String key, String star) {}

  /** The exact key, else the pattern with the longest prefix, else null. */
  public static @Nullable Match match(Collection<String> keys, String name) {
    if (keys.contains(name)) {
      return new Match(name, "");
    }
    Match best = null;
    for (String key : keys) {
      int star = key.indexOf('*');
      boolean fits =
          star >= 0
              && name.length() >= key.length()
              && name.startsWith(key.substring(0, star))
              && name.endsWith(key.substring(star + 1));
      int bestStar = best == null ? -1 : best.key().indexOf('*');
      if (fits
          && (best == null
              || star > bestStar
              || (star == bestStar && key.length() > best.key().length()))) {
        best = new Match(key, name.substring(star, name.length() - (key.length() - star - 1)));
      }
    }
    return best;
  }

  /** The target of a subpath ({@code .}, {@code ./x} or {@code #x}), by Node's rules, or null. */
  static @Nullable String resolve(@Nullable Object field, String subpath, Set<String> conditions) {
    Map<String, Object> map = Json.asMap(field);
    if (map.keySet().stream().noneMatch(key -> key.startsWith(".") || key.startsWith("#"))) {
      map = Json.object(".", field);
    }
    Match match = match(map.keySet(), subpath);
    String target = match == null ? null : target(map.get(match.key()), conditions);
    return match == null || target == null || target.isEmpty()
        ? null
        : target.replace("*", match.star());
  }

  /** Null if no condition fits, and empty if the library hides the subpath. */
  private static @Nullable String target(@Nullable Object value, Set<String> conditions) {
    if (value == null || value instanceof String) {
      return Json.asString(value, "");
    }
    List<Object> choices = new ArrayList<>(Json.asList(value));
    for (Map.Entry<String, Object> choice : Json.asMap(value).entrySet()) {
      if (conditions.contains(choice.getKey())) {
        choices.add(choice.getValue());
      }
    }
    for (Object choice : choices) {
      String target = target(choice, conditions);
      if (target != null) {
        return target;
      }
    }
    return null;
  }
}
