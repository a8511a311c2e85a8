package dev.packager.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import dev.packager.testing.Chromium;
import dev.packager.testing.Folders;
import dev.packager.testing.Project;
import dev.packager.testing.Served;
import dev.packager.testing.WebServer;
import java.nio.file.Path;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** An app in Vite's layout, on a server that falls back to its page. */
abstract class AppCase {
  static final String DOT = "<svg xmlns='http://www.w3.org/2000/svg' width='7' height='7'/>";

  /** Too large to become a data URL. */
  static final String BANNER =
      "<svg xmlns='http://www.w3.org/2000/svg' width='9' height='9'><!--"
          + "x".repeat(5000)
          + "--></svg>";

  private static final String HELPERS =
      """
  self.width = (url) => new Promise((done) => { const i = new Image(); i.onload = i.onerror = () => done(i.width); i.src = url; });
  self.styled = (name, property) => getComputedStyle(Object.assign(document.body.appendChild(document.createElement("p")), { className: name }))[property];
  self.backdrop = (name) => width(/url\\("(.*?)"\\)/.exec(styled(name, "backgroundImage"))[1]);
  self.reply = (port) => new Promise((done) => { port.onmessage = (event) => done(event.data); port.onerror = () => done("failed"); });
  """;

  @TempDir Path folder;
  Project project;
  WebServer server;
  Chromium chromium;

  @BeforeEach
  void start() {
    project =
        new Project(folder)
            .files(
                "package.json",
                "{}",
                "index.html",
                "<!doctype html><title>App</title><script type=module src=/src/main.ts></script>");
    project.includeSource = false;
    server = new WebServer(project.site()).fallingBack();
    chromium = new Chromium();
    chromium.context().addInitScript(HELPERS);
  }

  @AfterEach
  void stop() {
    chromium.close();
    server.close();
  }

  /** Writes the entry point, and other files from the project's root. */
  Project app(String main, String... others) {
    return project.files("src/main.ts", main).files(others);
  }

  /** The value that the app leaves in {@code self.result}; a list is joined. */
  String result(Page page) {
    Object result =
        page.evaluate(
            "async () => { for (let i = 0; i < 500 && !('result' in self); i++) await new Promise(r => setTimeout(r, 20)); const late = new Promise((_, fail) => setTimeout(fail, 30000, Error('no result'))); const all = await Promise.race([self.result, late]); return (await Promise.race([Promise.all([all].flat()), late])).map(String).join() }");
    assertThat(chromium.errors()).isEmpty();
    return (String) result;
  }

  String built(boolean optimize, String path) {
    project.optimize = optimize;
    project.build();
    return result(chromium.open(server.url("/" + path)));
  }

  void assertEveryWay(String expected) {
    assertEveryWay("", expected, expected);
  }

  void assertEveryWay(String path, String expected, String whenServed) {
    assertThat(built(false, path)).as("plain").isEqualTo(expected);
    assertThat(built(true, path)).as("optimized").isEqualTo(expected);
    try (Served served = new Served(project)) {
      Page page = chromium.open(served.url() + path);
      assertThat(result(page)).as("served").isEqualTo(whenServed);
      page.close();
    }
  }

  /** The text of every file that the build has published. */
  String outputs() {
    return Folders.list(project.site()).stream()
            .map(path -> Folders.read(project.site().resolve(path)))
            .collect(Collectors.joining())
        + Folders.read(project.singleFile());
  }
}
