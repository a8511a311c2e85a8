package dev.packager.serve;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.packager.model.Content;
import dev.packager.model.PackagerException;
import dev.packager.testing.RecordingLog;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DevServerTest {
  private final RecordingLog log = new RecordingLog();
  private final DevServer server = new DevServer(0, log);
  private final int port = URI.create(server.url()).getPort();

  static Map<String, Content> site(String... pathsAndTexts) {
    Map<String, Content> files = new HashMap<>();
    for (int i = 0; i < pathsAndTexts.length; i += 2) {
      files.put(pathsAndTexts[i], Content.of(pathsAndTexts[i + 1]));
    }
    return files;
  }

  @BeforeEach
  void show() {
    server.show(
        () ->
            site(
                "index.html",
                "<!doctype html><head lang='>'><title>é</title>",
                "docs/index.html",
                "docs",
                "é x/index.html",
                "",
                "about.html",
                "about",
                "Logo.svg",
                "<svg/>",
                "a.mp3",
                "0123456789",
                "main.json",
                "{}"));
  }

  @AfterEach
  void stop() {
    server.close();
  }

  /** On a bare socket, because an HTTP client would tidy the path and choose the Host. */
  private String request(String line, String... headers) throws IOException {
    String host =
        Stream.of(headers).anyMatch(header -> header.startsWith("Host"))
            ? ""
            : "Host: localhost:" + port + "\r\n";
    try (Socket socket = new Socket("127.0.0.1", port)) {
      String rest = Stream.of(headers).map(header -> header + "\r\n").collect(Collectors.joining());
      socket
          .getOutputStream()
          .write(
              (line + " HTTP/1.1\r\nConnection: close\r\n" + host + rest + "\r\n").getBytes(UTF_8));
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          GET /                  | 200 | text/html; charset=utf-8
          GET /main.json?v=1     | 200 | application/json; charset=utf-8
          GET /Logo.svg          | 200 | image/svg+xml
          GET /docs/             | 200 | docs
          GET /about             | 200 | about
          GET /about/            | 404 | Not found
          GET /docs?a=%20        | 301 | Location: /docs/?a=%20
          GET /%C3%A9%20x        | 301 | Location: /%C3%A9%20x/
          GET /.//docs           | 301 | Location: /docs/
          GET /logo.svg          | 404 | It has /Logo.svg
          GET /%3Cb%3E           | 404 | no /&lt;b&gt;
          GET /../pom.xml        | 404 | Not found
          GET /%2e%2e%2fpom.xml  | 404 | Not found
          GET /pom.xml           | 404 | Not found
          HEAD /a.mp3            | 200 | Content-length: 10
          POST /                 | 405 | Allow: GET, HEAD
          """)
  void answersAsGitHubPagesDoes(String line, int status, String expected) throws IOException {
    assertThat(request(line))
        .startsWith("HTTP/1.1 " + status)
        .containsIgnoringCase(expected)
        .contains("no-store");
  }

  @ParameterizedTest
  @CsvSource({
    "2-4, 206, 234",
    "7-, 206, 789",
    "-2, 206, 89",
    "8-99, 206, 89",
    "10-, 416, ''",
    "-, 200, 0123456789"
  })
  void sendsRangesSoThatSoundCanSeek(String range, int status, String body) throws IOException {
    assertThat(request("GET /a.mp3", "Range: bytes=" + range))
        .startsWith("HTTP/1.1 " + status)
        .endsWith("\r\n\r\n" + body);
  }

  @Test
  void answersOnlyToLoopbackNamesAndOrigins() throws IOException {
    for (String host :
        List.of("example.test", "localhost.example.test:" + port, "127.0.0.1.example.test", "")) {
      assertThat(request("GET /main.json", "Host: " + host))
          .startsWith("HTTP/1.1 403")
          .doesNotContain("{}");
    }
    for (String host : List.of("LOCALHOST", "app.localhost:9000", "[::1]:1")) {
      assertThat(request("GET /main.json", "Host: " + host)).endsWith("{}");
    }
    assertThat(request("GET /main.json", "Origin: https://example.test"))
        .doesNotContainIgnoringCase("allow-origin");
    assertThat(request("GET /main.json", "Origin: http://localhost:1"))
        .containsIgnoringCase("allow-origin: http://localhost:1");
  }

  @Test
  void onlyAPageForABrowserGetsTheScript() throws IOException {
    assertThat(request("GET /", "Accept: text/html"))
        .containsPattern("<head lang='>'><script src=[^>]*></script><title>é");
    assertThat(request("GET /", "Accept: */*")).doesNotContain("<script");
  }

  @Test
  void aSiteIsRenderedOnceAndOnlyWhenAskedForAndMayHaveItsOwn404() throws IOException {
    AtomicInteger renders = new AtomicInteger();
    server.show(() -> site("404.html", "lost " + renders.incrementAndGet()));
    assertThat(renders).hasValue(0);

    request("GET /a");
    assertThat(request("GET /b")).startsWith("HTTP/1.1 404").endsWith("lost 1");
  }

  @Test
  void aSiteThatCannotBeRenderedSaysWhyOnceInTheLog() throws IOException {
    server.show(
        () -> {
          throw new PackagerException("a bad template", "Mend it.");
        });

    request("GET /");
    assertThat(request("GET /")).startsWith("HTTP/1.1 500").contains("a bad template");
    assertThat(log.text()).containsOnlyOnce("a bad template");
  }

  @Test
  void theLastSiteThatRenderedIsServedInPlaceOfOneThatCannot() throws IOException {
    request("GET /");
    for (String fault : new String[] {"a bad template", "a collision"}) {
      server.show(
          () -> {
            throw new PackagerException(fault, "Mend it.");
          });
      assertThat(request("GET /about")).startsWith("HTTP/1.1 200").endsWith("about");
      assertThat(request("GET /main.json")).endsWith("{}");
      assertThat(log.text()).containsOnlyOnce(fault);
    }
    server.show(() -> site("about.html", "mended"));
    assertThat(request("GET /about")).endsWith("mended");
  }

  @Test
  void explainsAPortThatIsInUseOrIsNoPort() {
    assertThatThrownBy(() -> new DevServer(port, log))
        .hasMessageContainingAll("port " + port + " is in use", "-Dpackager.port=");
    assertThatThrownBy(() -> new DevServer(70_000, log))
        .hasMessageContaining("70000 is not a port");
  }
}
