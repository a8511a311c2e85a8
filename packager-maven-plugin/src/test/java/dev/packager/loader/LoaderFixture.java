package dev.packager.loader;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import dev.packager.store.Sha256;
import dev.packager.testing.Chromium;
import dev.packager.testing.WebServer;
import dev.packager.tool.WebResources;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A blank page that has the stand-alone loader, and a server that notes what it is asked for. */
abstract class LoaderFixture {
  /** What the tests' scripts can use, beside the loader's own exports. */
  private static final String PRELUDE =
      """
      const { load, status, unload, clearCache, clearExpired } = await import("/packager-loader.js");
      const failures = (loading) => loading.then(() => "no failure", (error) =>
        error.failures.map((f) => `${f.id} ${f.url.replace(location.origin, "")} ${f.cause}`));
      """;

  @TempDir Path folder;
  WebServer server;
  Chromium chromium;
  Page page;

  @BeforeEach
  void openPage() throws IOException {
    file("index.html", "<!doctype html><link rel=icon href=data:,><body>");
    file("packager-loader.js", WebResources.text("packager-loader.js"));
    server = new WebServer(folder);
    chromium = new Chromium();
    page = chromium.open(server.url("/"));
  }

  @AfterEach
  void closePage() {
    chromium.close();
    server.close();
    assertThat(chromium.errors()).isEmpty();
  }

  void file(String path, String text) throws IOException {
    Files.createDirectories(folder.resolve(path).getParent());
    Files.writeString(folder.resolve(path), text);
  }

  /** Runs the body of an async function in the page. */
  Object run(String body) {
    return page.evaluate("async () => {" + PRELUDE + body + "}");
  }

  /** The value of an expression, as JSON with single quotes. */
  String json(String expression) {
    return String.valueOf(run("return JSON.stringify(" + expression + ")")).replace('"', '\'');
  }

  /** The paths that the loader asked for since the last call. */
  List<String> fetched() {
    List<String> paths =
        server.requests().stream()
            .filter(path -> !path.endsWith("/") && !path.equals("/packager-loader.js"))
            .toList();
    server.requests().clear();
    return paths;
  }

  /** Answers none of the paths until all have been asked for. */
  void answerOnlyTogether(String... paths) {
    CountDownLatch asked = new CountDownLatch(paths.length);
    for (String path : paths) {
      server
          .handlers()
          .put(
              path,
              exchange -> {
                asked.countDown();
                await(asked);
                server.serveFile(exchange);
              });
    }
  }

  /** Holds the answer for a path back until the latch is released. */
  CountDownLatch hold(String path) {
    CountDownLatch release = new CountDownLatch(1);
    server
        .handlers()
        .put(
            path,
            exchange -> {
              await(release);
              server.serveFile(exchange);
            });
    return release;
  }

  private static void await(CountDownLatch latch) throws IOException {
    try {
      latch.await();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException(e);
    }
  }

  static String integrity(String text) {
    return "sha256-"
        + Base64.getEncoder().encodeToString(Sha256.digest().digest(text.getBytes(UTF_8)));
  }
}
