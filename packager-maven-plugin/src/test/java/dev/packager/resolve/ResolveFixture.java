package dev.packager.resolve;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import dev.packager.model.Dependency;
import dev.packager.model.PackagerException;
import dev.packager.store.Sha256;
import dev.packager.testing.Folders;
import dev.packager.testing.RecordingLog;
import dev.packager.testing.WebServer;
import dev.packager.tool.http.Http;
import dev.packager.tool.http.Limits;
import dev.packager.tool.http.Network;
import java.io.IOException;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A project, a cache and a web server, with options that a test may change. */
public abstract class ResolveFixture {
  @TempDir protected Path temp;
  protected Path project;
  Path site;
  WebServer server;
  protected final RecordingLog log = new RecordingLog();
  final Map<String, Map<String, String>> servers = new HashMap<>();
  Network.Proxy proxy;
  boolean frozen;
  boolean offline;
  long maxBytes = 256_000_000;
  int retries = 2;
  Duration readTimeout = Duration.ofSeconds(30);

  @BeforeEach
  void start() throws IOException {
    project = Files.createDirectory(temp.resolve("project"));
    site = temp.resolve("site");
    server = new WebServer(site);
  }

  @AfterEach
  void stop() {
    server.close();
  }

  protected ResolveOptions options() {
    Network network =
        new Network() {
          @Override
          public Optional<Proxy> proxy(URI url) {
            return Optional.ofNullable(proxy);
          }

          @Override
          public Map<String, String> headers(String serverId) {
            return servers.getOrDefault(serverId, Map.of());
          }
        };
    Limits limits =
        new Limits(maxBytes, Duration.ofSeconds(10), readTimeout, retries, Duration.ofMillis(1));
    String pagesUrl = server.url("/{user}/{repo}/{ref}.json");
    return new ResolveOptions(
        project,
        temp.resolve("cache"),
        pagesUrl,
        frozen,
        64,
        new Http(network, limits, offline, log));
  }

  static Declarations declare(String... namesAndSpecs) {
    Map<String, String> specs = new LinkedHashMap<>();
    for (int i = 0; i < namesAndSpecs.length; i += 2) {
      specs.put(namesAndSpecs[i], namesAndSpecs[i + 1]);
    }
    return new Declarations(specs, List.of(), name -> false);
  }

  /** Resolves as a new build would. */
  List<Dependency> resolve(String... namesAndSpecs) {
    return new Resolver().resolve(declare(namesAndSpecs), options());
  }

  String version(String spec) {
    return resolve("a", spec).get(0).content().get().version();
  }

  String failure(String... namesAndSpecs) {
    return org.junit.jupiter.api.Assertions.assertThrows(
            PackagerException.class, () -> resolve(namesAndSpecs))
        .getMessage();
  }

  protected static String json(String version) {
    return "{\"version\":\"%s\",\"distribution\":{\"main\":{\"content\":\"// %1$s\"}}}"
        .formatted(version);
  }

  /** Publishes {@code u/REPO:main}. */
  protected void publish(String repo, String version) {
    Folders.write(site, "u/" + repo + "/main.json", json(version));
  }

  /** Answers a path with each handler in turn, the last for ever, and returns its URL. */
  String on(String path, HttpHandler... handlers) {
    AtomicInteger calls = new AtomicInteger();
    server
        .handlers()
        .put(
            path,
            exchange ->
                handlers[Math.min(calls.getAndIncrement(), handlers.length - 1)].handle(exchange));
    return server.url(path);
  }

  static void sendPackage(HttpExchange exchange) throws IOException {
    WebServer.respond(exchange, 200, "application/json", json("1").getBytes(UTF_8));
  }

  static HttpHandler status(int status, String header, String value) {
    return exchange -> {
      exchange.getResponseHeaders().set(header, value);
      WebServer.respond(exchange, status, "text/html", "<h1>No</h1>".getBytes(UTF_8));
    };
  }

  String lock() {
    return Folders.read(project.resolve("packager.lock"));
  }

  Path cached(String version) {
    return temp.resolve("cache/packages").resolve(Sha256.of(json(version)));
  }
}
