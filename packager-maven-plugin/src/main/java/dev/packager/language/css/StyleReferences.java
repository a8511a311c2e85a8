package dev.packager.language.css;

import dev.packager.model.PackagePaths;
import java.net.URL;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Finds the files that a style sheet names, in {@code url()}, {@code image-set()} and
 * {@code @import}.
 */
public final class StyleReferences {
  public static final String STRING = "\"(?:[^\"\\\\\\n]++|\\\\.)*+\"|'(?:[^'\\\\\\n]++|\\\\.)*+'";
  private static final String URL =
      "url\\(\\s*+(" + STRING + "|(?:[^)\\s\"'\\\\]++|\\\\.)*+)\\s*+\\)";
  private static final Pattern TOKEN =
      Pattern.compile(
          "/\\*.*?(?:\\*/|\\z)|@import\\s*+(?:("
              + STRING
              + ")|"
              + URL
              + ")([^;]*+);?|(?<![\\w-])"
              + URL
              + "|image-set\\(|("
              + STRING
              + ")",
          Pattern.CASE_INSENSITIVE | Pattern.DOTALL);
  private static final Pattern CONDITIONS =
      Pattern.compile(
          "\\s*(layer\\b(?:\\(([^)]*)\\))?)?\\s*(?:supports(\\((?:[^()]|\\([^()]*\\))*\\)))?\\s*(.*)",
          Pattern.CASE_INSENSITIVE | Pattern.DOTALL);

  private StyleReferences() {}

  /**
   * A reference to a file.
   *
   * @param start where the {@code url()} or the rule begins
   * @param path the file, from the style sheet or the root; empty for an import from elsewhere
   * @param before what goes in front of the file's URL or its CSS
   * @param after what goes behind it
   * @param conditions what follows an import's URL
   */
  public record Reference(
      int start,
      int end,
      String path,
      boolean isImport,
      String before,
      String after,
      String conditions) {}

  public static List<Reference> in(String css) {
    List<Reference> references = new ArrayList<>();
    int imageSet = -1;
    for (Matcher token = TOKEN.matcher(css); token.find(); ) {
      imageSet = token.group().equalsIgnoreCase("image-set(") ? token.end() : imageSet;
      boolean isImport = token.group(3) != null;
      String written = token.group(isImport ? (token.group(1) != null ? 1 : 2) : 4);
      if (token.group(5) != null && imageSet >= 0) {
        int depth = depth(css.substring(imageSet, token.start()));
        written = depth == 0 ? token.group(5) : null;
        imageSet = depth < 0 ? -1 : imageSet;
      }
      if (written == null) {
        continue;
      }
      String url =
          (written.matches("(?s)[\"'].*") ? written.substring(1, written.length() - 1) : written)
              .replaceAll("\\\\(\\W)", "$1");
      String path = pathIn(url);
      if (isImport) {
        references.add(conditional(token, path));
      } else if (!path.isEmpty()) {
        String fragment = fragmentIn(url);
        references.add(
            new Reference(token.start(), token.end(), path, false, "url(\"", fragment + "\")", ""));
      }
    }
    return references;
  }

  /** The file that a URL names; empty if it is elsewhere. */
  public static String pathIn(String url) {
    return url.matches("(?is)(//|[a-z][a-z0-9+.-]*:).*")
        ? ""
        : PackagePaths.fromUrl(url.replaceFirst("(?s)[?#].*", ""));
  }

  public static String fragmentIn(String url) {
    return url.contains("#") ? url.substring(url.indexOf('#')).replace("\"", "%22") : "";
  }

  /** How many parentheses are open at the end; negative once one more has been closed. */
  private static int depth(String css) {
    int depth = 0;
    for (char sign : css.replaceAll(STRING, "").toCharArray()) {
      depth += depth < 0 ? 0 : sign == '(' ? 1 : sign == ')' ? -1 : 0;
    }
    return depth;
  }

  /** An import's layer, feature query and media query become blocks around what it imports. */
  private static Reference conditional(Matcher token, String path) {
    Matcher conditions = CONDITIONS.matcher(token.group(3));
    List<String> blocks = new ArrayList<>();
    if (conditions.matches()) {
      if (conditions.group(1) != null) {
        blocks.add("@layer " + Objects.toString(conditions.group(2), "") + "{");
      }
      if (conditions.group(3) != null) {
        blocks.add("@supports " + conditions.group(3) + "{");
      }
      if (!conditions.group(4).isBlank()) {
        blocks.add("@media " + conditions.group(4).strip() + "{");
      }
    }
    return new Reference(
        token.start(),
        token.end(),
        path,
        true,
        String.join("", blocks),
        "}".repeat(blocks.size()),
        token.group(3));
  }
}
