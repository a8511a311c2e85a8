package dev.packager.it;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import dev.packager.model.BrowserPackage;
import dev.packager.model.Json;
import dev.packager.testing.Chromium;
import dev.packager.testing.Maven;
import dev.packager.testing.Project;
import dev.packager.testing.WebServer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Real npm libraries, from Maven, with no Node.js on PATH. */
class LibrariesIT {
  @TempDir Path temp;

  /** Checks the optimized site, and the single file, which runs the package as it is. */
  private Path buildAndCheck(String name, Consumer<Page> check) throws IOException {
    Path project = Projects.copy(name, temp);
    String log =
        Maven.in(project)
            .env("PATH", WithoutNode.path())
            .succeeds("package", "-Dpackager.optimize");
    assertThat(log).doesNotContain("cannot find");
    try (Chromium chromium = new Chromium();
        WebServer server = new WebServer(project.resolve("target/packager"))) {
      check.accept(chromium.open(server.url("/site/")));
      check.accept(
          chromium.open(project.resolve("target/" + name + "-1.0.0.html").toUri().toString()));
      assertThat(chromium.errors()).isEmpty();
    }
    return project.resolve("target/" + name + "-1.0.0.json");
  }

  @Test
  void aReactAppUsesHooks() throws IOException {
    Path json =
        buildAndCheck(
            "react",
            page -> {
              page.click("button");
              page.click("button");
              Chromium.assertShows(page, "button", "Clicked 2 times");
              page.waitForFunction("document.title == '2 clicks'");
            });
    BrowserPackage pkg = Projects.readPackage(json);
    assertThat(pkg.distribution().keySet()).contains("node_modules/react/index");
    assertThat(Project.content(pkg.distribution(), "node_modules/packager/libraries"))
        .contains("// node_modules/react/cjs/react.production.min.js")
        .doesNotContain(".development.js", "react-dom-server");
    assertThat(Json.text(pkg.packager().get("licenses")))
        .contains("react-dom@18.2.0", "Permission is hereby granted");
  }

  @Test
  void d3DrawsAChart() throws IOException {
    buildAndCheck(
        "d3",
        page -> {
          page.waitForSelector(".tick");
          assertThat(
                  page.evaluate(
                      "[...document.querySelectorAll('rect')].map((r) => r.getBBox().width).join()"))
              .isEqualTo("60,120,240");
        });
  }
}
