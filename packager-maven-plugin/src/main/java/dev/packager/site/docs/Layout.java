package dev.packager.site.docs;

import dev.packager.model.Content;
import dev.packager.model.Html;
import dev.packager.model.Json;
import dev.packager.model.PackagePaths;
import dev.packager.model.RemoteScript;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** What surrounds each article: the head, the header and the navigation. */
final class Layout {
  private final String title;
  private final Map<String, Article> articles;
  private final String packageUrl;
  private final List<RemoteScript> remoteScripts;

  /** The articles are keyed by their page's path, in the order of the navigation. */
  Layout(
      String title,
      Map<String, Article> articles,
      String packageUrl,
      List<RemoteScript> remoteScripts) {
    this.title = title;
    this.articles = articles;
    this.packageUrl = packageUrl;
    this.remoteScripts = remoteScripts;
  }

  /** The index of a project that has no README. */
  Content tableOfContents() {
    String html = "<h1>" + Html.escape(title) + "</h1>\n" + pageList(SiteMap.INDEX);
    return page(SiteMap.INDEX, new Article(title, html, List.of(), false));
  }

  Content page(String path, Article article) {
    String root = PackagePaths.relative(PackagePaths.folder(path), "");
    String name = path.equals(SiteMap.INDEX) ? title : article.label() + " · " + title;
    return Content.of(
        "<!doctype html>\n<html>\n<head>\n<meta charset=\"utf-8\">\n"
            + "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
            + ("<title>" + Html.escape(name) + "</title>\n")
            + "<link rel=\"icon\" href=\"data:,\">\n"
            + ("<link rel=\"stylesheet\" href=\"" + root + SiteMap.STYLE + "\">\n")
            + (article.hasDemos() ? demoScript(root) : "")
            + "</head>\n<body>\n<header>"
            + ("<a class=\"home\" href=\""
                + root
                + SiteMap.INDEX
                + "\">"
                + Html.escape(title)
                + "</a>")
            + "<a class=\"menu\" href=\"#docs:pages\">Pages</a>"
            + ("<a href=\"" + root + "../index.html\">Run</a>")
            + "</header>\n"
            + ("<nav id=\"docs:pages\" aria-label=\"Pages\">\n" + pageList(path) + "</nav>\n")
            + ("<main>\n" + article.html() + "</main>\n</body>\n</html>\n"));
  }

  private String demoScript(String root) {
    List<Object> scripts = new ArrayList<>();
    for (RemoteScript script : remoteScripts) {
      scripts.add(script.toJson());
    }
    String settings = Json.text(Json.object("packageUrl", packageUrl, "remoteScripts", scripts));
    return "<script defer src=\""
        + root
        + SiteMap.SCRIPT
        + "\" data-settings=\""
        + Html.escape(settings)
        + "\"></script>\n";
  }

  private String pageList(String current) {
    StringBuilder html = new StringBuilder("<ul>\n");
    for (Map.Entry<String, Article> page : articles.entrySet()) {
      String path = page.getKey();
      String url = PackagePaths.toUrl(PackagePaths.relative(PackagePaths.folder(current), path));
      String label = path.equals(SiteMap.INDEX) ? "Overview" : page.getValue().label();
      html.append("<li><a href=\"").append(url).append('"');
      html.append(path.equals(current) ? " aria-current=\"page\">" : ">");
      html.append(Html.escape(label)).append("</a>");
      if (path.equals(current) && !page.getValue().sections().isEmpty()) {
        html.append("<ul>");
        for (Article.Section section : page.getValue().sections()) {
          html.append("<li><a href=\"#").append(section.anchor()).append("\">");
          html.append(Html.escape(section.text())).append("</a></li>");
        }
        html.append("</ul>");
      }
      html.append("</li>\n");
    }
    return html.append("</ul>\n").toString();
  }
}
