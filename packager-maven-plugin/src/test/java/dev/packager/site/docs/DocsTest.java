package dev.packager.site.docs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.model.SourceFile;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DocsTest {
  static SourceFile readme(String text) {
    return SourceFile.ofText("README.md", "README.md", text);
  }

  static SourceFile source(String path, String text) {
    return SourceFile.ofText(path, "src/main/web/" + path, text);
  }

  private static Map<String, String> render(SourceFile... files) {
    Map<String, String> pages = new TreeMap<>();
    Docs.render("App", List.of(files), "../main.json", List.of())
        .forEach((path, content) -> pages.put(path, new String(content.bytes(), UTF_8)));
    return pages;
  }

  @Test
  void writesNothingWithoutDocuments() {
    assertThat(render(source("main.ts", "1"))).isEmpty();
  }

  @Test
  void givesEachDocumentAPageAndNoScript() {
    Map<String, String> pages =
        render(
            source("lib/a.coffee.md", "Adds.\n\n    a = -> yes\n"),
            source("b.litcoffee", "B"),
            source("lib/README.md", "# Library"),
            source("main.ts", "1"),
            readme("# Hello"));
    assertThat(pages)
        .containsOnlyKeys("index.html", "b.html", "lib/a.html", "lib/index.html", "docs.css");
    assertThat(pages.get("lib/a.html"))
        .contains("<p>Adds.</p>", "<span class=\"keyword\">yes</span>", "href=\"../docs.css\"")
        .contains("<a href=\"index.html\">Library</a>", "<a href=\"../index.html\">Overview</a>")
        .doesNotContain("<script");
  }

  @Test
  void listsThePagesWhenThereIsNoReadme() {
    assertThat(render(source("guide.md", "# Guide")).get("index.html"))
        .contains("<h1>App</h1>\n<ul>\n<li><a href=\"guide.html\">Guide</a>");
  }

  @Test
  void keepsDocumentsWhoseNamesCollideWhateverTheirOrder() {
    SourceFile[] files = {
      source("README.md", "inner"),
      source("index.js.md", "code"),
      source("A.md", "upper"),
      source("a.md", "lower"),
      readme("outer")
    };
    Map<String, String> pages = render(files);
    assertThat(pages)
        .containsOnlyKeys(
            "index.html", "README.md.html", "index.js.md.html", "A.html", "a.md.html", "docs.css");
    assertThat(pages.get("index.html")).contains("outer");
    Collections.reverse(Arrays.asList(files));
    assertThat(render(files)).isEqualTo(pages);
  }

  @ParameterizedTest
  @CsvSource({
    "../../../../README.md#use, ../index.html#use",
    "/README.md, ../index.html",
    "../my%20guide.md, ../my%20guide.html",
    "./b, b.html",
    "../main.ts, ../main.ts.html",
    "../../public/logo.png, ../../logo.png",
    "https://example.org/a.md, https://example.org/a.md",
    "missing%.md, missing%.md",
    "#top, #top",
    "JavaScript:alert(1), #"
  })
  void leadsLinksToPages(String written, String expected) {
    Map<String, String> pages =
        render(
            readme(""),
            source("lib/a.md", "[link](" + written + ")"),
            source("lib/b.coffee.md", ""),
            source("my guide.md", ""),
            source("main.ts", "let a"));
    assertThat(pages.get("lib/a.html")).contains("<a href=\"" + expected + "\">link</a>");
    assertThat(pages.containsKey("main.ts.html")).isEqualTo(written.endsWith(".ts"));
  }

  @Test
  void namesAnchorsAsGitHubDoes() {
    assertThat(render(readme("## The `a.b()` call!\n## Größe\n## Größe")).get("index.html"))
        .contains("id=\"the-ab-call\"", "id=\"größe\"", "id=\"größe-1\"");
  }

  @Test
  void rendersTablesTasksAndBareAddresses() {
    assertThat(
            render(readme("a|b\n-|-\n1|~~2~~\n\n- [x] see http://example.org/a."))
                .get("index.html"))
        .contains(
            "<td><del>2</del></td>",
            "☑ see <a href=\"http://example.org/a\">http://example.org/a</a>.");
  }

  @Test
  void keepsFormattingTagsInMarkdownButNotInCodeComments() {
    String text = "Press <kbd onclick='x()'>A</kbd><!-- note --> <a href='&#106;avascript:x'>b</a>";
    Map<String, String> pages = render(readme(text), source("a.js.md", text));
    assertThat(pages.get("index.html"))
        .contains("Press <kbd>A</kbd> <a href=\"&amp;#106;avascript:x\">");
    assertThat(pages.get("a.html")).contains("Press &lt;kbd");
  }

  @Property(seed = "1", tries = 300)
  void noTextAddsAScriptOrEndsTheArticle(@ForAll("markup") String text) {
    String page = render(readme(text)).get("index.html");
    assertThat(page).doesNotContain("<script", "<!--", "<style").containsOnlyOnce("</main>");
  }

  @Provide
  Arbitrary<String> markup() {
    return Arbitraries.of(
            "<script>",
            "</main>",
            "<!--",
            "-->",
            "<style",
            "<div ",
            "title=",
            "\"",
            ">",
            "\n",
            "\n\n",
            "# ",
            "```",
            "    ",
            "![",
            "](a)",
            "<",
            "a")
        .list()
        .ofMaxSize(12)
        .map(parts -> String.join("", parts));
  }
}
