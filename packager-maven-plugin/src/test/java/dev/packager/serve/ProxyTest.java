package dev.packager.serve;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import dev.packager.model.Task;
import dev.packager.store.Sha256;
import dev.packager.testing.Project;
import dev.packager.testing.Served;
import dev.packager.testing.WebServer;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The development server of a real project, in front of a real server. */
class ProxyTest {
  @TempDir Path folder;
  private Project project;
  private WebServer backEnd;
  private Served served;
  private String url;
  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  @BeforeEach
  void start() {
    backEnd = new WebServer(folder.resolve("nothing"));
    project =
        new Project(folder)
            .files(
                "package.json",
                "{}",
                "index.html",
                "<title>App</title><script type=module></script>",
                "public/logo.svg",
                "<svg/>");
    project.routes.put("/api", backEnd.url(""));
    for (String path : List.of("/api/echo", "/v2/echo", "/base/echo", "/echo")) {
      backEnd.handlers().put(path, ProxyTest::echo);
    }
  }

  @AfterEach
  void stop() {
    served.close();
    backEnd.close();
  }

  private static void echo(HttpExchange exchange) throws IOException {
    String text =
        exchange.getRequestMethod()
            + " "
            + exchange.getRequestURI()
            + " "
            + new TreeMap<>(exchange.getRequestHeaders())
            + " "
            + Sha256.of(exchange.getRequestBody().readAllBytes());
    WebServer.respond(exchange, 200, "text/plain", text.getBytes(UTF_8));
  }

  private void serve() {
    served = new Served(project);
    url = served.url();
  }

  private HttpRequest.Builder to(String path) {
    return HttpRequest.newBuilder(URI.create(url + path));
  }

  private HttpResponse<String> send(HttpRequest.Builder request) throws Exception {
    return client.send(request.build(), HttpResponse.BodyHandlers.ofString());
  }

  @Test
  void everyMethodGetsThroughWithItsBodyItsQueryAndTheBrowsersHost() throws Exception {
    serve();
    byte[] large = new byte[40 << 20];
    new Random(15).nextBytes(large);
    for (String method : List.of("POST", "PUT", "PATCH", "DELETE", "OPTIONS", "REPORT")) {
      assertThat(
              send(to("api/echo?a=%2F&b")
                      .header("Cookie", "c=" + "x".repeat(9000))
                      .method(method, HttpRequest.BodyPublishers.ofString("é")))
                  .body())
          .startsWith(method + " /api/echo?a=%2F&b ")
          .contains("Host=[" + URI.create(url).getAuthority(), "Cookie=[c=xxx")
          .endsWith(Sha256.of("é"));
    }
    assertThat(
            send(to("api/echo")
                    .expectContinue(true)
                    .POST(HttpRequest.BodyPublishers.ofByteArray(large)))
                .body())
        .endsWith(Sha256.of(large));
    assertThat(
            send(to("api/echo")
                    .POST(
                        HttpRequest.BodyPublishers.ofInputStream(
                            () -> new ByteArrayInputStream(large))))
                .body())
        .contains("chunked")
        .endsWith(Sha256.of(large));
    assertThat(
            send(to("api/echo").method("HEAD", HttpRequest.BodyPublishers.noBody())).statusCode())
        .isEqualTo(200);
    assertThat(send(to("api/none").header("Accept", "text/html")).statusCode()).isEqualTo(404);
  }

  @Test
  void cookiesAndRedirectsLeadBackAndEventsAreNotHeld() throws Exception {
    CountDownLatch firstIsRead = new CountDownLatch(1);
    backEnd
        .handlers()
        .put(
            "/api/login",
            exchange -> {
              exchange
                  .getResponseHeaders()
                  .put("Set-Cookie", List.of("a=1; Domain=example.test; HttpOnly", "b=2"));
              exchange.getResponseHeaders().set("Location", backEnd.url("/login?next=1"));
              exchange.sendResponseHeaders(302, -1);
            });
    backEnd
        .handlers()
        .put(
            "/api/events",
            exchange -> {
              exchange.sendResponseHeaders(200, 0);
              exchange.getResponseBody().write("data: 1\n".getBytes(UTF_8));
              exchange.getResponseBody().flush();
              Task.start("wait", () -> firstIsRead.await(1, TimeUnit.MINUTES)).join();
              exchange.getResponseBody().write("data: 2\n".getBytes(UTF_8));
              exchange.close();
            });
    serve();
    HttpResponse<String> login = send(to("api/login"));
    assertThat(login.headers().allValues("Set-Cookie")).containsExactly("a=1; HttpOnly", "b=2");
    assertThat(login.headers().firstValue("Location")).hasValue(url + "login?next=1");
    Iterator<String> lines =
        client
            .send(to("api/events").build(), HttpResponse.BodyHandlers.ofLines())
            .body()
            .iterator();
    assertThat(Task.start("first", lines::next).join()).isEqualTo("data: 1");
    assertThat(firstIsRead.getCount()).isOne();
    firstIsRead.countDown();
    assertThat(lines.next()).isEqualTo("data: 2");
  }

  @Test
  void aContextPathIsTakenOutOfRedirectsAndCookiesAndHeadersKeepTheirBytes() throws Exception {
    String name = new String("é日.txt".getBytes(UTF_8), StandardCharsets.ISO_8859_1);
    project.routes.put("/api", backEnd.url("/shop"));
    backEnd
        .handlers()
        .put(
            "/shop/api/a",
            exchange -> {
              exchange
                  .getResponseHeaders()
                  .put("Set-Cookie", List.of("a=1; Path=/shop; HttpOnly", "b=2; Path=/shops"));
              exchange.getResponseHeaders().set("Location", url + "shop/login");
              exchange.getResponseHeaders().set("Name", name);
              exchange.sendResponseHeaders(302, -1);
            });
    serve();
    HttpResponse<String> answer = send(to("api/a"));
    assertThat(answer.headers().allValues("Set-Cookie"))
        .containsExactly("a=1; Path=/; HttpOnly", "b=2; Path=/shops");
    assertThat(answer.headers().firstValue("Location")).hasValue(url + "login");
    assertThat(answer.headers().firstValue("Name")).hasValue(name);
  }

  @Test
  void anotherProtocolPassesBothWaysWithWhatCameRightBehindTheHeaders() throws Exception {
    try (ServerSocket sockets = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      project.routes.put("/ws", "ws://127.0.0.1:" + sockets.getLocalPort());
      serve();
      try (Socket browser = new Socket("127.0.0.1", URI.create(url).getPort())) {
        browser
            .getOutputStream()
            .write(
                "GET /ws HTTP/1.1\r\nHost: localhost\r\nConnection: keep-alive, Upgrade\r\nUpgrade: websocket\r\n\r\n"
                    .getBytes(UTF_8));
        try (Socket server = sockets.accept()) {
          assertThat(until(server, "\r\n\r\n"))
              .contains("Upgrade: websocket", "Connection: Upgrade");
          server
              .getOutputStream()
              .write(
                  "HTTP/1.1 101 OK\r\nUpgrade: websocket\r\nConnection: upgrade\r\n\r\nfirst."
                      .getBytes(UTF_8));
          assertThat(until(browser, "first."))
              .startsWith("HTTP/1.1 101")
              .contains("Upgrade: websocket");
          browser.getOutputStream().write("second.".getBytes(UTF_8));
          assertThat(until(server, ".")).isEqualTo("second.");
        }
        assertThat(browser.getInputStream().read()).isNegative();
      }
    }
  }

  private static String until(Socket socket, String end) throws IOException {
    socket.setSoTimeout(30_000);
    StringBuilder text = new StringBuilder();
    while (!text.toString().endsWith(end)) {
      int next = socket.getInputStream().read();
      assertThat(next).as(text::toString).isNotNegative();
      text.append((char) next);
    }
    return text.toString();
  }

  @Test
  void otherSitesAndOtherTargetsAreRefusedAndAServerThatIsDownIsNamed() throws Exception {
    serve();
    assertThat(
            send(to("api/echo")
                    .header("Origin", "https://example.test")
                    .POST(HttpRequest.BodyPublishers.noBody()))
                .statusCode())
        .isEqualTo(403);
    for (String request :
        List.of(
            "GET /api/echo HTTP/1.1\r\nHost: example.test",
            "GET " + backEnd.url("/api/echo") + " HTTP/1.1\r\nHost: localhost")) {
      try (Socket browser = new Socket("127.0.0.1", URI.create(url).getPort())) {
        browser.getOutputStream().write((request + "\r\n\r\n").getBytes(UTF_8));
        assertThat(until(browser, "\r\n")).contains(" 403");
      }
    }
    assertThat(backEnd.requests()).isEmpty();
    String down = backEnd.url("");
    backEnd.close();
    HttpResponse<String> response =
        send(to("api/echo").POST(HttpRequest.BodyPublishers.ofString("a")));
    assertThat(response.statusCode()).isEqualTo(502);
    assertThat(response.body()).contains("The back end is down", down);
  }

  @Test
  void vitesRoutesRewriteAndChangeTheOriginAndThePomWins() throws Exception {
    project.files(
        "vite.config.js",
        """

        const target = "TARGET";
        export default { base: "./", server: { proxy: {
          "/api": "http://127.0.0.1:1",
          "/short": { target, changeOrigin: true, headers: { "X-Own": "1" }, rewrite: (path) => path.replace(/^\\/short/, "") },
          "^/v1/(echo|other)": { target, rewrite: (path) => `/v2${path.slice(3)}` },
          "/echo": target + "/base/",
          "/odd": { target, rewrite: (path) => path.split("/").pop() } } } };
        """
            .replace("TARGET", backEnd.url("")));
    serve();
    String origin = url.substring(0, url.length() - 1);
    assertThat(send(to("api/echo")).body()).startsWith("GET /api/echo");
    assertThat(send(to("short/echo?a").header("Origin", origin)).body())
        .startsWith("GET /echo?a ")
        .contains(
            "Host=[" + URI.create(backEnd.url("")).getAuthority(),
            "Origin=[" + backEnd.url(""),
            "X-own=[1]");
    assertThat(send(to("v1/echo")).body()).startsWith("GET /v2/echo ");
    assertThat(send(to("echo")).body()).startsWith("GET /base/echo ");
    assertThat(project.log.text()).contains("vite.config.js: /odd is not forwarded");
    assertThat(send(to("users/7").header("Accept", "text/html")).body())
        .contains("<title>App", "\"/main.json\"");
    assertThat(send(to("users/7.js")).statusCode()).isEqualTo(404);
  }

  @Test
  void createReactAppsProxyTakesAllButPagesAndTheSitesOwnFiles() throws Exception {
    project.routes.clear();
    project
        .manifest("'proxy': '" + backEnd.url("") + "', 'scripts': {'start': 'react-scripts'}")
        .files("public/index.html", "<title>Own</title>", "src/index.js", "");
    serve();
    assertThat(send(to("echo")).body()).startsWith("GET /echo");
    assertThat(
            send(to("echo").header("Accept", "text/html").POST(HttpRequest.BodyPublishers.noBody()))
                .body())
        .startsWith("POST /echo");
    assertThat(send(to("echo").header("Accept", "text/html")).body()).contains("<title>Own");
    assertThat(send(to("logo.svg")).body()).isEqualTo("<svg/>");
  }

  @Test
  void aRouteWithNoUrlIsAnErrorInThePom() {
    project.routes.put("/api", "localhost:8080");
    serve();
    assertThat(project.log.text())
        .contains("pom.xml: the route from \"/api\" to \"localhost:8080\" needs");
  }
}
