package dev.packager.site.docs;

import dev.packager.model.SourceFile;
import java.util.List;
import org.commonmark.Extension;
import org.commonmark.ext.gfm.strikethrough.StrikethroughExtension;
import org.commonmark.ext.gfm.tables.TablesExtension;
import org.commonmark.node.Node;
import org.commonmark.parser.Parser;
import org.commonmark.renderer.html.HtmlRenderer;

/** Renders a document as GitHub would. */
final class Markdown {
  private final List<Extension> extensions =
      List.of(TablesExtension.create(), StrikethroughExtension.create());
  private final Parser parser = Parser.builder().extensions(extensions).build();
  private final HtmlRenderer renderer = HtmlRenderer.builder().extensions(extensions).build();
  private final SiteMap map;

  Markdown(SiteMap map) {
    this.map = map;
  }

  Article render(SourceFile file) {
    Node document = parser.parse(file.text());
    Rewriter rewriter = new Rewriter(file, map);
    document.accept(rewriter);
    return rewriter.article(renderer.render(document));
  }
}
