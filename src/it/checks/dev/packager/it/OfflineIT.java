package dev.packager.it;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import dev.packager.testing.Chromium;
import dev.packager.testing.Folders;
import dev.packager.testing.Maven;
import dev.packager.testing.WebServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A real build that uses the loader, through a first visit, a new deploy and an outage. */
class OfflineIT {
  @TempDir Path temp;

  @ParameterizedTest
  @CsvSource({"false, feature/x, /feature/x/", "true, main, /"})
  void picksUpADeployAndWorksOffline(boolean optimize, String ref, String folder)
      throws IOException {
    Path project = Projects.copy("offline", temp);
    Folders.write(temp.resolve("cdn"), "banner.js", "var banner = 'banner'");
    try (Chromium chromium = new Chromium()) {
      String url;
      Page old;
      try (WebServer cdn = new WebServer(temp.resolve("cdn"));
          WebServer server = new WebServer(project.resolve("target/packager/site"))) {
        String[] build = {
          "package",
          "-Dpackager.optimize=" + optimize,
          "-Dpackager.ref=" + ref,
          "-Dcdn=" + cdn.url("")
        };
        Maven.in(project).succeeds(build);
        url = server.url(folder);
        old = chromium.open(url);
        Chromium.assertShows(old, "p", "banner, first widget, greeter");
        old.waitForFunction("navigator.serviceWorker.controller");

        for (String name : List.of("main.ts", "later.ts")) {
          Path file = project.resolve("src/main/web").resolve(name);
          Files.writeString(file, Files.readString(file).replace("first", "second"));
        }
        Maven.in(project).succeeds(build);
        server.requests().clear();
        cdn.requests().clear();
        Page page = chromium.open(url);
        Chromium.assertShows(page, "p", "first widget");
        page.reload();
        Chromium.assertShows(page, "p", "second widget");
        assertThat(server.requests()).noneMatch(path -> path.contains("plugins"));
        assertThat(cdn.requests()).isEmpty();
      }

      Page offline = chromium.open(url);
      Chromium.assertShows(offline, "p", "banner, second widget, greeter");
      offline.click("button");
      Chromium.assertShows(offline, "p", "second chunk");
      old.click("button");
      Chromium.assertShows(old, "p", "first chunk");
      Chromium.assertShows(chromium.open(url + "plain.html"), "p", "greeter");
      assertThat(chromium.errors()).isEmpty();
    }
    assertThat(project.resolve("target/packager/types/packager/loader.d.ts")).isRegularFile();
  }
}
