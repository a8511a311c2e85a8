package dev.packager.resolve;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

/** Servers that answer in ways which the JDK's own cannot. */
class AnswersTest extends ResolveFixture {
  private static final String HINTS =
      "HTTP/1.1 103 Early Hints\r\nLink: </a.css>; rel=preload\r\n\r\n";

  /** Sends the text as it is to the first who asks, and gives the result of resolving its URL. */
  private String answering(String text, UnaryOperator<String> resolving) throws Exception {
    retries = 0;
    try (ServerSocket listener = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      Thread thread =
          new Thread(
              () -> {
                try (Socket client = listener.accept()) {
                  new BufferedReader(new InputStreamReader(client.getInputStream(), UTF_8))
                      .lines()
                      .anyMatch(String::isEmpty);
                  client.getOutputStream().write(text.getBytes(UTF_8));
                } catch (IOException e) {
                  throw new UncheckedIOException(e);
                }
              });
      thread.start();
      return resolving.apply("http://127.0.0.1:" + listener.getLocalPort() + "/a.json");
    }
  }

  @Test
  void theAnswerAfterEarlyHintsCounts() throws Exception {
    String body = json("1");
    String ok = HINTS + HINTS + "HTTP/1.1 200 OK\r\n";
    for (String rest :
        List.of(
            "Content-Length: " + body.length() + "\r\n\r\n" + body + "not the body",
            "Transfer-Encoding: chunked\r\n\r\n"
                + Integer.toHexString(body.length())
                + "\r\n"
                + body
                + "\r\n0\r\n\r\n",
            "\r\n" + body)) {
      assertThat(answering(ok + rest, this::version)).isEqualTo("1");
    }
    publish("moved", "2");
    assertThat(
            answering(
                HINTS
                    + "HTTP/1.1 302 Found\r\nLocation: "
                    + server.url("/u/moved/main.json")
                    + "\r\n\r\n",
                this::version))
        .isEqualTo("2");
    assertThat(answering(HINTS + "HTTP/1.1 404 No\r\n\r\n", url -> failure("a", url)))
        .contains("HTTP 404");
    assertThat(answering(ok + "Content-Length: 999\r\n\r\n" + body, url -> failure("a", url)))
        .contains("cut short");
    assertThat(answering(HINTS, url -> failure("a", url))).contains("cut short");
  }

  @Test
  void aUsersNameIsAlsoTriedAsWritten() {
    on("/MyOrg/lib/v1.json", ResolveFixture::sendPackage);
    assertThat(version("MyOrg/lib:v1")).isEqualTo("1");
    assertThat(server.requests()).hasSize(2).first().asString().contains("/myorg/");
    assertThat(failure("a", "MyOrg/lib:v2")).contains("HTTP 404");
  }
}
