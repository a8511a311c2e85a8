package dev.packager.model;

import java.util.Collection;
import java.util.List;
import java.util.Locale;

/** Quantities as the log shows them. */
public final class Units {
  private Units() {}

  public static String bytes(long count) {
    if (count < 1000) {
      return count + " B";
    }
    boolean mega = count >= 999_950;
    long tenths = Math.round(count / (mega ? 100_000.0 : 100.0));
    return tenths / 10 + "." + tenths % 10 + (mega ? " MB" : " kB");
  }

  /**
   * A size that is shown beside another. It is exact if rounding would make the two look the same.
   */
  public static String bytesBeside(long count, long other) {
    return bytes(count).equals(bytes(other))
        ? String.format(Locale.ROOT, "%,d B", count)
        : bytes(count);
  }

  /** Gives "a, b and 3 more", with at most {@code limit} names. */
  public static String some(Collection<String> names, int limit) {
    List<String> shown = names.stream().limit(limit).toList();
    int more = names.size() - shown.size();
    return String.join(", ", shown) + (more > 0 ? " and " + more + " more" : "");
  }

  /** Gives "1 module" or "2 modules". */
  public static String count(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }
}
