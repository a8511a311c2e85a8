package dev.packager.model;

import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** Matches a name against keys with a {@code *}, as in tsconfig's {@code paths}. */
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
}
