package dev.packager.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.model.Json;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** An npm registry on loopback, whose answers a test can replace through its server's handlers. */
public final class TestRegistry implements AutoCloseable {
  public final WebServer server;

  /** The date of what is published next. */
  public Instant date = Instant.parse("2020-01-01T00:00:00Z");

  private final Map<String, Map<String, Object>> times = new HashMap<>();
  private final Path folder;
  private final Map<String, Map<String, Object>> versions = new HashMap<>();

  public TestRegistry(Path folder) {
    this.folder = folder;
    server = new WebServer(folder);
  }

  public String url() {
    return server.url("/");
  }

  /** Publishes each in turn, as the latest of its name. */
  public TestRegistry publish(NpmPackage... packages) {
    for (NpmPackage each : packages) {
      Folders.write(folder.resolve(each.path().substring(1)), each.tarball());
      Map<String, Object> version = new LinkedHashMap<>(each.manifest());
      version.put(
          "dist", Json.object("tarball", server.url(each.path()), "integrity", each.integrity()));
      Map<String, Object> all =
          versions.computeIfAbsent(each.name(), name -> new LinkedHashMap<>());
      all.put(each.version(), version);
      Map<String, Object> dates = times.computeIfAbsent(each.name(), name -> new HashMap<>());
      dates.put(each.version(), date.toString());
      describe(server, each.name(), each.version(), all, dates);
    }
    return this;
  }

  /** Has a server answer for a library's versions, as a registry does. */
  static void describe(WebServer server, String name, String latest, Map<String, Object> versions) {
    describe(server, name, latest, versions, Map.of());
  }

  private static void describe(
      WebServer server,
      String name,
      String latest,
      Map<String, Object> versions,
      Map<String, Object> dates) {
    byte[] metadata =
        Json.text(
                Json.object(
                    "name",
                    name,
                    "dist-tags",
                    Json.object("latest", latest),
                    "versions",
                    versions,
                    "time",
                    dates.isEmpty() ? null : dates))
            .getBytes(UTF_8);
    server
        .handlers()
        .put(
            "/" + name, exchange -> WebServer.respond(exchange, 200, "application/json", metadata));
  }

  /** The tarballs asked for so far. */
  public List<String> downloads() {
    return server.requests().stream().filter(path -> path.endsWith(".tgz")).toList();
  }

  @Override
  public void close() {
    server.close();
  }
}
