package dev.packager.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;

/** A real npm registry on loopback, with no uplink, stocked through npm. */
public final class Verdaccio implements AutoCloseable {
  public final NodeTools tools;
  private final Path folder;
  private final Process process;

  public Verdaccio(Path folder) throws IOException, InterruptedException {
    this.folder = folder;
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
        packages: { "**": { access: $all, publish: $all } }
        log: { type: stdout, level: warn }
        """);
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

  /** Publishes each in turn, as the latest of its name. */
  public Verdaccio publish(NpmPackage... packages) {
    for (NpmPackage each : packages) {
      Folders.write(folder.resolve("next.tgz"), each.tarball());
      tools.succeeds(folder, "npm publish next.tgz --tag latest");
    }
    return this;
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
