package dev.packager.project;

import dev.packager.js.Scan;
import dev.packager.model.Conventions;
import dev.packager.model.Diagnostic;
import dev.packager.model.Html;
import dev.packager.model.Rule;
import dev.packager.model.SourceFile;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jsoup.nodes.Comment;
import org.jsoup.nodes.DataNode;
import org.jsoup.nodes.Range;

/**
 * Fills in {@code %VITE_NAME%} and {@code %PUBLIC_URL%} in a page. A value stays text wherever it
 * lands.
 */
final class PageVariables {
  private static final Pattern VARIABLE = Pattern.compile("%([A-Za-z_][\\w]*)%");

  private static final String META = "import.meta.env.";

  private PageVariables() {}

  static String fill(SourceFile page, Conventions conventions, List<Diagnostic> problems) {
    String html = page.text();
    if (conventions.has(Rule.REACT_SCRIPTS) && html.contains("<%")) {
      problems.add(
          Diagnostic.error(
                  "this is a template for webpack's HTML plugin, which Packager does not run",
                  "Write plain HTML, with %REACT_APP_NAME% for a value.")
              .unsupported()
              .at(page.origin(), html, html.indexOf("<%")));
    }
    if (!VARIABLE.matcher(html).find()) {
      return html;
    }
    Map<String, String> values = new HashMap<>(conventions.constants().process());
    values.putAll(conventions.constants().meta());
    if (conventions.has(Rule.REACT_SCRIPTS)) {
      values.put("NODE_ENV", "true".equals(values.get("PROD")) ? "production" : "development");
    } else if (!conventions.has(Rule.CLOSED_ENV)) {
      // In a template, these may be for a server to fill in.
      values.keySet().removeAll(Set.of("MODE", "DEV", "PROD", "SSR", "BASE_URL"));
    }
    AppReader.startingWith(META, conventions.constants().define())
        .forEach((name, value) -> values.put(name.substring(META.length()), value));
    List<Range> code = new ArrayList<>();
    List<Range> comments = new ArrayList<>();
    PageReader.parse(html)
        .forEachNode(
            node -> {
              if (node instanceof DataNode || node instanceof Comment) {
                (node instanceof Comment ? comments : code).add(node.sourceRange());
              }
            });
    return VARIABLE
        .matcher(html)
        .replaceAll(
            found -> {
              String value = values.get(found.group(1));
              if (holds(comments, found.start()) || value == null) {
                if (value == null
                    && !holds(comments, found.start())
                    && found.group(1).matches("(VITE|REACT_APP)_.*")) {
                  problems.add(
                      Diagnostic.warning(
                              found.group() + " has no value",
                              "Give it one in a .env file, or in the POM's <env>.")
                          .at(page.origin(), html, found.start()));
                }
                return Matcher.quoteReplacement(found.group());
              }
              String text = value.startsWith("\"") ? Scan.strings(value).get(0) : value;
              return Matcher.quoteReplacement(
                  holds(code, found.start())
                      ? inString(text)
                      : Html.escape(text).replace("\n", "&#10;"));
            });
  }

  private static boolean holds(List<Range> ranges, int offset) {
    return ranges.stream().anyMatch(range -> range.startPos() <= offset && offset < range.endPos());
  }

  /** Escaped for a string of any kind in a script. */
  private static String inString(String text) {
    StringBuilder escaped = new StringBuilder();
    text.chars()
        .forEach(
            c ->
                escaped.append(
                    c < ' ' || "\"'`\\<$".indexOf(c) >= 0
                        ? "\\u" + HexFormat.of().toHexDigits((char) c)
                        : (char) c));
    return escaped.toString();
  }
}
