package dev.packager.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpHandler;
import dev.packager.store.AtomicFiles;
import dev.packager.testing.Folders;
import dev.packager.testing.Maven;
import dev.packager.testing.TestProxy;
import dev.packager.testing.TlsServer;
import dev.packager.testing.WebServer;
import dev.packager.tool.http.Network;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.Path;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DependenciesIT {
  private static final String RESOLVE = "dev.packager:packager-maven-plugin:0.1.0:resolve";

  @TempDir Path temp;
  private Path project;
  private WebServer server;
  private String systemSpec = "example/system:v1";

  @BeforeEach
  void publish() {
    project = Projects.copy("locked", temp);
    server = new WebServer(temp.resolve("site"));
    Folders.write(temp, "site/greeting/main.json", json("1.0"), "site/system/v1.json", json("2.0"));
  }

  @AfterEach
  void stop() {
    server.close();
  }

  private static String json(String version) {
    return "{\"version\":\"%s\",\"distribution\":{\"main\":{\"content\":\"\"}}}".formatted(version);
  }

  private String[] with(String... arguments) {
    return Stream.concat(
            Stream.of(arguments),
            Stream.of(
                "-Dsystem.spec=" + systemSpec,
                "-Dpackager.pagesUrl=" + server.url("/{repo}/{ref}.json"),
                "-Dpackager.cacheDirectory=" + temp.resolve("cache")))
        .toArray(String[]::new);
  }

  private String builtVersion(String name) {
    return Projects.readPackage(project.resolve("target/locked-1.0.0.json"))
        .dependencies()
        .get(name)
        .version();
  }

  @Test
  void refusesChangedContentUntilUpdateAndThenBuildsOffline() throws IOException {
    Maven maven = Maven.in(project);
    maven.succeeds(with("package"));
    assertThat(builtVersion("greeting")).isEqualTo("1.0");
    assertThat(server.requests()).hasSize(2);

    Folders.write(temp, "site/greeting/main.json", json("1.1"));
    AtomicFiles.deleteTree(temp.resolve("cache/packages"));
    assertThat(maven.fails(with("package")))
        .contains("differs from packager.lock", "mvn packager:update -Dpackager.name=greeting");
    assertThat(maven.succeeds(with("packager:update", "-Dpackager.name=greeting")))
        .containsPattern("greeting: .* -> 1.1");

    server.close();
    assertThat(maven.succeeds(with("-o", "-Dpackager.frozen", "package", "packager:tree")))
        .contains("+- !system 2.0", "\\- greeting 1.1");
    assertThat(builtVersion("greeting")).isEqualTo("1.1");
  }

  @Test
  void buildsThroughAnAuthenticatingProxyWithTheServersLogin() throws Exception {
    // Maven gets its own plugins first, because the proxy reaches only the test's servers.
    Maven.in(project).succeeds(with("package"));
    AtomicFiles.deleteTree(temp.resolve("cache/packages"));
    try (TlsServer tls = new TlsServer(temp);
        TestProxy proxy = new TestProxy("me", "proxy-secret")) {
      HttpHandler guarded =
          exchange -> {
            var headers = exchange.getRequestHeaders();
            boolean known =
                Network.basic("reader", "server-secret").equals(headers.getFirst("Authorization"))
                    && "web".equals(headers.getFirst("X-Team"));
            WebServer.respond(
                exchange, known ? 200 : 401, "application/json", json("3.0").getBytes(UTF_8));
          };
      systemSpec = proxy.allow(tls.on("/system.json", guarded));
      String plain = proxy.allow(server.url("/greeting/main.json"));
      String authority = URI.create(systemSpec).getAuthority();
      Maven maven = Maven.in(project).jvm(tls.jvmOptions());

      String log =
          maven.succeeds(with("-X", "-s", settings(proxy, authority, "*.example.org"), "package"));
      assertThat(log).doesNotContain("proxy-secret", "server-secret");
      assertThat(proxy.requests())
          .containsExactlyInAnyOrder("GET " + plain, "CONNECT " + authority);
      assertThat(builtVersion("!system")).isEqualTo("3.0");

      AtomicFiles.deleteTree(temp.resolve("cache/packages"));
      assertThat(
              maven.succeeds(
                  with("-s", settings(proxy, authority, "*.example.org|127.0.*"), RESOLVE)))
          .contains("(2 downloaded)");
      assertThat(proxy.requests()).hasSize(2);
    }
  }

  private String settings(TestProxy proxy, String serverId, String nonProxyHosts) {
    String xml =
        """
        <settings>
          <proxies><proxy>
            <id>office</id><protocol>http</protocol><host>127.0.0.1</host><port>%s</port>
            <username>me</username><password>proxy-secret</password>
            <nonProxyHosts>%s</nonProxyHosts>
          </proxy></proxies>
          <servers><server>
            <id>%s</id><username>reader</username><password>server-secret</password>
            <configuration><httpHeaders>
              <property><name>X-Team</name><value>web</value></property>
            </httpHeaders></configuration>
          </server></servers>
        </settings>
        """
            .formatted(proxy.port(), nonProxyHosts, serverId);
    return Folders.write(temp, "settings.xml", xml).resolve("settings.xml").toString();
  }

  @Test
  void refusesPackagesPastTheLimitsUnderASmallHeap() {
    server
        .handlers()
        .put(
            "/greeting/main.json",
            exchange -> {
              exchange.getResponseHeaders().set("Content-Encoding", "gzip");
              exchange.sendResponseHeaders(200, 0);
              try (OutputStream out = new GZIPOutputStream(exchange.getResponseBody())) {
                byte[] spaces = " ".repeat(1_000_000).getBytes(UTF_8);
                for (int megabytes = 0; megabytes < 300; megabytes++) {
                  out.write(spaces);
                }
              }
            });
    String deep =
        "{\"source\":{},\"dependencies\":{\"a\":".repeat(5000) + json("1") + "}}".repeat(5000);
    Folders.write(temp, "site/system/v1.json", deep);
    assertThat(Maven.in(project).jvm("-Xmx48m").fails(with(RESOLVE)))
        .contains("larger than the limit of 256.0 MB", "deeper than the limit of 64 levels");
    assertThat(Folders.list(temp.resolve("cache/packages"))).isEmpty();
  }
}
