package dev.packager.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import dev.packager.testing.Chromium;
import dev.packager.testing.Folders;
import dev.packager.testing.Served;
import java.nio.charset.Charset;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The page as the entry, and routers. */
class AppPagesTest extends AppCase {
  @Test
  void thePageBringsItsScriptsSheetsAndImagesAtAnyDepth() {
    app(
        "order.push(\"linked\")",
        "index.html",
"""
<!doctype html><html><head><title>%VITE_NAME%</title><link rel=icon href="/dot.svg"><link rel=stylesheet href="src/a.css">
<link rel=stylesheet href="/p.css"><style>.s { background: url(./src/big.svg) }</style><script>var order = ["classic"], given = "%VITE_NAME%";</script></head>
<body><!-- <script type=module src=/gone.js></script> --><img src="./src/big.svg"><img srcset="dot.svg 1x">
<script type=module src="/src/main.ts"></script>
<script type=module>import { b } from "./src/b"; order.push(b);
self.result = Promise.all([...document.images].map((image) => image.decode().then(() => image.width))).then((widths) =>
  Promise.all([order, document.title, given, styled("a", "order"), styled("p", "order"), backdrop("s"), widths, width(document.querySelector("[rel=icon]").href)]));</script>
""",
        "src/b.ts",
        "export const b = \"inline\";",
        "src/a.css",
        ".a { order: 1 }",
        "public/p.css",
        ".p { order: 2 }",
        "src/big.svg",
        BANNER,
        "public/dot.svg",
        DOT);
    project.env.put("VITE_NAME", "</script>\"&");
    String expected = "classic,linked,inline,</script>\"&,</script>\"&,1,2,9,9,7,7";
    assertEveryWay("users/7", expected, expected);
    assertThat(result(chromium.open(project.singleFile().toUri().toString()))).isEqualTo(expected);
    assertThat(project.log.text()).doesNotContain("cannot", "warning");
  }

  @Test
  void eachPageOfTheConfigRunsItsOwnScripts() {
    app(
        "self.result = \"main\"",
        "vite.config.js",
"""
import { resolve } from "node:path";
export default { base: "./", build: { rollupOptions: { input: { main: resolve(__dirname, "index.html"), admin: resolve(__dirname, "admin/index.html") } } } };
""",
        "admin/index.html",
        "<script type=module src=\"./admin.js\"></script>",
        "admin/admin.js",
        "import big from \"/src/big.svg\"; import dot from \"/dot.svg\"; import \"./a.css\"; self.result = [width(big), width(dot), backdrop(\"a\")];",
        "admin/a.css",
        ".a { background: url(../src/big.svg) }",
        "src/big.svg",
        BANNER,
        "public/dot.svg",
        DOT);
    assertEveryWay("main");
    assertEveryWay("admin/", "9,7,9", "9,7,9");
  }

  @Test
  void createReactAppsLayoutHasItsEntryItsJsxAndItsVariables() {
    project.appDirectory = "ui";
    project.files(
        "ui/package.json",
        "{}",
        "ui/jsconfig.json",
        "{\"compilerOptions\": {\"baseUrl\": \"src\"}}",
        "ui/.env",
"""
REACT_APP_A=a
OTHER=SECRET
""",
        "ui/public/index.html",
        "<link rel=icon href=\"%PUBLIC_URL%/dot.svg\"><title>%REACT_APP_A%</title>",
        "ui/public/dot.svg",
        DOT,
        "ui/src/index.js",
"""
import App from "parts/App"; const name = self.which ?? "dot";
self.result = [<App/>, document.title, process.env.REACT_APP_A, process.env.OTHER, width(process.env.PUBLIC_URL + "/dot.svg"), width(require(`./images/${name}.svg`))];
""",
        "ui/src/parts/App.js",
        "export default () => <b/>;",
        "ui/src/images/dot.svg",
        DOT,
        "ui/src/App.test.js",
        "import \"gone\"",
        "ui/node_modules/react/package.json",
        "{\"name\": \"react\", \"version\": \"18.0.0\"}",
        "ui/node_modules/react/jsx-runtime.js",
        "exports.jsx = (tag) => tag.call ? tag() : tag;");
    assertEveryWay("a/b", "b,a,a,undefined,7,7", "b,a,a,undefined,7,7");
    assertThat(outputs()).doesNotContain("SECRET");
  }

  @Test
  void aRefsPageAddsItsFolderToTheBase() {
    app(
        "import dot from \"/dot.svg\"; self.result = [import.meta.env.BASE_URL, new URL(dot).pathname, width(dot)];",
        "public/dot.svg",
        DOT);
    project.ref = "fix/é";
    for (boolean optimize : List.of(false, true)) {
      assertThat(built(optimize, "fix/%C3%A9/")).isEqualTo("/fix/%C3%A9/,/fix/%C3%A9/dot.svg,7");
    }
  }

  @Test
  void aPageInAnotherCharsetIsRead() {
    app("self.result = document.title");
    Folders.write(
        folder.resolve("index.html"),
        "<meta charset=windows-1252><title>é€</title><script type=module src=/src/main.ts></script>"
            .getBytes(Charset.forName("windows-1252")));
    assertEveryWay("é€");
  }

  @Test
  void aSecondBuildSeesEveryKindOfChangeAndNoOther() {
    app(
        "import a from \"./a\"; self.result = [a, import.meta.env.VITE_A];",
        "src/a.ts",
        "export default 1");
    project.optimize = true;
    project.build();
    project.files("src/unused.ts", "");
    assertThat(project.logOfBuild()).contains("Nothing to compile", "Up to date");
    project.files("src/a.ts", "export default 2");
    assertThat(built(true, "")).isEqualTo("2,undefined");
    project.files("src/a.js", "export default 3");
    assertThat(built(true, "")).isEqualTo("3,undefined");
    project.files(".env", "VITE_A=4");
    assertThat(built(true, "")).isEqualTo("3,4");
  }

  @Test
  void theServerReloadsForASourceAndForAVariable() {
    app(
        "import a from \"./a\"; document.body.textContent = a + import.meta.env.VITE_A;",
        "src/a.ts",
        "export default \"one\"",
        ".env",
        "VITE_A=1");
    try (Served served = new Served(project)) {
      Page page = chromium.open(served.url() + "deep/link");
      Chromium.assertShows(page, "body", "one1");
      project.files("src/a.ts", "export default \"two\"");
      Chromium.assertShows(page, "body", "two1");
      project.files(".env.development", "VITE_A=2");
      Chromium.assertShows(page, "body", "two2");
    }
  }

  @Test
  void thePagesOtherLinksKeepTheirOrderOrAreNamed() {
    app(
        "self.first = \"main\";",
        "index.html",
"""
<link rel=preload as=style href=/src/a.css onload="this.rel='stylesheet'"><link rel=stylesheet href=/from-server.css>
<script type=module src=/src/main.ts></script><script defer src=/after.js></script><img src="./src/gone.png">
""",
        "src/a.css",
        "@import \"./b.css\";",
        "src/b.css",
        ".b { order: 2 }",
        "public/after.js",
        "self.result = [self.first, styled(\"b\", \"order\")];");
    assertThat(built(true, "")).isEqualTo("main,2");
    assertThat(project.log.text())
        .contains(
            "\"/from-server.css\" is not in the site",
            "index.html:2:",
            "\"./src/gone.png\" is not in the site");
  }

  @Test
  void createReactAppIsKnownByItsScriptsAndItsTemplatesAreRefused() {
    app(
        "",
        "package.json",
        "{\"dependencies\": {\"react-scripts\": \"4\"}}",
        "public/index.html",
        "<title>%NODE_ENV%</title>",
        "src/index.js",
        "self.result = [document.title, width(require(\"./dot.svg\").default), width(require(\"./dot.svg\"))];",
        "src/dot.svg",
        DOT);
    assertEveryWay("", "production,7,7", "development,7,7");
    assertThat(app("", "public/index.html", "<% if (a) { %>").failure())
        .contains("public/index.html:1:1: this is a template for webpack's");
  }

  @Test
  void theServiceWorkerIsAskedForAtTheBaseFromAnyDepth() {
    app("self.result = new Promise((done) => { navigator.serviceWorker.register = async (url) => done(url.pathname) });")
            .serviceWorker =
        true;
    assertThat(built(true, "users/7")).isEqualTo("/sw.js");
  }
}
