package dev.packager.site.docs;

import dev.packager.model.Html;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Keeps the formatting tags that READMEs use, and turns all other HTML into text. A page's own
 * structure uses none of the tags kept here, so no stray or missing end tag can reach it.
 */
final class RawHtml {
  private static final Set<String> TAGS =
      Set.of(
          ("a abbr b blockquote br center code dd del details div dl dt em h1 h2 h3 h4 h5 h6 hr i img"
                  + " ins kbd li mark ol p pre s samp small span strong sub summary sup table tbody"
                  + " td tfoot th thead tr u ul var")
              .split(" "));
  private static final Set<String> ATTRIBUTES =
      Set.of("align alt colspan height href id name open rowspan src title width".split(" "));
  private static final Pattern MARKUP =
      Pattern.compile("(?s)<!--.*?-->|<(/?)([a-zA-Z][a-zA-Z0-9]*+)(?=[\\s/>])([^<>]*+)>");
  private static final Pattern ATTRIBUTE =
      Pattern.compile("([\\w:-]++)(?:\\s*=\\s*(?:\"([^\"]*)\"|'([^']*)'|(\\S+)))?");

  private RawHtml() {}

  static String filter(String html, UnaryOperator<String> links) {
    StringBuilder out = new StringBuilder();
    int start = 0;
    for (Matcher markup = MARKUP.matcher(html); markup.find(); start = markup.end()) {
      out.append(text(html.substring(start, markup.start())));
      if (markup.group(2) == null) {
        continue;
      }
      String tag = markup.group(2).toLowerCase(Locale.ROOT);
      if (TAGS.contains(tag)) {
        out.append('<').append(markup.group(1)).append(tag);
        out.append(attributes(markup.group(3), links)).append('>');
      } else {
        out.append(text(markup.group()));
      }
    }
    return out.append(text(html.substring(start))).toString();
  }

  private static String attributes(String source, UnaryOperator<String> links) {
    StringBuilder out = new StringBuilder();
    for (Matcher attribute = ATTRIBUTE.matcher(source); attribute.find(); ) {
      String name = attribute.group(1).toLowerCase(Locale.ROOT);
      String value = "";
      for (int group = 2; group <= 4; group++) {
        value = Objects.requireNonNullElse(attribute.group(group), value);
      }
      if (ATTRIBUTES.contains(name)) {
        // A URL is escaped whole, so that an entity cannot hide its scheme from the check.
        String escaped =
            name.equals("href") || name.equals("src")
                ? Html.escape(links.apply(value.replace("&amp;", "&").strip()))
                : text(value).replace("\"", "&quot;");
        out.append(' ').append(name).append("=\"").append(escaped).append('"');
      }
    }
    return out.toString();
  }

  /** Leaves entities as they are. */
  private static String text(String html) {
    return html.replace("<", "&lt;").replace(">", "&gt;");
  }
}
