package dev.packager.require;

import static dev.packager.testing.Project.packageOf;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import dev.packager.model.Json;
import dev.packager.testing.Chromium;
import dev.packager.tool.WebResources;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The page's loader, in a real browser. */
class LoaderTest {
  private static final String LOADER = WebResources.text("require.js");
  private static Chromium chromium;
  private static Page page;

  @BeforeAll
  static void open() {
    chromium = new Chromium();
    page = chromium.open("about:blank");
  }

  @AfterAll
  static void close() {
    chromium.close();
  }

  private static Object run(Map<String, Object> pkg) {
    return page.evaluate("json => " + LOADER + ".loadPackage(JSON.parse(json))", Json.text(pkg));
  }

  @Test
  void isSmall() throws IOException {
    ByteArrayOutputStream zipped = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(zipped)) {
      out.write(LOADER.getBytes(UTF_8));
    }
    assertThat(zipped.size()).isLessThanOrEqualTo(1600);
  }

  @Test
  void givesAModuleItsContextInSloppyMode() {
    String code =
        "leaked = 1; exports.all = [this === module, global === self, PACKAGE.name, __filename, __dirname].join()";
    assertThat(run(packageOf("main", "module.exports = require('./a/b').all", "a/b", code)))
        .isEqualTo("true,true,ROOT,a/b,a");
  }

  @Test
  void resolvesPathsExtensionsAndIndexesAsNodeDoes() {
    String name = "module.exports = __filename";
    assertThat(
            run(
                packageOf(
                    "main",
                    "module.exports = require('./a/b')",
                    "a/b",
                    "module.exports = ['../c', '/c.js', './', '.', '../d', '../d/', '../c.css', '/constructor', '/__proto__'].map(require).join()",
                    "a/index",
                    name,
                    "c",
                    name,
                    "c.css",
                    name,
                    "d",
                    name,
                    "d/index",
                    name,
                    "constructor",
                    name,
                    "__proto__",
                    name)))
        .isEqualTo("c,c,a/index,a/index,d,d/index,c.css,constructor,__proto__");
  }

  @Test
  void aCycleSeesTheExportsSoFar() {
    assertThat(
            run(
                packageOf(
                    "main",
                    "exports.a = 1; module.exports = require('./b')",
                    "b",
                    "module.exports = require('./main').a")))
        .isEqualTo(1);
  }

  @Test
  void aModuleThatThrowsRunsAgain() {
    assertThat(
            run(
                packageOf(
                    "main",
                        "global.runs = 0; try { require('./b') } catch (e) {} require('./b'); require('./b'); module.exports = runs",
                    "b", "if (++runs == 1) throw 1")))
        .isEqualTo(2);
  }

  @Test
  void loadsDependenciesByAnyNameAndPackageObjects() {
    Map<String, Object> app =
        packageOf(
            "main",
            "module.exports = require('!a/b') + require({distribution: {main: {content: 'module.exports = 1'}}})");
    app.put(
        "dependencies", Json.object("!a/b", packageOf("main", "module.exports = PACKAGE.name")));
    assertThat(run(app)).isEqualTo("!a/b1");
  }

  @Test
  void throwsRealErrorsThatNameTheRequiringModule() {
    assertThat(
            run(
                packageOf(
                    "main", "module.exports = require('./a b')",
                    "a b",
                        "module.exports = ['./x', 'toString'].map(id => {\ntry { require(id) } catch (e) { return e.stack } }).join()")))
        .asString()
        .contains(
            "Error: Could not find file \"./x\", required by ROOT/a b",
            "Package \"toString\" not found",
            "ROOT/a%20b:2:");
  }

  @Test
  void wrappersRunOnTheirOwnAndSurviveAPage() {
    Map<String, Object> app =
        packageOf(
            "main",
            "document.title = '</script><!--'; global.again = module.exports = require.executePackageWrapper(PACKAGE)");
    Page other = chromium.open("about:blank");
    other.setContent("<script>" + run(app) + "</script>");
    other.setContent("<script>" + other.evaluate("again") + "</script>");
    assertThat(other.title()).isEqualTo("</script><!--");
  }
}
