package dev.packager.render;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.model.Content;
import dev.packager.model.SourceFile;
import java.util.HashSet;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A page's HTML, the user's or an empty one, and the places where we add to it. */
final class Template {
  private static final String EMPTY =
      "<!DOCTYPE html>\n<html>\n<head>\n</head>\n<body>\n</body>\n</html>\n";
  private static final Pattern TAG =
      Pattern.compile(
          "<!--.*?(?:-->|\\z)|<(script|style|textarea|title|svg|template)(?=[\\s>/]).*?(?:</\\1\\s*>|\\z)|<(/?[a-z]++|!doctype)((?:[^>\"']++|\"[^\"]*+\"|'[^']*+')*+)>",
          Pattern.CASE_INSENSITIVE | Pattern.DOTALL);

  private final String html;
  private final Set<String> present = new HashSet<>();
  private int headStart;
  private int headEnd = -1;
  private int bodyEnd = -1;

  private Template(String source) {
    StringBuilder kept = new StringBuilder();
    int copied = 0;
    for (Matcher tag = TAG.matcher(source); tag.find(); ) {
      kept.append(source, copied, tag.start());
      copied = tag.end();
      String name =
          Objects.toString(tag.group(1), Objects.toString(tag.group(2), ""))
              .toLowerCase(Locale.ROOT);
      String attributes = Objects.toString(tag.group(3), "").toLowerCase(Locale.ROOT);
      // We write UTF-8, whatever the template was saved as.
      if (name.equals("meta")
          && attributes.matches(
              "(?s).*\\s(charset\\s*=|http-equiv\\s*=\\s*[\"']?content-type).*")) {
        continue;
      }
      note(name, attributes, kept.length(), kept.length() + tag.group().length());
      kept.append(tag.group());
    }
    html = kept.append(source, copied, source.length()).toString();
    headEnd = Math.max(headEnd, headStart);
    bodyEnd = bodyEnd < headEnd ? html.length() : bodyEnd;
  }

  static Template of(@Nullable SourceFile file) {
    return new Template(file == null ? EMPTY : file.text());
  }

  private void note(String name, String attributes, int start, int end) {
    switch (name) {
      case "!doctype", "html", "head" -> headStart = headEnd < 0 ? end : headStart;
      case "/head", "body" -> headEnd = headEnd < 0 ? start : headEnd;
      case "/body", "/html" -> bodyEnd = bodyEnd < 0 ? start : bodyEnd;
      case "meta" ->
          present.add(
              attributes.replaceFirst("(?s).*\\sname\\s*=\\s*[\"']?([\\w-]+).*", "meta $1"));
      default -> {}
    }
    present.add(name);
  }

  /**
   * Whether the template has an element of that name, or for {@code "meta x"} that meta element.
   */
  boolean has(String element) {
    return present.contains(element);
  }

  /** The page with markup added to the end of its head and of its body. */
  Content fill(String head, Content body) {
    String start =
        (has("!doctype") ? "" : "<!DOCTYPE html>\n")
            + html.substring(0, headStart)
            + "\n<meta charset=\"utf-8\">"
            + html.substring(headStart, headEnd)
            + head
            + html.substring(headEnd, bodyEnd)
            + (has("body") ? "" : "<body>");
    return out -> {
      out.write(start.getBytes(UTF_8));
      body.writeTo(out);
      out.write(html.substring(bodyEnd).getBytes(UTF_8));
    };
  }
}
