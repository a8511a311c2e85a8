package dev.packager.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import dev.packager.model.Content;
import dev.packager.tool.Git;
import java.io.IOException;
import java.util.Arrays;
import java.util.Base64;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;

/** Git's smart HTTP on loopback, for one repository, behind Basic authentication as on GitHub. */
public final class GitServer implements AutoCloseable {
  public static final String TOKEN = "s3cret/t0ken+of'Ada";
  public static final String READ_ONLY_TOKEN = "only-for-reading";
  private static final String PATH = "/ada/app.git";

  private final Repository repository;
  private final WebServer server;
  private final AtomicLong sent = new AtomicLong();
  private final Deque<Fault> faults = new java.util.concurrent.ConcurrentLinkedDeque<>();
  private final List<String> traces = new CopyOnWriteArrayList<>();

  /** What can go wrong with a push. */
  public enum Fault {
    UPLOAD_CUT_SHORT,
    ANSWER_LOST
  }

  public GitServer(Repository repository) {
    this.repository = repository;
    server = new WebServer(repository.folder().resolve("nothing"));
    for (String service : List.of("/info/refs", "/git-upload-pack", "/git-receive-pack")) {
      server.handlers().put(PATH + service, exchange -> handle(exchange, service));
    }
  }

  public String url() {
    return server.url(PATH);
  }

  /** The URL with something before an {@code @}. */
  public String url(String userInfo) {
    return url().replace("://", "://" + userInfo + "@");
  }

  /** The header that actions/checkout leaves in git's configuration. */
  public static String header(String token) {
    return "AUTHORIZATION: basic "
        + Base64.getEncoder().encodeToString(("x-access-token:" + token).getBytes(UTF_8));
  }

  /** How many bytes git's answers have held so far. A test may reset it. */
  public AtomicLong sent() {
    return sent;
  }

  /** Each spoils one push, in order. A test may add to them. */
  public Deque<Fault> faults() {
    return faults;
  }

  /** The values of the {@code X-Trace} headers seen so far. */
  public List<String> traces() {
    return traces;
  }

  private void handle(HttpExchange exchange, String service) throws IOException {
    byte[] body = exchange.getRequestBody().readAllBytes();
    traces.addAll(exchange.getRequestHeaders().getOrDefault("X-Trace", List.of()));
    List<String> given = exchange.getRequestHeaders().getOrDefault("Authorization", List.of());
    String login =
        given.isEmpty()
            ? ""
            : new String(Base64.getDecoder().decode(given.get(0).split(" ")[1]), UTF_8);
    boolean writer = login.endsWith(":" + TOKEN) || login.equals(TOKEN + ":");
    if (given.size() > 1) {
      refuse(exchange, 400, "Duplicate header");
    } else if (!writer && !login.endsWith(":" + READ_ONLY_TOKEN)) {
      exchange.getResponseHeaders().set("WWW-Authenticate", "Basic realm=\"git\"");
      refuse(exchange, 401, "Bad credentials");
    } else if (!writer && exchange.getRequestURI().toString().contains("receive-pack")) {
      refuse(exchange, 403, "Denied to " + login + " with " + given.get(0));
    } else {
      Fault fault = service.equals("/git-receive-pack") ? faults.poll() : null;
      byte[] answer =
          backend(
              exchange,
              service,
              fault == Fault.UPLOAD_CUT_SHORT ? Arrays.copyOf(body, body.length - 30) : body);
      if (fault != null) {
        refuse(exchange, 502, "Bad gateway");
        return;
      }
      String text = new String(answer, ISO_8859_1);
      byte[] content = Arrays.copyOfRange(answer, text.indexOf("\r\n\r\n") + 4, answer.length);
      sent.addAndGet(content.length);
      WebServer.respond(
          exchange, 200, text.split("Content-Type: ", 2)[1].split("\r\n", 2)[0], content);
    }
  }

  private byte[] backend(HttpExchange exchange, String service, byte[] body) {
    Map<String, String> cgi = new HashMap<>(Repository.UNCONFIGURED);
    cgi.put("GIT_HTTP_EXPORT_ALL", "1");
    cgi.put("PATH_TRANSLATED", repository.folder() + service);
    cgi.put("REMOTE_USER", "ada");
    cgi.put("REQUEST_METHOD", exchange.getRequestMethod());
    cgi.put("QUERY_STRING", Objects.toString(exchange.getRequestURI().getRawQuery(), ""));
    cgi.put("CONTENT_LENGTH", Integer.toString(body.length));
    Map.of(
            "CONTENT_TYPE",
            "Content-Type",
            "HTTP_CONTENT_ENCODING",
            "Content-Encoding",
            "GIT_PROTOCOL",
            "Git-Protocol")
        .forEach(
            (variable, header) ->
                cgi.put(
                    variable, Objects.toString(exchange.getRequestHeaders().getFirst(header), "")));
    return Git.in(repository.folder())
        .with(cgi)
        .run(Content.of(body), List.of("http-backend"))
        .output();
  }

  private static void refuse(HttpExchange exchange, int status, String text) throws IOException {
    WebServer.respond(exchange, status, "text/plain", text.getBytes(UTF_8));
  }

  @Override
  public void close() {
    server.close();
  }
}
