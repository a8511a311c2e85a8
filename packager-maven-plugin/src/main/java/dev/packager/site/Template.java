package dev.packager.site;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.model.Content;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.DocumentType;
import org.jsoup.nodes.Element;
import org.jsoup.nodes.Range;
import org.jsoup.parser.Parser;

/** A page's HTML, the user's or an empty one, and the places where we add to it. */
record Template(
    String beforeHead, String head, String body, String afterBody, Set<String> present) {
  static final Template EMPTY =
      new Template(
          "<!DOCTYPE html>\n<html>\n<head>",
          "\n",
          "</head>\n<body>\n",
          "</body>\n</html>\n",
          Set.of());

  /** Cuts the text by the parser's positions, so that all of it stays as it was written. */
  static Template of(String source) {
    Document page = parse(source);
    // We write UTF-8, whatever the template was saved as.
    Element charset = page.selectFirst("meta[charset], meta[http-equiv=content-type]");
    if (charset != null) {
      return of(
          source.substring(0, charset.sourceRange().startPos())
              + source.substring(charset.sourceRange().endPos()));
    }
    DocumentType doctype = page.documentType();
    Element html = page.expectFirst("html");
    int headStart =
        isWritten(page.head().sourceRange())
            ? page.head().sourceRange().endPos()
            : isWritten(html.sourceRange())
                ? html.sourceRange().endPos()
                : doctype == null ? 0 : doctype.sourceRange().endPos();
    int headEnd =
        firstStart(headStart, headStart, page.head().endSourceRange(), page.body().sourceRange());
    int bodyEnd =
        firstStart(headEnd, source.length(), page.body().endSourceRange(), html.endSourceRange());
    Set<String> present = new HashSet<>();
    for (Element element : page.select("title, meta[name]")) {
      if (element.closest("svg, template") == null) {
        present.add(
            element.nameIs("title")
                ? "title"
                : "meta " + element.attr("name").toLowerCase(Locale.ROOT));
      }
    }
    return new Template(
        (doctype == null ? "<!DOCTYPE html>\n" : "") + source.substring(0, headStart),
        source.substring(headStart, headEnd),
        source.substring(headEnd, bodyEnd) + (isWritten(page.body().sourceRange()) ? "" : "<body>"),
        source.substring(bodyEnd),
        present);
  }

  private static Document parse(String html) {
    return Jsoup.parse(html, "", Parser.htmlParser().setTrackPosition(true));
  }

  private static boolean isWritten(Range tag) {
    return tag.isTracked() && !tag.isImplicit();
  }

  private static int firstStart(int earliest, int fallback, Range... tags) {
    return Stream.of(tags)
        .filter(Template::isWritten)
        .mapToInt(Range::startPos)
        .filter(start -> start >= earliest)
        .findFirst()
        .orElse(fallback);
  }

  /** Whether the template has a title, or for {@code "meta x"} that meta element. */
  boolean has(String element) {
    return present.contains(element);
  }

  /** The page with markup added to the end of its head and of its body. */
  Content fill(String inHead, Content inBody) {
    return out -> {
      out.write((beforeHead + "\n<meta charset=\"utf-8\">" + head + inHead + body).getBytes(UTF_8));
      inBody.writeTo(out);
      out.write(afterBody.getBytes(UTF_8));
    };
  }
}
