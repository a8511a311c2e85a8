package dev.packager;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.testing.Folders;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.commonmark.ext.gfm.tables.TablesExtension;
import org.commonmark.parser.Parser;
import org.commonmark.renderer.html.HtmlRenderer;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.Element;
import org.jsoup.select.Elements;
import org.junit.jupiter.api.Test;

/** Holds the README and docs/ to the plugin's descriptor, to its messages and to each other. */
class ManualTest {
  private static final Path ROOT = Path.of("..");
  private static final Map<Path, Document> RENDERED = new ConcurrentHashMap<>();
  private static final Pattern STRING = Pattern.compile("\"((?:[^\"\\\\\n]|\\\\.)*+)\"");

  @Test
  void theTableOfGoalsHasEachGoalWithItsPhase() {
    List<String> documented = new ArrayList<>();
    for (Elements row : rows("goal")) {
      String phase = row.get(1).text().replace(", if you bind it", "");
      names(row).forEach(name -> documented.add(name + " " + phase));
    }
    assertThat(documented)
        .containsExactlyInAnyOrderElementsOf(
            goals().stream().map(goal -> text(goal, "goal") + " " + text(goal, "phase")).toList());
  }

  /**
   * A default that the descriptor has opens its cell, as code. One that the plugin works out for
   * itself is told in words.
   */
  @Test
  void theTablesOfParametersHaveEachOnceWithItsPropertyAndDefault() {
    List<String> documented = new ArrayList<>();
    for (Elements row : rows("parameter")) {
      String value =
          row.get(1).firstChild() instanceof Element code && code.nameIs("code") ? code.text() : "";
      boolean hasProperty = !row.get(2).text().endsWith("POM only.");
      for (String name : names(row)) {
        documented.add(describe(name, hasProperty ? "${packager." + name + "}" : "", value));
      }
    }
    Set<String> offered = new TreeSet<>();
    for (Element goal : goals()) {
      // Maven generates this goal and its parameters.
      if (!text(goal, "goal").equals("help")) {
        goal.select("parameter:has(editable:containsOwn(true)) > name")
            .forEach(name -> offered.add(describe(goal, name.text())));
      }
    }
    assertThat(documented).containsExactlyInAnyOrderElementsOf(offered);
  }

  @Test
  void theTableByLayoutHasEachDefaultThatIsLeftToIt() {
    List<String> byLayout =
        rows("parameter").stream()
            .filter(row -> row.get(1).text().equals("by layout"))
            .flatMap(row -> names(row).stream())
            .toList();
    assertThat(
            render(ROOT.resolve("docs/goals.md"))
                .select("h2:containsOwn(Defaults by layout) + p + table td:first-child code")
                .eachText())
        .containsExactlyInAnyOrderElementsOf(byLayout);
  }

  @Test
  void eachRelativeLinkLeadsToAFileAndAHeading() {
    List<String> broken = new ArrayList<>();
    for (Path page : pages()) {
      for (Element link : render(page).select("a, img")) {
        String url = link.attr("href") + link.attr("src");
        if (!url.matches("https?://.*") && !exists(page, url)) {
          broken.add(ROOT.relativize(page) + ": " + url);
        }
      }
    }
    assertThat(broken).isEmpty();
  }

  @Test
  void theReadmeLinksToEachPage() {
    assertThat(render(ROOT.resolve("README.md")).select("a").eachAttr("href"))
        .containsAll(pages().stream().skip(1).map(page -> "docs/" + page.getFileName()).toList());
  }

  /** A heading is a message, with an ellipsis for each part that varies. */
  @Test
  void eachCommonErrorIsQuotedAsOneClassWritesIt() {
    Path sources = Path.of("src/main/java");
    List<String> texts =
        Folders.list(sources).stream().map(path -> strings(sources.resolve(path))).toList();
    List<String> quotes = render(ROOT.resolve("docs/errors.md")).select("h3").eachText();
    assertThat(quotes).isNotEmpty();
    assertThat(quotes)
        .filteredOn(
            quote ->
                texts.stream()
                    .noneMatch(
                        text ->
                            Stream.of(quote.split("…"))
                                .map(String::strip)
                                .allMatch(text::contains)))
        .as("messages in docs/errors.md that no class has")
        .isEmpty();
  }

  /** The string literals of a source file, joined. */
  private static String strings(Path source) {
    return STRING
        .matcher(Folders.read(source))
        .results()
        .map(literal -> literal.group(1).replace("\\\"", "\""))
        .collect(joining());
  }

  private static boolean exists(Path page, String url) {
    String[] parts = url.split("#", 2);
    Path target = parts[0].isEmpty() ? page : page.resolveSibling(parts[0]);
    return Files.exists(target)
        && (parts.length == 1
            || render(target).select("h1, h2, h3, h4").eachText().stream()
                .map(ManualTest::anchor)
                .anyMatch(parts[1]::equals));
  }

  /** As GitHub makes it. */
  private static String anchor(String heading) {
    return heading.toLowerCase(Locale.ROOT).replaceAll("[^\\w -]", "").replace(' ', '-');
  }

  private static String describe(Element goal, String name) {
    Elements setting = goal.select("configuration > " + name);
    // The manual gives no address for the download site of Node.js.
    return describe(
        name, setting.text(), name.equals("nodeMirror") ? "" : setting.attr("default-value"));
  }

  /** The manual shortens Maven's folders, and writes another plugin's property as its option. */
  private static String describe(String name, String property, String value) {
    return "%s property=%s default=%s"
        .formatted(
            name,
            property,
            value
                .replace("${project.basedir}/", "")
                .replace("${project.build.directory}", "target")
                .replace("${user.home}", "~")
                .replaceFirst("^-D(.*)", "\\${$1}"));
  }

  private static Elements goals() {
    String descriptor = Folders.read(Path.of("target/classes/META-INF/maven/plugin.xml"));
    return Jsoup.parse(descriptor, org.jsoup.parser.Parser.xmlParser()).select("mojo");
  }

  private static String text(Element goal, String child) {
    return goal.select("> " + child).text();
  }

  /** The cells of each row, in all tables whose first column has this title. */
  private static List<Elements> rows(String title) {
    return pages().stream()
        .flatMap(page -> render(page).select("table").stream())
        .filter(table -> table.expectFirst("th").text().equals(title))
        .flatMap(table -> table.select("tbody > tr").stream())
        .map(Element::children)
        .toList();
  }

  private static List<String> names(Elements row) {
    return List.of(row.get(0).text().split(", "));
  }

  /** The README first. */
  private static List<Path> pages() {
    Path docs = ROOT.resolve("docs");
    return Stream.concat(
            Stream.of(ROOT.resolve("README.md")),
            Folders.list(docs).stream().filter(path -> path.endsWith(".md")).map(docs::resolve))
        .toList();
  }

  private static Document render(Path page) {
    return RENDERED.computeIfAbsent(page.toAbsolutePath().normalize(), ManualTest::parse);
  }

  private static Document parse(Path page) {
    var tables = List.of(TablesExtension.create());
    return Jsoup.parse(
        HtmlRenderer.builder()
            .extensions(tables)
            .build()
            .render(Parser.builder().extensions(tables).build().parse(Folders.read(page))));
  }
}
