package dev.packager.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.model.Json;
import dev.packager.testing.Folders;
import dev.packager.testing.Project;
import dev.packager.testing.WebServer;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Vite's options for the names of files, and its manifest. */
class OutputNamesTest extends AppCase {
  private static final String MAIN =
      """
      import "./main.css"; import image from "./b.svg"; import { shared } from "./shared";
      self.result = [width(image), backdrop("a"), backdrop("p"), import("./x/lazy").then((lazy) => lazy.default + shared + styled("lazy", "order")),
        import("./y/lazy").then((lazy) => lazy.default), reply(new Worker(new URL("./worker.ts", import.meta.url))).then(width)];
      """;

  private Project configured(String build) {
    project.optimize = true;
    return app(
        MAIN,
        "vite.config.js",
        "export default { build: {" + build + "} }",
        "src/main.css",
        ".a { background: url(b.svg) } .p { background: url(/p.svg) }",
        "src/b.svg",
        BANNER,
        "public/p.svg",
        DOT,
        "src/shared.ts",
        "export const shared = String(1)",
        "src/x/lazy.ts",
        "import './lazy.css'; import { shared } from '../shared'; export default 'x' + shared",
        "src/x/lazy.css",
        ".lazy { order: 5 }",
        "src/y/lazy.ts",
        "export default 'y'",
        "src/worker.ts",
        "import image from './b.svg'; postMessage(image)");
  }

  private void assertAServersPageRuns(Map<String, Object> entry) {
    Folders.write(
        project.site(),
        "a/page.html",
        "<link rel=stylesheet href=/"
            + Json.asList(entry.get("css")).get(0)
            + "><script type=module src=/"
            + entry.get("file")
            + "></script>");
    assertThat(result(chromium.open(server.url("/a/page.html")))).isEqualTo("9,9,7,x115,y,9");
  }

  private Map<String, Object> manifest(String path) throws Json.SyntaxException {
    return Json.asMap(Json.parse(Folders.read(project.site().resolve(path))));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      ``                        | assets/.*-\\w{10}\\.\\w+
      assetsDir: 'static'       | static/[^/]*-\\w{10}\\.\\w+
      assetsDir: './a/b/'       | a/b/[^/]*
      assetsDir: ''             | [^/]*
      rollupOptions: { output: { entryFileNames: '[name].js', chunkFileNames: 'js/x/[name].js', assetFileNames: '[ext]/[name].[hash:6][extname]' } } | `index.js|js/x/.*|css/(index|lazy)\\.\\w{6}\\.css|svg/b\\.\\w{6}\\.svg|assets/worker.*`
      """)
  void theSiteHasThoseNamesAndTheSingleFileStillRuns(String build, String names) {
    assertThat(configured(build).logOfBuild()).doesNotContain("not applied");
    assertThat(result(chromium.open(server.url("/deep/link")))).isEqualTo("9,9,7,x115,y,9");
    assertThat(server.requests())
        .filteredOn(path -> !path.matches("/(deep/link|p.svg|favicon.ico)"))
        .isNotEmpty()
        .allMatch(path -> path.substring(1).matches(names));
    // A public file is beside the site, and not in the one file.
    assertThat(result(chromium.open(project.singleFile().toUri().toString())))
        .isEqualTo("9,9,0,x115,y,9");
  }

  @Test
  void aServersPageCanLoadWhatTheManifestNames() throws Exception {
    configured(
            "manifest: true, copyPublicDir: true, rollupOptions: { input: { 'js/app': '/src/main.ts', print: 'src/x/lazy.css' } }")
        .build();
    Map<String, Object> manifest = manifest(".vite/manifest.json");
    Map<String, Object> entry = Json.asMap(manifest.get("src/main.ts"));
    assertThat(entry)
        .containsEntry("isEntry", true)
        .containsEntry("src", "src/main.ts")
        .containsEntry("name", "js/app")
        .containsEntry("dynamicImports", List.of("src/x/lazy.ts", "src/y/lazy.ts"));
    assertThat((String) entry.get("file")).matches("assets/js/app-\\w+\\.js");
    assertThat((String) Json.asMap(manifest.get("src/x/lazy.css")).get("file"))
        .matches("assets/print-\\w+\\.css");
    assertThat(Json.asMap(manifest.get("src/x/lazy.ts")))
        .containsEntry("isDynamicEntry", true)
        .containsKey("css");
    assertThat(manifest)
        .containsKey("src/b.svg")
        .containsKeys(Json.asList(entry.get("imports")).toArray(String[]::new));
    manifest
        .values()
        .forEach(
            each ->
                assertThat(project.site().resolve((String) Json.asMap(each).get("file"))).exists());
    assertThat(project.site().resolve("index.html")).doesNotExist();
    assertAServersPageRuns(entry);
  }

  @Test
  void aPagesScriptNeedsNoOtherTagIfThereIsAManifest() throws Exception {
    configured("manifest: 'names.json'").build();
    Map<String, Object> entry = Json.asMap(manifest("names.json").get("index.html"));
    assertAServersPageRuns(entry);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "assetsDir: '../up'",
        "manifest: '/m.json'",
        "rollupOptions: { output: { entryFileNames: () => 'a.js' } }",
        "rollupOptions: { output: { chunkFileNames: '[hash]/[name].js' } }",
        "rollupOptions: { output: { assetFileNames: '[type]/[name]' } }"
      })
  void whatCannotBeFollowedIsSaid(String build) {
    assertThat(configured(build).logOfBuild())
        .contains("vite.config.js: the option ", " is not applied");
  }

  @Test
  void twoImagesCannotHaveOneName() {
    configured("rollupOptions: { output: { assetFileNames: '[name][extname]' } }")
        .files("src/y/lazy.ts", "export { default } from './b.svg'", "src/y/b.svg", BANNER + " ");
    assertThat(project.failure()).contains("two different files would both be b.svg");
  }

  @Test
  void aPlainScriptKeepsItsUrlSoThatAServerCanAnswerIt() {
    app(
        "self.result = [self.config, self.more]",
        "index.html",
        "<script src=config.js?v=1></script><script src=/src/more.js></script><script type=module src=/src/main.ts></script>",
        "config.js",
        "self.config = 'built'",
        "src/more.js",
        "self.more = 1");
    assertEveryWay("built,1");
    assertThat(result(chromium.open(project.singleFile().toUri().toString()))).isEqualTo("built,1");
    server
        .handlers()
        .put(
            "/config.js",
            exchange ->
                WebServer.respond(
                    exchange, 200, "text/javascript", "self.config = 'rendered'".getBytes(UTF_8)));
    assertThat(built(true, "")).isEqualTo("rendered,1");
  }
}
