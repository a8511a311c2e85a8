package dev.packager.load;

import dev.packager.model.PackagePaths;
import java.util.Collection;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Finds what a user meant to type. */
final class Spelling {
  private Spelling() {}

  /** The path that is a slip away, else one of the same name in another folder, else null. */
  static @Nullable String nearest(String wanted, Collection<String> paths) {
    String lower = wanted.toLowerCase(Locale.ROOT);
    String best = null;
    int bestDistance =
        Math.min(3, 1 + PackagePaths.withoutExtension(PackagePaths.name(wanted)).length() / 3) + 1;
    String moved = null;
    for (String path : paths) {
      if (Math.abs(path.length() - wanted.length()) < bestDistance) {
        int distance = distance(lower, path.toLowerCase(Locale.ROOT));
        if (distance < bestDistance && distance < PackagePaths.name(wanted).length()) {
          best = path;
          bestDistance = distance;
        }
      }
      if (moved == null && PackagePaths.name(path).equalsIgnoreCase(PackagePaths.name(wanted))) {
        moved = path;
      }
    }
    return best != null ? best : moved;
  }

  /** Insertions, deletions, replacements and swaps of neighbours. */
  private static int distance(String a, String b) {
    int[][] cost = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          cost[i][j] = i + j;
          continue;
        }
        int replace = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        cost[i][j] = Math.min(replace, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
        }
      }
    }
    return cost[a.length()][b.length()];
  }
}
