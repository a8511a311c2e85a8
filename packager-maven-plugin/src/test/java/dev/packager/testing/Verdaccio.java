package dev.packager.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.model.Json;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.Map;

/** A real npm registry on loopback, which reaches no other machine. */
public final class Verdaccio implements AutoCloseable {
  public final NodeTools tools;

  private final Process process;

  public Verdaccio(Path folder) throws IOException, InterruptedException {
    this(folder, null);
  }

  /**
   * One that only the user "ann" with the password "s3cret" may read, and that passes on the
   * libraries of another.
   */
  public Verdaccio(Path folder, String uplink) throws IOException, InterruptedException {
    int port;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    tools = new NodeTools("http://127.0.0.1:" + port + "/", folder.resolve("home"));
    Folders.write(
        folder,
        "config.yaml",
        """
        storage: ./storage
        web: { enable: false }
        log: { type: stdout, level: warn }
        """
            + (uplink == null
                ? "packages: { '**': { access: $all, publish: $all } }"
                : """
        auth: { htpasswd: { file: ./htpasswd, max_users: -1 } }
        uplinks: { real: { url: "%s" } }
        packages:
          "@acme/*": { access: $authenticated, publish: $all }
          "**": { access: $authenticated, proxy: real }
        """
                    .formatted(uplink)),
        "htpasswd",
        "ann:{SHA}/vNB+F2HQ559kaLUZbmHHvZrXpg=\n");
    Path log = folder.resolve("log");
    process =
        tools
            .command(folder, "verdaccio -c config.yaml -l 127.0.0.1:" + port)
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    for (int attempt = 0; !listens(port); attempt++) {
      assertThat(process.isAlive() && attempt < 1200).as(() -> Folders.read(log)).isTrue();
      Thread.sleep(100);
    }
  }

  private static boolean listens(int port) {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      return socket.isConnected();
    } catch (IOException e) {
      return false;
    }
  }

  public String url() {
    return tools.registry();
  }

  /** Publishes each in turn, as the latest of its name, by the request that npm makes. */
  public Verdaccio publish(NpmPackage... packages) {
    for (NpmPackage each : packages) {
      Map<String, Object> version = new LinkedHashMap<>(each.manifest());
      version.put(
          "dist",
          Json.object("tarball", url() + each.path().substring(1), "integrity", each.integrity()));
      String body =
          Json.text(
              Json.object(
                  "name",
                  each.name(),
                  "dist-tags",
                  Map.of("latest", each.version()),
                  "versions",
                  Map.of(each.version(), version),
                  "_attachments",
                  Map.of(
                      each.name() + "-" + each.version() + ".tgz",
                      Json.object(
                          "data",
                          Base64.getEncoder().encodeToString(each.tarball()),
                          "length",
                          each.tarball().length))));
      HttpResponse<String> answer =
          HttpClient.newBuilder()
              .version(HttpClient.Version.HTTP_1_1)
              .build()
              .sendAsync(
                  HttpRequest.newBuilder(URI.create(url() + each.name().replace("/", "%2f")))
                      .header("Content-Type", "application/json")
                      .PUT(HttpRequest.BodyPublishers.ofString(body))
                      .build(),
                  HttpResponse.BodyHandlers.ofString())
              .join();
      assertThat(answer.statusCode()).as(answer.body()).isEqualTo(201);
    }
    return this;
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
