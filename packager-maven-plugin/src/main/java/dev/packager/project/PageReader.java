package dev.packager.project;

import static java.util.Objects.requireNonNull;

import dev.packager.model.Conventions;
import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import dev.packager.model.SourceFile;
import dev.packager.model.SourceFolder;
import dev.packager.model.WebPage;
import dev.packager.store.FileNames;
import dev.packager.tool.GitUrl;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Attribute;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.Element;
import org.jsoup.nodes.Range;
import org.jsoup.parser.Parser;
import org.jspecify.annotations.Nullable;

/**
 * Finds what a page links to. Its module scripts and style sheets become the imports of an entry
 * module. The HTML is edited by position, so all else stays byte for byte.
 */
final class PageReader {
  private static final Map<String, String> LINKS =
      Map.of(
          "href",
          "link use image",
          "xlink:href",
          "use image",
          "src",
          "script img source video audio track embed input iframe",
          "poster",
          "video",
          "data",
          "object",
          "srcset",
          "img source",
          "imagesrcset",
          "link");
  private static final Pattern IMAGE_META =
      Pattern.compile(
          "(?i)(og:(image|audio|video)(:url|:secure_url)?|twitter:image|msapplication-\\w*(image|logo|config))");
  private static final Pattern CANDIDATE = Pattern.compile("(?:^|,)\\s*([^\\s,]+)");
  private static final Pattern CSS_URL =
      Pattern.compile("(?i)(?:url\\(\\s*[\"']?|@import\\s*[\"'])([^\"')\\s]+)");

  private final SourceFile page;
  private final String path;
  private final Conventions conventions;
  private final Set<String> publicFiles;
  private final @Nullable SourceFolder folder;
  private final List<Diagnostic> problems = new ArrayList<>();
  private final String html;
  private final NavigableMap<Integer, Edit> edits = new TreeMap<>();
  private final StringBuilder entry = new StringBuilder();
  private boolean hasScript;
  private final List<SourceFile> inline = new ArrayList<>();

  private record Edit(int end, WebPage.Part part) {}

  /**
   * Takes the page and its place in the site.
   *
   * @param folder null for a template, which links only to public files
   */
  PageReader(
      SourceFile page,
      String path,
      Conventions conventions,
      Set<String> publicFiles,
      @Nullable SourceFolder folder) {
    this.page = page;
    this.path = path;
    this.conventions = conventions;
    this.publicFiles = publicFiles;
    this.folder = folder;
    html = PageVariables.fill(page, conventions, problems);
  }

  /** Loads the parser's classes, so that the first page need not wait for them. */
  static void warmUp() {
    parse("<!doctype html><script src=a></script>");
  }

  static Document parse(String html) {
    return Jsoup.parse(html, "", Parser.htmlParser().setTrackPosition(true));
  }

  /** Takes a specifier that the entry imports last, as Create React App's does; or null. */
  WebPage read(@Nullable String implied) {
    for (Element element :
        folder == null && conventions.base() == null
            ? List.<Element>of()
            : parse(html).getAllElements()) {
      boolean isInert = element.closest("template, noscript") != null;
      if (element.sourceRange().isTracked() && (folder == null || isInert || !takesOver(element))) {
        link(element);
      }
    }
    PackagerException.throwIfErrors(problems);
    List<WebPage.Part> parts = new ArrayList<>();
    int copied = 0;
    for (Map.Entry<Integer, Edit> edit : edits.entrySet()) {
      parts.add(new WebPage.Markup(html.substring(copied, edit.getKey())));
      parts.add(edit.getValue().part());
      copied = edit.getValue().end();
    }
    parts.add(new WebPage.Markup(html.substring(copied)));
    List<SourceFile> modules = new ArrayList<>();
    if (folder != null) {
      if (implied == null && !html.toLowerCase(Locale.ROOT).contains("<script")) {
        problems.add(
            Diagnostic.warning(
                    "this page runs no script",
                    "Add one: <script type=\"module\" src=\"/src/main.ts\"></script>")
                .in(page.origin()));
      }
      entry
          .append(implied == null ? "" : "import " + Json.quote(implied) + ";")
          .append("export {};");
      modules.add(SourceFile.ofText(moduleName() + ".js", page.origin(), entry.toString()));
      modules.addAll(inline);
    }
    return new WebPage(path, parts, modules, problems);
  }

  private String moduleName() {
    return "_pages/" + PackagePaths.withoutExtension(path);
  }

  /** Moves a script or a style sheet into the entry, and says whether it did. */
  private boolean takesOver(Element element) {
    boolean isScript =
        element.nameIs("script") && element.attr("type").strip().equalsIgnoreCase("module");
    boolean isSheet =
        element.nameIs("link")
            && (element.attr("rel").strip().equalsIgnoreCase("stylesheet")
                || (element.attr("as").equals("style") && element.hasAttr("onload")))
            && !element.hasAttr("disabled");
    String url = element.attr(isScript ? "src" : "href").strip();
    String specifier;
    if (element.hasAttr("vite-ignore")) {
      return false;
    } else if ((isScript && !element.hasAttr("src"))
        || (element.nameIs("style") && namesSource(element.data()))) {
      int start = element.sourceRange().endPos();
      specifier = addInline(blank(0, start) + element.data(), isScript ? ".js" : ".css");
    } else if ((isScript || isSheet)
        && isLocal(url)
        && publicPath(url) == null
        && !(isSheet && isLeftToTheServer(url))) {
      specifier = (url.startsWith("/") || url.startsWith(".") ? "" : "./") + decode(url);
      if (isSheet && element.hasAttr("media") && !element.hasAttr("onload")) {
        specifier =
            addInline(
                "@import "
                    + Json.quote(specifier)
                    + " "
                    + element.attr("media").replaceAll("[;{}]", "")
                    + ";",
                ".css");
      }
    } else {
      return false;
    }
    Range end =
        element.endSourceRange().isTracked() ? element.endSourceRange() : element.sourceRange();
    edits.put(
        element.sourceRange().startPos(),
        new Edit(
            Math.max(end.endPos(), element.sourceRange().endPos()),
            isScript && !hasScript ? new WebPage.ScriptPlace() : new WebPage.Markup("")));
    hasScript |= isScript;
    // On the tag's own line, so that an error points there.
    long missing =
        element.sourceRange().start().lineNumber()
            - 1
            - entry.chars().filter(c -> c == '\n').count();
    entry
        .append("\n".repeat((int) Math.max(0, missing)))
        .append("import ")
        .append(Json.quote(specifier))
        .append(';');
    return true;
  }

  private boolean isLeftToTheServer(String url) {
    return url.startsWith("/") && !url.contains("/node_modules/") && source(url) == null;
  }

  private String blank(int start, int end) {
    return html.substring(start, end).replaceAll("[^\n]", " ").replaceAll(" +\n", "\n");
  }

  /** Adds a module that lies, for its imports, beside the page, and returns its specifier. */
  private String addInline(String code, String extension) {
    String suffix = "#" + (inline.size() + 1) + extension;
    inline.add(
        SourceFile.ofText(moduleName() + suffix.replace('#', '-'), page.origin() + suffix, code));
    return "./" + PackagePaths.name(page.origin()) + suffix;
  }

  private boolean namesSource(String css) {
    return CSS_URL
        .matcher(css)
        .results()
        .anyMatch(
            url ->
                isLocal(url.group(1))
                    && publicPath(url.group(1)) == null
                    && source(url.group(1)) != null);
  }

  private void link(Element element) {
    for (Attribute attribute : element.attributes()) {
      String name = attribute.getKey().toLowerCase(Locale.ROOT);
      Range range = attribute.sourceRange().valueRange();
      boolean isLink =
          name.equals("content")
              ? IMAGE_META
                  .matcher(element.attr(element.hasAttr("property") ? "property" : "name"))
                  .matches()
              : (" " + LINKS.getOrDefault(name, "") + " ")
                  .contains(" " + element.normalName() + " ");
      if (range.isTracked() && name.equals("style")) {
        linkAll(CSS_URL, range.startPos(), range.endPos());
      } else if (range.isTracked() && isLink && !element.hasAttr("vite-ignore")) {
        linkAll(
            name.endsWith("srcset") ? CANDIDATE : Pattern.compile("^\\s*(.*\\S)"),
            range.startPos(),
            range.endPos());
        keepScriptUrl(element, range.startPos(), range.endPos());
      }
    }
    if (element.nameIs("style")) {
      linkAll(
          CSS_URL,
          element.sourceRange().endPos(),
          element.sourceRange().endPos() + element.data().length());
    }
  }

  /** As in Vite, a plain script keeps its URL. */
  private void keepScriptUrl(Element element, int start, int end) {
    Map.Entry<Integer, Edit> edit = edits.ceilingEntry(start);
    if (element.nameIs("script")
        && edit != null
        && edit.getKey() < end
        && edit.getValue().part() instanceof WebPage.AssetLink link) {
      String place = PackagePaths.relative(conventions.root(), link.file().origin());
      if (!place.startsWith("../") && !("/" + place).contains("/node_modules/")) {
        int last = edit.getValue().end();
        if (conventions.base() != null
            && html.charAt(edit.getKey()) != '/'
            && element.root().selectFirst("base[href]") == null) {
          problems.add(
              Diagnostic.warning(
                      "a script without type=\"module\" keeps its relative URL, so it will not load when the page is opened at a nested path",
                      "Write it as " + Json.quote("/" + place) + ".")
                  .at(page.origin(), html, edit.getKey()));
        }
        edits.put(
            edit.getKey(),
            new Edit(
                last,
                new WebPage.ScriptLink(html.substring(edit.getKey(), last), place, link.file())));
      }
    }
  }

  private void linkAll(Pattern urls, int start, int end) {
    for (Matcher found = urls.matcher(html).region(start, Math.min(end, html.length()));
        found.find(); ) {
      String written = found.group(1).replaceFirst("(?s)(?<!&)[?#].*", "");
      String url = Parser.unescapeEntities(written, true);
      String inPublic = isLocal(url) ? publicPath(url) : null;
      String source =
          isLocal(url) && inPublic == null && !url.endsWith(".html") ? source(url) : null;
      if (inPublic != null) {
        edits.put(
            found.start(1),
            new Edit(found.start(1) + written.length(), new WebPage.PublicLink(inPublic)));
      } else if (source != null) {
        edits.put(
            found.start(1),
            new Edit(
                found.start(1) + written.length(),
                new WebPage.AssetLink(requireNonNull(folder).read(source))));
      } else if (folder != null
          && isLocal(url)
          && !PackagePaths.extension(url).isEmpty()
          && !url.contains("%")
          && !url.endsWith("index.html")) {
        problems.add(
            Diagnostic.warning(
                    Json.quote(url) + " is not in the site",
                    "Correct the path, or put the file in the public folder. If your server has it, add the attribute vite-ignore.")
                .at(page.origin(), html, found.start(1)));
      }
    }
  }

  private static boolean isLocal(String url) {
    return !url.isEmpty() && !url.matches("(?is)(//|#|[a-z][a-z0-9+.-]*:).*");
  }

  private static String decode(String url) {
    return GitUrl.decode(url.replaceFirst("(?s)[?#].*", ""));
  }

  /**
   * The public file that a URL means, also once {@code %PUBLIC_URL%} has been filled in; or null.
   */
  private @Nullable String publicPath(String url) {
    String base = conventions.base();
    for (String spelling :
        base != null && url.startsWith(base)
            ? List.of(url.substring(base.length() - 1), url)
            : List.of(url)) {
      String file = PackagePaths.resolve(PackagePaths.folder(path), decode(spelling));
      if (file != null && publicFiles.contains(file)) {
        return file;
      }
    }
    return null;
  }

  private @Nullable String source(String url) {
    String origin =
        FileNames.follow(
            url.startsWith("/") ? conventions.root() : PackagePaths.folder(page.origin()),
            "./" + decode(url));
    return folder != null && folder.startingWith(origin).contains(origin) ? origin : null;
  }
}
