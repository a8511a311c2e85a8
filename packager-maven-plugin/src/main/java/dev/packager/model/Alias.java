package dev.packager.model;

import java.util.Objects;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Another name for a specifier, as in Vite's {@code resolve.alias}.
 *
 * @param find a specifier, which also stands for all below it; or a regular expression
 * @param isPath whether the replacement is a path from the POM's folder, rather than a specifier
 */
public record Alias(String find, boolean isPattern, String replacement, boolean isPath) {
  /** Whether it puts one library, or a part of one, in the place of another. */
  public boolean isBetweenLibraries() {
    String name = "(@[\\w.-]+/)?\\w[\\w.-]*(/\\w[\\w.-]*)*";
    return !isPattern && !isPath && find.matches(name) && replacement.matches(name);
  }

  /** The specifier with the replacement put in, or null if this alias is not for it. */
  public @Nullable String apply(String specifier) {
    if (!isPattern) {
      boolean fits =
          specifier.equals(find) || specifier.startsWith(find.endsWith("/") ? find : find + "/");
      return fits ? replacement + specifier.substring(find.length()) : null;
    }
    Matcher found = Pattern.compile(find).matcher(specifier);
    if (!found.find()) {
      return null;
    }
    return specifier.substring(0, found.start())
        + filled(replacement, found)
        + specifier.substring(found.end());
  }

  /** A replacement with what {@code $&} and {@code $1} stand for in JavaScript. */
  static String filled(String replacement, MatchResult found) {
    return Pattern.compile("\\$([&\\d])")
        .matcher(replacement)
        .replaceAll(
            reference -> {
              int group = reference.group(1).equals("&") ? 0 : Integer.parseInt(reference.group(1));
              return Matcher.quoteReplacement(
                  group > found.groupCount()
                      ? reference.group()
                      : Objects.toString(found.group(group), ""));
            });
  }
}
