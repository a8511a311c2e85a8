package dev.packager.serve;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import dev.packager.model.Content;
import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import dev.packager.model.Log;
import dev.packager.model.PackagerException;
import dev.packager.tool.WebResources;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;

/** Answers requests from the site in memory. No request names a file on disk. */
final class SiteHandler implements HttpHandler {
  private static final String OURS = "/.packager/";
  private static final String LOOPBACK =
      "(?i)(([a-z0-9-]+\\.)*localhost\\.?|127\\.0\\.0\\.1|\\[::1\\])(:\\d+)?";
  private static final Pattern HOST = Pattern.compile(LOOPBACK);
  private static final Pattern ORIGIN = Pattern.compile("https?://" + LOOPBACK);

  /** Writing now and then is the only way to learn that a page has gone. */
  private static final Duration HEARTBEAT = Duration.ofSeconds(15);

  private final LiveSite site;
  private final Log log;

  SiteHandler(LiveSite site, Log log) {
    this.site = site;
    this.log = log;
  }

  @Override
  public void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      Headers request = exchange.getRequestHeaders();
      Headers response = exchange.getResponseHeaders();
      response.set("Cache-Control", "no-store");
      // Pages allows every origin. Here that would show unpublished work to any site one visits.
      if (ORIGIN.matcher(header(request, "Origin")).matches()) {
        response.set("Access-Control-Allow-Origin", header(request, "Origin"));
      }
      String path = path(exchange.getRequestURI());
      if (!HOST.matcher(header(request, "Host")).matches()) {
        // Another site can point its own name at 127.0.0.1, and so become our origin.
        Reply.text(403, "This server answers only to localhost and 127.0.0.1.").send(exchange);
      } else if (!Set.of("GET", "HEAD").contains(exchange.getRequestMethod())) {
        response.set("Allow", "GET, HEAD");
        Reply.text(405, "A static site answers only GET and HEAD.").send(exchange);
      } else if (request.containsKey("Service-Worker")) {
        script("serve-worker.js").send(exchange);
      } else if (path.equals(OURS + "client.js")) {
        script("serve-client.js").send(exchange);
      } else if (path.equals(OURS + "events")) {
        streamEvents(exchange);
      } else {
        sendFromSite(exchange, path);
      }
    }
  }

  private static String path(URI uri) {
    // The server reads "//docs/a" as a host and a path.
    boolean doubled = uri.getScheme() == null && uri.getAuthority() != null;
    return (doubled ? "/" + uri.getAuthority() : "") + uri.getPath();
  }

  private static String header(Headers headers, String name) {
    return Objects.toString(headers.getFirst(name), "");
  }

  private static Reply script(String name) {
    return Reply.file(200, name, Content.of(WebResources.text(name)));
  }

  private void sendFromSite(HttpExchange exchange, String path) throws IOException {
    LiveSite.State state = site.state();
    Reply reply;
    try {
      reply =
          state.files() == null
              ? Reply.message(
                  503, "Nothing is built yet", "This page reloads when a build succeeds.")
              : find(exchange, path, state.files().get(e -> report(state, e)));
    } catch (PackagerException e) {
      report(state, e);
      reply = Reply.message(500, "The build failed", e.getMessage());
    } catch (RuntimeException e) {
      // The JDK's server would only drop the connection.
      log.error("cannot serve " + path + ": " + e);
      reply = Reply.message(500, "Packager failed", e.toString());
    }
    // Only a page that a browser is about to show gets the script, not HTML that the app fetches.
    Headers request = exchange.getRequestHeaders();
    if (reply.type().equals("text/html")
        && header(request, "Accept").contains("text/html")
        && !header(request, "Sec-Fetch-Mode").endsWith("cors")) {
      reply =
          reply.withHead(
              "<script src=\""
                  + OURS
                  + "client.js\" data-version=\""
                  + state.version()
                  + "\"></script>");
    }
    reply.send(exchange);
  }

  private void report(LiveSite.State state, PackagerException failure) {
    if (site.failToRender(state, failure.diagnostics())) {
      failure.diagnostics().forEach(log::report);
    }
  }

  private static Reply find(HttpExchange exchange, String path, Map<String, Content> files) {
    Route route = Route.of(path, files.keySet());
    return switch (route.kind()) {
      case FILE -> Reply.file(200, route.target(), requireNonNull(files.get(route.target())));
      case REDIRECT -> {
        String query = exchange.getRequestURI().getRawQuery();
        exchange
            .getResponseHeaders()
            .set("Location", route.target() + (query == null ? "" : "?" + query));
        yield Reply.text(301, "Moved to " + route.target());
      }
      case MISSING ->
          files.containsKey(DevServer.FALLBACK)
                  && header(exchange.getRequestHeaders(), "Accept").contains("text/html")
              ? Reply.file(200, DevServer.FALLBACK, requireNonNull(files.get(DevServer.FALLBACK)))
              : missing(path, files);
    };
  }

  private static Reply missing(String path, Map<String, Content> files) {
    Content custom = files.get("404.html");
    if (custom != null) {
      return Reply.file(404, "404.html", custom);
    }
    String hint =
        files.keySet().stream()
            .filter(file -> path.equalsIgnoreCase("/" + file))
            .findFirst()
            .map(file -> " It has /" + file + ", and on GitHub Pages letter case counts.")
            .orElse("");
    return Reply.message(404, "Not found", "The site has no " + path + "." + hint);
  }

  private void streamEvents(HttpExchange exchange) throws IOException {
    exchange.getResponseHeaders().set("Content-Type", "text/event-stream");
    if (exchange.getRequestMethod().equals("HEAD")) {
      exchange.sendResponseHeaders(200, -1);
      return;
    }
    exchange.sendResponseHeaders(200, 0);
    OutputStream out = exchange.getResponseBody();
    LiveSite.State sent = null;
    try {
      for (LiveSite.State state = site.state(); ; state = site.after(state, HEARTBEAT)) {
        out.write((state.equals(sent) ? ":\n\n" : event(state)).getBytes(UTF_8));
        out.flush();
        sent = state;
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private static String event(LiveSite.State state) {
    List<String> errors =
        state.errors().stream().filter(Diagnostic::isError).map(Diagnostic::toString).toList();
    return "retry: 500\ndata: "
        + Json.text(Json.object("version", state.version(), "errors", errors))
        + "\n\n";
  }
}
