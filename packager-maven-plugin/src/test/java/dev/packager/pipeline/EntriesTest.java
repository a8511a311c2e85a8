package dev.packager.pipeline;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import dev.packager.model.Json;
import dev.packager.model.MediaTypes;
import dev.packager.model.Position;
import dev.packager.model.SourceMap;
import dev.packager.testing.Folders;
import dev.packager.testing.Project;
import dev.packager.testing.RealLibraries;
import dev.packager.testing.Served;
import dev.packager.testing.WebServer;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Scripts and style sheets for pages that a server renders. */
class EntriesTest extends AppCase {
  @BeforeEach
  void removeThePage() throws IOException {
    Files.delete(folder.resolve("index.html"));
  }

  /** A server that has the site below a context path, and a page that lies deeper. */
  private Page rendered(String head) {
    project.build();
    for (String path : Folders.list(project.site())) {
      server
          .handlers()
          .put(
              "/shop/" + path,
              exchange ->
                  WebServer.respond(
                      exchange,
                      200,
                      MediaTypes.of(path),
                      Files.readAllBytes(project.site().resolve(path))));
    }
    server
        .handlers()
        .put(
            "/shop/orders/7/edit",
            exchange ->
                WebServer.respond(
                    exchange,
                    200,
                    "text/html",
                    ("<!doctype html>" + head + "<body>").getBytes(UTF_8)));
    return chromium.open(server.url("/shop/orders/7/edit"));
  }

  private String read(String path) {
    return Folders.read(project.site().resolve(path));
  }

  @Test
  void aSheetNeedsNoPackageJsonAndGivesNoPage() throws IOException {
    Files.delete(folder.resolve("package.json"));
    project
        .entries("css/site", "src/site.css", null, "src/print.css")
        .files(
            "src/site.css",
            "@import './part.css'; .b { background: url(b.svg) } .c { background: url(../img/theirs.png) }",
            "src/part.css",
            ".a { order: 1 }",
            "src/b.svg",
            BANNER,
            "src/print.css",
            "");
    Page page =
        rendered(
            "<link rel=stylesheet href=/shop/css/site.css><script type=module>self.result = [styled('a', 'order'), backdrop('b')]</script>");
    assertThat(result(page)).isEqualTo("1,9");
    assertThat(Folders.list(project.site()).toString())
        .matches("\\[assets/b-\\w{10}.svg, css/site.css, main.json, print.css]");
    assertThat(read("css/site.css")).contains("url(../img/theirs.png)");
    assertThat(project.singleFile()).doesNotExist();
    assertThat(project.logOfBuild()).contains("Up to date");
  }

  @Test
  void scriptsShareChunksAndFindTheirFilesBelowAnyPath() {
    project
        .entries("js/deep/a", "src/a.ts", "b.js", "src/b.js")
        .files(
            "src/a.ts",
                """
            import "./a.css"; import { next } from "./count"; import image from "./b.svg";
            export const first = next(); export default "default";
            export const rest = () => [width(image), width(new URL("./b.svg", import.meta.url).href), styled("a", "order"),
              import("./lazy").then((lazy) => lazy.next() + styled("lazy", "order")), backdrop("a"),
              reply(new Worker(new URL("./worker.ts", import.meta.url), { type: "module" })).then(width)];
            """,
            "src/b.js",
                "#!/usr/bin/env node\nimport { next } from './count'; self.second = next();",
            "src/count.ts", "let count = 0; export const next = () => ++count;",
            "src/lazy.ts", "import './lazy.css'; export { next } from './count';",
            "src/worker.ts", "import image from './b.svg'; postMessage(image);",
            "src/lazy.css", ".lazy { order: 5 }",
            "src/a.css", ".a { order: 4; background: url(b.svg) }",
            "src/b.svg", BANNER);
    assertThat(
            result(
                rendered(
                    """
            <link rel=stylesheet href=/shop/js/deep/a.css>
            <script type=module>import text, { first, rest } from "/shop/js/deep/a.js?v=1"; import "/shop/b.js";
            self.result = [text, first, second, ...rest()]</script>""")))
        .isEqualTo("default,1,2,9,9,4,35,9,9");
    assertThat(server.requests()).filteredOn(path -> path.endsWith("/a.js")).hasSize(1);
    assertThat(Folders.list(project.site())).doesNotContain("b.css", "index.html", "sw.js");
    assertThat(
            result(
                rendered(
                    "<script type=module>import '/shop/b.js'; self.result = [second, styled('a', 'order')]</script>")))
        .isEqualTo("1,0");
  }

  @Test
  void aChunkThatTwoEntriesLoadGetsWhatEitherLacks() {
    project
        .entries("a", "a.js", "b", "b.js")
        .files(
            "a.js",
            "import './shared'; self.result = import('./lazy').then(() => styled('s', 'order'))",
            "b.js",
            "self.result = import('./lazy').then(() => styled('s', 'order'))",
            "lazy.js",
            "import './shared'",
            "shared.js",
            "import './shared.css'; self.shared = 1",
            "shared.css",
            ".s { order: 3 }");
    assertThat(result(rendered("<script type=module src=/shop/b.js></script>"))).isEqualTo("3");
    assertThat(
            result(
                rendered(
                    "<link rel=stylesheet href=/shop/a.css><script type=module src=/shop/a.js></script>")))
        .isEqualTo("3");
  }

  @Test
  void anEntryChangesWithALazyChunkSoThatItsVersionDoes() {
    project
        .entries("a", "a.js")
        .files("a.js", "self.load = () => import('./lazy')", "lazy.js", "self.x = 1")
        .build();
    String before = read("a.js");
    List<String> files = Folders.list(project.site());
    project.files("lazy.js", "self.x = 2").build();
    assertThat(read("a.js")).isNotEqualTo(before);
    assertThat(Folders.list(project.site())).hasSameSizeAs(files);
  }

  @Test
  void aSourceMapFitsAfterTheImportsHaveGrown() throws Exception {
    project
        .entries("a/very/deep/one", "a.js", "b", "b.js")
        .files(
            "a.js",
            "import { s } from './s';\n\nconsole.log(s);",
            "b.js",
            "import { s } from './s'; alert(s)",
            "s.js",
            "export const s = Math.random()")
        .build();
    List<String> lines = read("a/very/deep/one.js").lines().toList();
    int line =
        IntStream.range(0, lines.size())
            .filter(i -> lines.get(i).contains("console"))
            .findFirst()
            .orElseThrow();
    SourceMap map =
        SourceMap.parse(
            (String) Json.asMap(Json.parse(read("a/very/deep/one.js.map"))).get("mappings"));
    assertThat(map.segments().get(0))
        .isEqualTo(
            new SourceMap.Segment(
                new Position(line, lines.get(line).indexOf("console")), new Position(2, 0)));
  }

  @Test
  void aLibrarysFileCanBeAnEntry() {
    project
        .library(
            "tool",
            "",
            "dist/tool.js",
            "self.result = styled('t', 'order')",
            "dist/tool.css",
            ".t { order: 2 }")
        .entries(
            "js/tool",
            "node_modules/tool/dist/tool.js",
            "css/tool",
            "node_modules/tool/dist/tool.css");
    assertThat(
            result(
                rendered(
                    "<link rel=stylesheet href=/shop/css/tool.css><script type=module src=/shop/js/tool.js></script>")))
        .isEqualTo("2");
  }

  @Test
  void whatAnEntryNoLongerDoesIsSaid() {
    project
        .library(
            "umd", "", "umd.js", "typeof module == 'object' ? module.exports = 1 : self.Umd = 1")
        .entries("a", "a.js", "b", "b.js", "c", "node_modules/umd/umd.js", "d", "d.js")
        .files(
            "a.js",
            "function save() {}",
            "b.js",
            "(function (root) { root.B = 1 })(this)",
            "d.js",
            "function save() {}\nself.save = save;\nexport {}",
            "src/main/web/main.js",
            "",
            "src/main/public/robots.txt",
            "");
    assertThat(project.logOfBuild())
        .contains(
            "a.js: an entry point runs as an ES module",
            "b.js: an entry point runs as an ES module",
            "umd.js: an entry point runs as an ES module",
            "src/main/web: this is not built")
        .doesNotContain(" d.js: an");
    assertThat(project.site().resolve("robots.txt")).exists();
  }

  @Test
  void aPageAndEntriesAreOneSite() {
    project
        .entries("css/mail", "mail.css")
        .files(
            "index.html",
            "<script type=module src=main.js></script>",
            "mail.css",
            "p { order: 1 }",
            "main.js",
            "import image from './b.svg'; self.result = [width(image), import('./lazy').then((lazy) => lazy.x)]",
            "lazy.js",
            "export const x = 2",
            "b.svg",
            BANNER);
    assertThat(built(true, "")).isEqualTo("9,2");
    assertThat(result(chromium.open(project.singleFile().toUri().toString()))).isEqualTo("9,2");
    assertThat(read("css/mail.css")).contains("order:1");
  }

  @Test
  void theBuildIsOursWhateverTheScriptSays() {
    project
        .withNode()
        .manifest("'scripts': {'build': 'tailwindcss -i a.css -o b.css && exit 1'}")
        .entries("a", "a.css")
        .files("a.css", "p { order: 1 }");
    assertThat(project.logOfBuild())
        .contains("because the POM has <entries>. The build script is not run");
    project.builder = "node";
    project.files("a.css", "p { order: 2 }").build();
    assertThat(read("a.css")).contains("order:2");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      site     | nowhere.css | b     | pom.xml: the entry "site" is "nowhere.css", and there is no such file
      site     | src         | b     | there is no such file
      site     | a.png       | b     | neither a script nor a style sheet
      site     | a.css       | site  | two entries have the name "site": a.css and b.js
      site.css | a.css       | SITE  | two entries have the name
      ../site  | a.css       | b     | the entry's name "../site" is not a path inside the site
      a/../../b| a.css       | b     | not a path inside the site
      /site    | a.css       | b     | not a path inside the site
      ..\\site | a.css       | b     | not a path inside the site
      C:/site  | a.css       | b     | not a path inside the site
      css/     | a.css       | b     | not a path inside the site
      ''       | a.css       | b     | not a path inside the site
      """)
  void aBadEntryIsNamed(String name, String path, String other, String message) {
    project
        .entries(name, path, other, "b.js")
        .files("a.css", "", "b.js", "", "a.png", "", "src/c.js", "");
    assertThat(project.failure()).contains(message);
    assertThat(project.site()).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      'tailwindcss': '4.3.5'  | @import "tailwindcss";  | src/main/frontend
      'tailwindcss': '4.3.5'  | @import "tailwindcss";  | .
      'tailwindcss': '3.4.18' | @tailwind utilities;    | src/main/frontend
      """,
      quoteCharacter = '`')
  void tailwindSeesTheTemplatesAndNeverTarget(String dependency, String sheet, String app) {
    project.npmRegistry = RealLibraries.url();
    project.appDirectory = app;
    project
        .entries("site", "site.css")
        .files(
            app + "/package.json",
            "{\"dependencies\": {" + dependency.replace('\'', '"') + "}}",
            app + "/site.css",
            sheet,
            "src/main/resources/templates/a.html",
            "<p th:classappend=\"${on} ? 'z-[1]' : ''\">",
            "src/main/jte/b.jte",
            "<p class=\"z-[2] ${more}\">",
            "src/main/webapp/WEB-INF/c.jsp",
            "<p class=\"z-[3]\">",
            "src/main/resources/templates/Shop/d.qute.html",
            "<p class=\"{#if on}x{/if} z-[4]\">",
            "src/main/java/shop/Page.html",
            "<p class=\"z-[5]\">",
            "target/classes/templates/old.html",
            "<p class=\"z-[8]\">",
            "module/pom.xml",
            "",
            "module/target/old.html",
            "<p class=\"z-[9]\">")
        .build();
    assertThat(read("site.css"))
        .contains("z-index:1", "z-index:2", "z-index:3", "z-index:4", "z-index:5")
        .doesNotContain("z-index:8", "z-index:9");
    Folders.write(
        folder.resolve("src/main/jte/new/e.jsp"), "<p class=\"z-[6]\">Grüße".getBytes(ISO_8859_1));
    Folders.write(
        folder.resolve("src/main/jte/new/e.html"), "<p class=\"z-[7]\">Grüße".getBytes(ISO_8859_1));
    project.build();
    assertThat(read("site.css")).contains("z-index:6", "z-index:7");
  }

  @Test
  void underWatchTailwindGivesWhatACleanBuildDoes() throws IOException {
    RealLibraries.in(project, "'tailwindcss': '4.3.5'")
        .entries("site", "site.css")
        .files(
            "site.css",
            "@import 'tailwindcss'; @import './theme.css';",
            "theme.css",
            "@theme { --color-a: red }",
            "a.html",
            "z-[1]");
    List<List<String>> edits =
        List.of(
            List.of("a.html", "z-[1] md:bg-a animate-spin z-[2]", "z-index:2"),
            List.of("a.html", "bg-a z-[3]", "z-index:3"),
            List.of("theme.css", "@theme { --color-a: #123456 }", "#123456"),
            List.of("b.html", "p-4 flex z-[4]", "z-index:4"));
    try (Served watch = Served.watching(project)) {
      watch.await("(Wrote) ");
      for (List<String> edit : edits) {
        project.files(edit.get(0), edit.get(1));
        while (!read("site.css").contains(edit.get(2))) {
          assertThat(Thread.interrupted()).as(project.log::text).isFalse();
          LockSupport.parkNanos(10_000_000);
        }
      }
    }
    String watched = read("site.css");
    Files.deleteIfExists(folder.resolve("target/packager/compile.cache"));
    project.build();
    assertThat(read("site.css")).isEqualTo(watched).doesNotContain("animate-spin", "z-index:1");
  }

  @Test
  void tailwindCanBeToldOfAnotherModule() throws IOException {
    Folders.write(
        folder,
        "pom.xml",
        "",
        "web/src/main/jte/a.jte",
        "<p class='z-[1]'>",
        "web/pom.xml",
        "",
        "web/target/a.jte",
        "<p class='z-[9]'>");
    Folders.write(folder, "shared/b.html", "z-[2]");
    Files.createSymbolicLink(folder.resolve("web/linked"), folder.resolve("shared"));
    Files.createSymbolicLink(folder.resolve("shared/circle"), folder.resolve("web"));
    project = RealLibraries.in(new Project(folder.resolve("styles")), "'tailwindcss': '4.3.5'");
    project
        .entries("site", "site.css")
        .files("site.css", "@import 'tailwindcss'; @source '../web';")
        .build();
    assertThat(read("site.css")).contains("z-index:1", "z-index:2").doesNotContain("z-index:9");
  }
}
