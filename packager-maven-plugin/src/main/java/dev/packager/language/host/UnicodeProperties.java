package dev.packager.language.host;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;

/** Spells out a pattern's Unicode property, which the embedded V8 has no tables for. */
final class UnicodeProperties {
  /** Nothing above the variation selectors has a property that compilers ask for. */
  private static final int LAST = 0xe01ef;

  private static final Map<String, String> KNOWN = new ConcurrentHashMap<>();

  private UnicodeProperties() {}

  /** The inside of a class of the characters that have the property; null if Java lacks it. */
  static @Nullable String ranges(String property) {
    try {
      return KNOWN.computeIfAbsent(property, name -> ranges(test(name)));
    } catch (PatternSyntaxException e) {
      return null;
    }
  }

  private static IntPredicate test(String property) {
    if (property.equals("ID_Start")) {
      return Character::isUnicodeIdentifierStart;
    }
    if (property.equals("ID_Continue")) {
      return code ->
          Character.isUnicodeIdentifierPart(code) && !Character.isIdentifierIgnorable(code);
    }
    Matcher matcher =
        Pattern.compile("\\p{" + (property.contains("=") ? "" : "Is") + property + "}").matcher("");
    return code -> matcher.reset(Character.toString(code)).matches();
  }

  private static String ranges(IntPredicate has) {
    StringBuilder ranges = new StringBuilder();
    int first = -1;
    for (int code = 0; code <= LAST + 1; code++) {
      boolean isIn = code <= LAST && has.test(code);
      if (isIn && first < 0) {
        first = code;
      } else if (!isIn && first >= 0) {
        ranges.append("\\u{").append(Integer.toHexString(first));
        ranges.append("}-\\u{").append(Integer.toHexString(code - 1)).append('}');
        first = -1;
      }
    }
    return ranges.toString();
  }
}
