package dev.packager.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import dev.packager.model.MediaTypes;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** A real HTTP server on loopback that serves a folder, forbids caching, and notes each request. */
public final class WebServer implements AutoCloseable {
  private final HttpServer server;
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final List<String> requests = new CopyOnWriteArrayList<>();
  private final Map<String, HttpHandler> handlers = new ConcurrentHashMap<>();
  private final Map<String, String> headers = new ConcurrentHashMap<>();
  private final Path folder;
  private volatile boolean fallsBack;
  private volatile String notFound = "";

  public WebServer(Path folder) {
    this.folder = folder;
    headers.put("Cache-Control", "no-store");
    headers.put("Access-Control-Allow-Origin", "*");
    System.setProperty("sun.net.httpserver.nodelay", "true");
    try {
      server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    server.createContext("/", this::handle);
    server.setExecutor(threads);
    server.start();
  }

  /** The URL of a path that starts with a slash. */
  public String url(String path) {
    return "http://127.0.0.1:" + server.getAddress().getPort() + path;
  }

  /** Answers every unknown path with this file and status 404, as GitHub Pages does. */
  public WebServer withNotFoundPage(String path) {
    notFound = path;
    return this;
  }

  /** The paths asked for so far, in order. A test may clear the list. */
  public List<String> requests() {
    return requests;
  }

  /** Handlers by exact path, which take the place of the folder. A test may change the map. */
  public Map<String, HttpHandler> handlers() {
    return handlers;
  }

  /** The headers of every response. A test may change the map. */
  public Map<String, String> headers() {
    return headers;
  }

  private void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      String path = exchange.getRequestURI().getPath();
      requests.add(path);
      headers.forEach(exchange.getResponseHeaders()::set);
      handlers.getOrDefault(path, this::serveFile).handle(exchange);
    }
  }

  /**
   * Answers a browser that goes to an unknown path with index.html, as a server for a router does.
   */
  public WebServer fallingBack() {
    fallsBack = true;
    return this;
  }

  /** Answers from the folder. */
  public void serveFile(HttpExchange exchange) throws IOException {
    String path = exchange.getRequestURI().getPath();
    Path file = folder.resolve(path.substring(1) + (path.endsWith("/") ? "index.html" : ""));
    if (Files.isRegularFile(file)) {
      respond(exchange, 200, MediaTypes.of(file.toString()), Files.readAllBytes(file));
    } else if (fallsBack
        && "navigate".equals(exchange.getRequestHeaders().getFirst("Sec-Fetch-Mode"))) {
      respond(exchange, 200, "text/html", Files.readAllBytes(folder.resolve("index.html")));
    } else {
      Path own = folder.resolve(notFound);
      respond(
          exchange,
          404,
          "text/html",
          Files.isRegularFile(own) ? Files.readAllBytes(own) : "<h1>404</h1>".getBytes(UTF_8));
    }
  }

  public static void respond(HttpExchange exchange, int status, String type, byte[] body)
      throws IOException {
    exchange.getResponseHeaders().set("Content-Type", type);
    exchange.sendResponseHeaders(status, body.length == 0 ? -1 : body.length);
    exchange.getResponseBody().write(body);
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
  }
}
