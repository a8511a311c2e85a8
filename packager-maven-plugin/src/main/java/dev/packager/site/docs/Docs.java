package dev.packager.site.docs;

import dev.packager.model.Content;
import dev.packager.model.Html;
import dev.packager.model.PackagePaths;
import dev.packager.model.RemoteScript;
import dev.packager.model.SourceFile;
import dev.packager.tool.WebResources;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** Turns a package's Markdown and literate files into static pages. */
public final class Docs {
  private Docs() {}

  /**
   * Renders a page for each document, and adds the files that the documents link to.
   *
   * @param files the package's sources, and the README beside the POM
   * @param packageUrl where demos find the package, relative to the docs folder
   * @return the files by their path in the docs folder; none if there is nothing to document
   */
  public static SortedMap<String, Content> render(
      String title, List<SourceFile> files, String packageUrl, List<RemoteScript> remoteScripts) {
    SortedMap<String, Content> output = new TreeMap<>();
    SiteMap map = new SiteMap(files);
    if (map.documents().isEmpty()) {
      return output;
    }

    Map<String, Article> articles = new LinkedHashMap<>();
    Markdown markdown = new Markdown(map);
    for (SourceFile document : map.documents()) {
      articles.put(map.pathOf(document), markdown.render(document));
    }

    Layout layout = new Layout(title, articles, packageUrl, remoteScripts);
    output.put(SiteMap.INDEX, layout.tableOfContents());
    for (Map.Entry<String, Article> page : articles.entrySet()) {
      output.put(page.getKey(), layout.page(page.getKey(), page.getValue()));
      if (page.getValue().hasDemos() && !output.containsKey(SiteMap.SCRIPT)) {
        output.put(SiteMap.SCRIPT, Content.of(WebResources.text("docs-demo.js")));
      }
    }
    for (SourceFile file : map.linked()) {
      String path = map.pathOf(file);
      output.put(
          path,
          SiteMap.isCopied(file) ? Content.of(file.bytes()) : layout.page(path, listing(file)));
    }
    output.put(SiteMap.STYLE, Content.of(WebResources.text("docs.css")));
    return output;
  }

  /** Whether the docs could reveal code from the file, in a literate page or a listing. */
  public static boolean showsCode(SourceFile file) {
    return SiteMap.isDocument(file)
        ? !SiteMap.literateLanguage(file.path()).isEmpty()
        : !SiteMap.isCopied(file);
  }

  private static Article listing(SourceFile file) {
    String code = Highlighter.block(file.text(), PackagePaths.extension(file.path()));
    String html = "<h1>" + Html.escape(file.path()) + "</h1>\n" + code;
    return new Article(file.path(), html, List.of(), false);
  }
}
