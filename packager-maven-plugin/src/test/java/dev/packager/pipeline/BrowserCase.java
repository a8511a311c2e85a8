package dev.packager.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import dev.packager.testing.Chromium;
import dev.packager.testing.Project;
import dev.packager.testing.WebServer;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A project whose site is served under a sub-path and opened in Chromium. */
abstract class BrowserCase {
  @TempDir Path folder;
  Project project;
  WebServer server;
  Chromium chromium;

  @BeforeEach
  void start() {
    project = new Project(folder);
    server = new WebServer(folder.resolve("target/packager"));
    chromium = new Chromium();
  }

  @AfterEach
  void stop() {
    chromium.close();
    server.close();
  }

  /** Builds and opens the page. An optimized one may run only scripts of its own origin. */
  Page open() {
    project.build();
    if (project.optimize) {
      server.headers().put("Content-Security-Policy", "script-src 'self'");
    } else {
      server.headers().remove("Content-Security-Policy");
    }
    return chromium.open(
        server.url("/site/" + (project.ref.equals("main") ? "" : project.ref + "/")));
  }

  /** The value that the app leaves in {@code self.result}, or that a promise there gives. */
  Object result(Page page) {
    Object result =
        page.evaluate(
            "async () => { for (let i = 0; i < 500 && !('result' in self); i++) await new Promise(r => setTimeout(r, 20)); return self.result }");
    assertThat(chromium.errors()).isEmpty();
    return result;
  }

  /** Checks the result from the JSON, from the single file, and from optimized scripts. */
  void assertResultEveryWay(Object expected) {
    project.optimize = false;
    assertThat(result(open())).as("from the package").isEqualTo(expected);
    assertThat(result(chromium.open(project.singleFile().toUri().toString())))
        .as("from one file")
        .isEqualTo(expected);
    project.optimize = true;
    assertThat(result(open())).as("optimized").isEqualTo(expected);
  }
}
