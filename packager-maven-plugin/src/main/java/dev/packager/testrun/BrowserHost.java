package dev.packager.testrun;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.packager.model.BrowserPackage;
import dev.packager.model.Content;
import dev.packager.model.MediaTypes;
import dev.packager.tool.browser.Browser;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Runs the test page in a browser. The page comes over HTTP with the public files beside it, so
 * that cookies, history, workers and {@code fetch} work as they do in the app.
 */
final class BrowserHost implements TestHost {
  private static final String PAGE = "test.html";

  private final Browser browser;
  private final Map<String, Content> files;
  private final RemoteScripts scripts;
  private @Nullable HttpServer server;

  BrowserHost(Browser browser, RemoteScripts scripts) {
    this.scripts = scripts;
    this.browser = browser;
    this.files = new HashMap<>(scripts.publicFiles());
  }

  @Override
  public String name() {
    return browser.version().replace('/', ' ');
  }

  @Override
  public boolean hasDom() {
    return true;
  }

  @Override
  public void start(BrowserPackage pkg, List<TestModule> modules, Content html)
      throws IOException, InterruptedException {
    // The page holds the sources, so only our browser may learn its name.
    String page = UUID.randomUUID() + "-" + PAGE;
    files.put(page, html);
    files.put(".packager/frame.html", Content.of("<!doctype html>"));
    server =
        HttpServer.create(
            new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), 0), 0);
    server.createContext("/", this::respond);
    server.start();
    browser.supplyScripts(RemoteScripts.absoluteUrls(pkg), scripts::fetch);
    browser.open(
        "http://127.0.0.1:" + server.getAddress().getPort() + "/" + page, "packagerReport");
  }

  private void respond(HttpExchange exchange) throws IOException {
    try (exchange) {
      String path = exchange.getRequestURI().getPath().substring(1);
      Content content = files.get(path);
      if (content == null || exchange.getRequestMethod().equals("HEAD")) {
        exchange.sendResponseHeaders(content == null ? 404 : 200, -1);
        return;
      }
      exchange.getResponseHeaders().set("Content-Type", MediaTypes.of(path));
      exchange.sendResponseHeaders(200, 0);
      content.writeTo(exchange.getResponseBody());
    }
  }

  @Override
  public @Nullable String next(long deadline) throws IOException, InterruptedException {
    return browser.next(deadline);
  }

  @Override
  public String interrupt() throws IOException, InterruptedException {
    return browser.pause();
  }

  @Override
  public void close() {
    browser.close();
    if (server != null) {
      server.stop(0);
    }
  }
}
