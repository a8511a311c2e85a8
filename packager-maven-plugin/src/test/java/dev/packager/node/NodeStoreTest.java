package dev.packager.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.packager.model.PackagerException;
import dev.packager.model.Task;
import dev.packager.store.Sha256;
import dev.packager.testing.Folders;
import dev.packager.testing.NpmPackage;
import dev.packager.testing.Project;
import dev.packager.testing.TestMirror;
import dev.packager.testing.TestProxy;
import dev.packager.testing.WebServer;
import dev.packager.tool.Platform;
import dev.packager.tool.http.Http;
import dev.packager.tool.http.Network;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NodeStoreTest {
  @TempDir Path folder;
  private TestMirror mirror;
  private Project project;

  @BeforeEach
  void start() {
    mirror = new TestMirror(folder.resolve("mirror"));
    project = new Project(folder.resolve("app"));
  }

  @AfterEach
  void stop() {
    mirror.close();
  }

  private Node get(String spec) {
    return new NodeStore(folder.resolve("cache"), mirror.url(), project.access())
        .get(NodeVersion.parse(spec, ".nvmrc"));
  }

  private List<String> cached() {
    return Folders.list(folder.resolve("cache")).stream()
        .filter(path -> !path.endsWith("/.lock"))
        .toList();
  }

  @Test
  void theOneOnThePathIsTakenOnlyIfItFits() {
    project.withNode();
    assertThat(get(">=20").isOnPath()).isTrue();
    assertThat(mirror.server.requests()).isEmpty();
    assertThatThrownBy(() -> get("12"))
        .isInstanceOf(NodeUnavailableException.class)
        .hasMessageContaining("has no Node.js 12 (.nvmrc) for");
  }

  @Test
  void parallelBuildsDownloadItOnceAfterAKilledOneAndThenNeedNoNetwork() {
    mirror.withRealNode();
    Path litter = folder.resolve("cache/node/" + Platform.current().npmName() + "/.unpacking");
    Folders.write(litter, "release/bin/node", "half");
    List<Task<Node>> builds =
        Stream.of(1, 2, 3)
            .map(each -> Task.start("build", () -> get("=" + TestMirror.VERSION)))
            .toList();
    assertThat(builds.stream().map(Task::join))
        .allMatch(node -> node.version().equals(TestMirror.VERSION) && Files.exists(node.npm()));
    assertThat(mirror.downloads()).containsExactly(TestMirror.path(TestMirror.VERSION));
    assertThat(litter).doesNotExist();
    project.offline = true;
    assertThat(get(TestMirror.VERSION).executable()).startsWith(folder.resolve("cache"));
    assertThatThrownBy(() -> get("12.0.0"))
        .isInstanceOf(NodeUnavailableException.class)
        .hasMessageContaining("Maven is offline");
  }

  @Test
  void aWrongChecksumIsRefused() {
    mirror.publish("21.0.0", new byte[] {1});
    Folders.write(folder.resolve("mirror" + TestMirror.path("21.0.0")), new byte[] {2});
    assertThatThrownBy(() -> get("21.0.0"))
        .isInstanceOf(PackagerException.class)
        .hasMessageContainingAll(
            "does not have the checksum of Node.js 21.0.0",
            Sha256.of(new byte[] {1}),
            "Nothing of it was used");
    assertThat(cached()).isEmpty();
  }

  @Test
  void aMirrorCannotVouchForThePinnedRelease() {
    mirror.publish(NodeMirror.PINNED, new byte[] {1});
    assertThatThrownBy(() -> get("lts/*"))
        .hasMessageContaining("does not have the checksum of Node.js " + NodeMirror.PINNED);
  }

  @Test
  void aCutDownloadIsTriedAgainAndThenRefused() {
    mirror
        .server
        .handlers()
        .put(
            TestMirror.path("21.0.0"),
            exchange -> {
              exchange.sendResponseHeaders(200, 200_000);
              exchange.getResponseBody().write(new byte[100_000]);
              exchange.getResponseBody().flush();
            });
    assertThatThrownBy(() -> get("21.0.0"))
        .isInstanceOf(PackagerException.class)
        .hasMessageContainingAll("the download was cut short", "3 attempts");
    assertThat(cached()).isEmpty();
  }

  @Test
  void itGoesThroughMavensProxyWithMavensLoginAndSaysIfTheReleaseDoesNotRun() throws IOException {
    byte[] archive = NpmPackage.of("node@21.0.0", "", "bin/node", "not a program").tarball();
    mirror.publish("21.0.0", archive);
    mirror
        .server
        .handlers()
        .put(
            TestMirror.path("21.0.0"),
            exchange ->
                WebServer.respond(
                    exchange,
                    "Bearer secret".equals(exchange.getRequestHeaders().getFirst("Authorization"))
                        ? 200
                        : 401,
                    "application/gzip",
                    archive));
    assertThatThrownBy(() -> get("21.0.0"))
        .isInstanceOf(NodeUnavailableException.class)
        .hasMessageContaining("HTTP 401");
    try (TestProxy proxy = new TestProxy("ada", "pass")) {
      proxy.allow(mirror.url());
      project.proxy = new Network.Proxy("127.0.0.1", proxy.port(), "ada", "pass");
      project.servers.put(
          URI.create(mirror.url()).getAuthority(), Map.of("Authorization", "Bearer secret"));
      assertThatThrownBy(() -> get("21.0.0"))
          .isInstanceOf(NodeUnavailableException.class)
          .hasMessageContaining("does not run on this machine");
      assertThat(proxy.requests()).isNotEmpty();
    }
    assertThat(cached()).isEmpty();
  }

  @Test
  void windowsGetsAZipAndMuslARemedy() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      zip.putNextEntry(new ZipEntry("node-v21.0.0-win-arm64/node.exe"));
    }
    Folders.write(folder.resolve("mirror/v21.0.0/node-v21.0.0-win-arm64.zip"), bytes.toByteArray());
    Folders.write(
        folder,
        "mirror/v21.0.0/SHASUMS256.txt",
        Sha256.of(bytes.toByteArray()) + "  node-v21.0.0-win-arm64.zip\n");
    Http http = project.access().http().get();
    new NodeMirror(mirror.url(), "win-arm64", http)
        .fetch("21.0.0", folder.resolve("download"), folder.resolve("release"));
    assertThat(Folders.list(folder.resolve("release"))).containsExactly("node.exe");
    assertThat(
            new NodeMirror(mirror.url(), "linux-x64-musl", http)
                .lacks(NodeVersion.ANY)
                .problem()
                .remedy())
        .contains("apk add nodejs npm");
  }
}
