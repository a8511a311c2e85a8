package dev.packager.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.testing.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A Spring Boot jar that runs on loopback until it is closed. */
record BootJar(Process process, String url) implements AutoCloseable {
  static BootJar run(Path jar, String... arguments) throws IOException, InterruptedException {
    Path log = Files.createTempFile(jar.getParent(), "server", ".log");
    ProcessBuilder builder =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:TieredStopAtLevel=1",
            "-jar",
            jar.toString(),
            "--server.port=0",
            "--server.address=127.0.0.1");
    builder.command().addAll(List.of(arguments));
    Process process = builder.redirectErrorStream(true).redirectOutput(log.toFile()).start();
    while (true) {
      Matcher port = Pattern.compile("started on port (\\d+) ").matcher(Folders.read(log));
      if (port.find()) {
        return new BootJar(process, "http://127.0.0.1:" + port.group(1));
      }
      assertThat(process.isAlive()).as(() -> Folders.read(log)).isTrue();
      Thread.sleep(100);
    }
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
