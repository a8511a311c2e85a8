package dev.packager.site.docs;

import dev.packager.model.Html;
import dev.packager.model.SourceFile;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.commonmark.node.AbstractVisitor;
import org.commonmark.node.Code;
import org.commonmark.node.FencedCodeBlock;
import org.commonmark.node.Heading;
import org.commonmark.node.HtmlBlock;
import org.commonmark.node.HtmlInline;
import org.commonmark.node.Image;
import org.commonmark.node.IndentedCodeBlock;
import org.commonmark.node.Link;
import org.commonmark.node.ListItem;
import org.commonmark.node.Node;
import org.commonmark.node.SoftLineBreak;
import org.commonmark.node.Text;

/**
 * Prepares one parsed document for its page: anchors, links, highlighted code and demos. Afterwards
 * all raw HTML in the tree is safe to write as it is.
 */
final class Rewriter extends AbstractVisitor {
  private static final Pattern BARE_URL =
      Pattern.compile("\\bhttps?://[^\\s<>\"]*[^\\s<>\"'.,:;!?)\\]]");

  private final SourceFile file;
  private final SiteMap map;
  private final String literate;
  private final Set<String> anchors = new HashSet<>();
  private final List<Article.Section> sections = new ArrayList<>();
  private String title = "";
  private boolean hasDemos;
  private boolean inLink;

  Rewriter(SourceFile file, SiteMap map) {
    this.file = file;
    this.map = map;
    this.literate = SiteMap.literateLanguage(file.path());
  }

  Article article(String html) {
    if (literate.isEmpty()) {
      return new Article(title.isEmpty() ? file.path() : title, html, sections, hasDemos);
    }
    String heading = title.isEmpty() ? "<h1>" + Html.escape(file.path()) + "</h1>\n" : "";
    return new Article(file.path(), heading + html, sections, hasDemos);
  }

  @Override
  public void visit(Heading heading) {
    String text = textOf(heading).strip();
    String slug = slug(text);
    String anchor = slug;
    for (int n = 1; !anchors.add(anchor); n++) {
      anchor = slug + "-" + n;
    }
    if (heading.getLevel() == 1 && title.isEmpty()) {
      title = text;
    } else if (heading.getLevel() == 2) {
      sections.add(new Article.Section(anchor, text));
    }
    visitChildren(heading);
    HtmlInline link = new HtmlInline();
    link.setLiteral(
        "<a class=\"anchor\" id=\""
            + anchor
            + "\" href=\"#"
            + anchor
            + "\" aria-label=\"Link to this section\"></a>");
    heading.appendChild(link);
  }

  @Override
  public void visit(Link link) {
    link.setDestination(map.link(file, link.getDestination()));
    inLink = true;
    visitChildren(link);
    inLink = false;
  }

  @Override
  public void visit(Image image) {
    image.setDestination(map.link(file, image.getDestination()));
  }

  @Override
  public void visit(Text text) {
    String rest = text.getLiteral();
    if (inLink || !rest.contains("://")) {
      return;
    }
    int start = 0;
    for (Matcher url = BARE_URL.matcher(rest); url.find(); start = url.end()) {
      Link link = new Link(url.group(), null);
      link.appendChild(new Text(url.group()));
      text.insertBefore(new Text(rest.substring(start, url.start())));
      text.insertBefore(link);
    }
    text.setLiteral(rest.substring(start));
  }

  @Override
  public void visit(ListItem item) {
    Node paragraph = item.getFirstChild();
    if (paragraph != null && paragraph.getFirstChild() instanceof Text text) {
      String task = text.getLiteral();
      if (task.startsWith("[ ] ") || task.regionMatches(true, 0, "[x] ", 0, 4)) {
        text.setLiteral((task.charAt(1) == ' ' ? "☐" : "☑") + task.substring(3));
      }
    }
    visitChildren(item);
  }

  @Override
  public void visit(IndentedCodeBlock code) {
    replace(code, Highlighter.block(code.getLiteral(), literate));
  }

  @Override
  public void visit(FencedCodeBlock code) {
    List<String> words = List.of(code.getInfo().toLowerCase(Locale.ROOT).split(" "));
    String language = words.get(0).isEmpty() ? literate : words.get(0);
    String html = Highlighter.block(code.getLiteral(), language);
    if (words.contains("demo") && (language.equals("js") || language.equals("javascript"))) {
      hasDemos = true;
      html =
          "<figure class=\"demo\" data-module=\""
              + Html.escape(file.path())
              + "\">"
              + html
              + "</figure>";
    }
    replace(code, html);
  }

  @Override
  public void visit(HtmlInline html) {
    if (html.getLiteral().startsWith("<a ") || html.getLiteral().equals("</a>")) {
      inLink = literate.isEmpty() && !html.getLiteral().equals("</a>");
    }
    html.setLiteral(safe(html.getLiteral()));
  }

  @Override
  public void visit(HtmlBlock html) {
    String safe = safe(html.getLiteral());
    html.setLiteral(literate.isEmpty() ? safe : "<p>" + safe + "</p>");
  }

  /** A comment in code that mentions a tag means the tag's name; a README means the element. */
  private String safe(String html) {
    return literate.isEmpty()
        ? RawHtml.filter(html, url -> map.link(file, url))
        : Html.escape(html);
  }

  private static void replace(Node node, String html) {
    HtmlBlock block = new HtmlBlock();
    block.setLiteral(html);
    node.insertBefore(block);
    node.unlink();
  }

  private static String textOf(Node node) {
    if (node instanceof Text text) {
      return text.getLiteral();
    } else if (node instanceof Code code) {
      return code.getLiteral();
    }
    StringBuilder text = new StringBuilder(node instanceof SoftLineBreak ? " " : "");
    for (Node child = node.getFirstChild(); child != null; child = child.getNext()) {
      text.append(child instanceof Image ? "" : textOf(child));
    }
    return text.toString();
  }

  /** GitHub's anchor for a heading, so that one link works both there and here. */
  private static String slug(String heading) {
    StringBuilder slug = new StringBuilder();
    String text = heading.toLowerCase(Locale.ROOT);
    for (int i = 0; i < text.length(); i = text.offsetByCodePoints(i, 1)) {
      int c = text.codePointAt(i);
      int type = Character.getType(c);
      boolean mark = type == Character.NON_SPACING_MARK || type == Character.COMBINING_SPACING_MARK;
      if (c == ' ') {
        slug.append('-');
      } else if (Character.isLetterOrDigit(c) || mark || c == '-' || c == '_') {
        slug.appendCodePoint(c);
      }
    }
    return slug.isEmpty() ? "section" : slug.toString();
  }
}
