package dev.packager.resolve;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import dev.packager.store.Sha256;
import dev.packager.testing.Folders;
import dev.packager.testing.TestProxy;
import dev.packager.testing.TlsServer;
import dev.packager.tool.http.Http;
import dev.packager.tool.http.HttpFailure;
import dev.packager.tool.http.Limits;
import dev.packager.tool.http.Network;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.zip.GZIPOutputStream;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLSocketFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HttpTest extends ResolveFixture {
  private static TlsServer tls;
  private static SSLSocketFactory usualTrust;

  @BeforeAll
  static void startTls(@TempDir Path scratch) throws Exception {
    tls = new TlsServer(scratch);
    usualTrust = HttpsURLConnection.getDefaultSSLSocketFactory();
    HttpsURLConnection.setDefaultSSLSocketFactory(tls.context().getSocketFactory());
  }

  @AfterAll
  static void stopTls() {
    HttpsURLConnection.setDefaultSSLSocketFactory(usualTrust);
    tls.close();
  }

  private static HttpHandler redirect(String to) {
    return status(302, "Location", to);
  }

  private static void sendHalf(HttpExchange exchange, long declared) throws IOException {
    exchange.sendResponseHeaders(200, declared);
    exchange.getResponseBody().write(json("1").getBytes(UTF_8), 0, 20);
    exchange.getResponseBody().flush();
  }

  private static void cut(HttpExchange exchange) throws IOException {
    sendHalf(exchange, json("1").length());
    throw new IOException("drops the connection");
  }

  @Test
  void healsACutDownloadWithOrWithoutALength() {
    assertThat(
            version(
                on(
                    "/a",
                    HttpTest::cut,
                    exchange -> sendHalf(exchange, 0),
                    ResolveFixture::sendPackage)))
        .isEqualTo("1");
    assertThat(server.requests()).hasSize(3);
    assertThat(Folders.list(temp.resolve("cache/packages"))).containsExactly(Sha256.of(json("1")));
  }

  @Test
  void aDownloadThatIsAlwaysCutLeavesNothingBehind() {
    retries = 0;
    assertThat(failure("a", on("/a", HttpTest::cut))).contains("cut short");
    assertThat(Folders.list(temp)).isEmpty();
  }

  @Test
  void retriesServerErrorsABoundedNumberOfTimes() {
    assertThat(failure("a", on("/a", status(503, "Retry-After", "soon"))))
        .contains("HTTP 503 (3 attempts)");
    assertThat(server.requests()).hasSize(3);
  }

  @ParameterizedTest
  @ValueSource(ints = {408, 429, 502, 503})
  void waitsTenTimesAsLongEachTimeForABusyServer(int code) {
    retries = 3;
    assertThat(failure("a", on("/a", status(code, "Server", "busy")))).contains("(4 attempts)");
    assertThat(log.text())
        .containsSubsequence("again in 1 ms", "again in 10 ms", "again in 100 ms");
    // So by default it waits for 1 s, 10 s and then a minute.
    assertThat(new Limits(1, Duration.ofDays(1), Duration.ofDays(1), 3).busyWait()).hasSeconds(1);
  }

  @Test
  void honoursRetryAfter() {
    assertThat(version(on("/a", status(429, "Retry-After", "1"), ResolveFixture::sendPackage)))
        .isEqualTo("1");
    assertThat(log.text()).contains("HTTP 429; trying again in 1000 ms");
    assertThat(failure("b", on("/b", status(429, "Retry-After", "3600"))))
        .contains("a wait of 3600 s");
    assertThat(HttpFailure.retryAfter("Thu, 01 Jan 1970 00:00:09 GMT", Instant.EPOCH))
        .hasSeconds(9);
  }

  @Test
  void givesUpOnAStalledBody() {
    retries = 0;
    readTimeout = Duration.ofMillis(200);
    String url =
        on(
            "/a",
            exchange -> {
              sendHalf(exchange, 1000);
              waitUntil(() -> false);
            });
    assertThat(failure("a", url)).contains("stalled", "-Dpackager.readTimeout");
  }

  @Test
  void showsProgressOnALongDownload() {
    String url =
        on(
            "/a",
            exchange -> {
              sendHalf(exchange, 0);
              waitUntil(() -> log.text().contains("/a: 20 B"));
              exchange.getResponseBody().write(json("1").substring(20).getBytes(UTF_8));
            });
    assertThat(version(url)).isEqualTo("1");
    assertThat(log.text()).contains("[INFO] Downloading " + url + ": 20 B");
  }

  private static void waitUntil(Supplier<Boolean> done) {
    while (!done.get() && !Thread.currentThread().isInterrupted()) {
      LockSupport.parkNanos(10_000_000);
    }
  }

  private static HttpHandler gzip(String text) {
    return exchange -> {
      assertThat(exchange.getRequestHeaders().getFirst("Accept-Encoding")).isEqualTo("gzip");
      exchange.getResponseHeaders().set("Content-Encoding", "gzip");
      exchange.sendResponseHeaders(200, 0);
      try (OutputStream out = new GZIPOutputStream(exchange.getResponseBody())) {
        out.write(text.getBytes(UTF_8));
      }
    };
  }

  @Test
  void locksAndLimitsTheDecompressedBytes() {
    maxBytes = 100_000;
    assertThat(resolve("a", on("/a", gzip(json("1")))).get(0).sha256())
        .isEqualTo(Sha256.of(json("1")));
    assertThat(failure("b", on("/b", gzip(json("0".repeat(200_000))))))
        .contains("larger than the limit of 100.0 kB", "-Dpackager.maxPackageSize");
    assertThat(failure("c", on("/c", exchange -> sendHalf(exchange, 5_000_000_000L))))
        .contains("larger than");
  }

  @Test
  void sendsCredentialsOnlyToTheirOwnOrigin() {
    List<String> seen = new CopyOnWriteArrayList<>();
    Function<HttpHandler, HttpHandler> noting =
        next ->
            exchange -> {
              seen.add(exchange.getRequestHeaders().getFirst("Authorization"));
              next.handle(exchange);
            };
    String other = tls.on("/other", noting.apply(ResolveFixture::sendPackage));
    on("/b", noting.apply(redirect(other)));
    String url = on("/a", noting.apply(redirect("b")));
    servers.put(URI.create(url).getAuthority(), Map.of("Authorization", "Bearer t"));
    assertThat(version(url)).isEqualTo("1");
    assertThat(seen).containsExactly("Bearer t", "Bearer t", null);
    assertThat(lock()).contains(url).doesNotContain(other);
  }

  @Test
  void aBareHostsCredentialsAreForHttpsOnly() {
    assertThat(Http.serverIds(URI.create("https://Example.org:443/a")))
        .containsExactly("example.org", "https://example.org");
    assertThat(Http.serverIds(URI.create("http://example.org/a")))
        .containsExactly("http://example.org");
  }

  @Test
  void namesTheServerIdThatALoginNeeds() {
    String url = on("/a", status(401, "WWW-Authenticate", "Basic realm=\"x\""));
    assertThat(failure("a", url))
        .contains("HTTP 401", "<id>" + URI.create(url).getAuthority() + "</id>");
  }

  @Test
  void neverFollowsARedirectToAFileOrInCircles() {
    Path file = Folders.write(temp, "a.json", json("1")).resolve("a.json");
    assertThat(failure("a", on("/a", redirect(file.toUri().toString()))))
        .contains("file: address, which is never followed");
    assertThat(failure("a", on("/loop", redirect("/loop"))))
        .contains("redirects more than 20 times");
  }

  @Test
  void triesARedirectToHttpAsHttpsFirst() {
    String secure = tls.on("/domain", ResolveFixture::sendPackage);
    assertThat(version(tls.on("/pages", redirect(secure.replace("https:", "http:")))))
        .isEqualTo("1");
  }

  @Test
  void refusesARedirectThatWorksOnlyAsHttp() {
    retries = 0;
    readTimeout = Duration.ofSeconds(2);
    String plain = on("/plain", ResolveFixture::sendPackage);
    assertThat(failure("a", tls.on("/downgrade", redirect(plain))))
        .contains("from https to " + plain, "Enforce HTTPS");
    assertThat(server.requests()).isEmpty();
  }

  @Test
  void logsInToAProxyForHttpAndHttps() throws IOException {
    try (TestProxy real = new TestProxy("me", "pässword")) {
      List<String> leaked = new CopyOnWriteArrayList<>();
      String secure =
          tls.on(
              "/proxied",
              exchange -> {
                leaked.add(exchange.getRequestHeaders().getFirst("Proxy-Authorization"));
                sendPackage(exchange);
              });
      real.allow(secure);
      String plain = real.allow(on("/a", ResolveFixture::sendPackage));
      proxy = new Network.Proxy("127.0.0.1", real.port(), "me", "wrong");
      assertThat(failure("a", plain, "b", secure).lines().filter(line -> line.contains("HTTP 407")))
          .hasSize(2);
      proxy = new Network.Proxy("127.0.0.1", real.port(), "", "");
      assertThat(failure("b", secure)).contains("407", "<proxy>");
      proxy = new Network.Proxy("127.0.0.1", real.port(), "me", "pässword");
      assertThat(resolve("a", plain, "b", secure)).hasSize(2);
      assertThat(real.requests())
          .containsExactlyInAnyOrder(
              "GET " + plain, "CONNECT " + URI.create(secure).getAuthority());
      assertThat(leaked).containsOnlyNulls();
      assertThat(failure("c", secure.replace("127.0.0.1", "localhost")))
          .contains("certificate is not trusted");
    }
  }

  @Test
  void saysWhenNothingListens() {
    server.close();
    assertThat(failure("a", "u/a:main")).contains("cannot connect");
  }
}
