package dev.packager.serve;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.packager.model.Content;
import dev.packager.model.Log;
import dev.packager.model.PackagerException;
import dev.packager.model.ProxyRoute;
import dev.packager.tool.WebResources;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.apache.hc.core5.http.HttpException;
import org.jspecify.annotations.Nullable;

/**
 * Answers requests from the site in memory, or has them forwarded. No request names a file on disk.
 */
final class SiteHandler implements Exchange.Handler {
  private static final String OURS = "/.packager/";
  private static final String LOOPBACK =
      "(?i)(([a-z0-9-]+\\.)*localhost\\.?|127\\.0\\.0\\.1|\\[::1\\])(:\\d+)?";
  private static final Pattern HOST = Pattern.compile(LOOPBACK);
  private static final Pattern ORIGIN = Pattern.compile("https?://" + LOOPBACK);

  /** Writing now and then is the only way to learn that a page has gone. */
  private static final Duration HEARTBEAT = Duration.ofSeconds(15);

  private final LiveSite site;
  private final Log log;

  private final int port;
  volatile List<ProxyRoute> routes = List.of();
  volatile boolean hasSite = true;
  volatile boolean hasEntries;
  volatile Predicate<String> isTheirs = path -> false;

  SiteHandler(LiveSite site, int port, Log log) {
    this.port = port;
    this.site = site;
    this.log = log;
  }

  @Override
  public void handle(Exchange exchange) throws IOException, HttpException {
    exchange.response.setHeader("Cache-Control", "no-store");
    // Pages allows every origin. Here that would show unpublished work to any site one visits.
    boolean isLocal = ORIGIN.matcher(exchange.header("Origin")).matches();
    if (isLocal) {
      exchange.response.setHeader("Access-Control-Allow-Origin", exchange.header("Origin"));
    }
    String path = exchange.path();
    ProxyRoute route =
        path.startsWith(OURS) || (hasSite && exchange.request.containsHeader("Service-Worker"))
            ? null
            : route(exchange);
    if (!HOST.matcher(exchange.header("Host")).matches() || !exchange.target().startsWith("/")) {
      // Another site can point its own name at 127.0.0.1, and so become our origin.
      Reply.text(403, "This server answers only to localhost and 127.0.0.1.").send(exchange);
    } else if (route != null && !isLocal && exchange.request.containsHeader("Origin")) {
      Reply.text(403, "This server forwards only what pages on localhost and 127.0.0.1 send.")
          .send(exchange);
    } else if (route != null) {
      LiveSite.State state = site.state();
      String client = rendersPages(route) && exchange.isNavigation() ? client(state) : null;
      new Forwarding(exchange, route, port, log, client).run();
    } else if (!isReading(exchange)) {
      exchange.response.setHeader("Allow", "GET, HEAD");
      Reply.text(
              405,
              "A static site answers only GET and HEAD. To forward this, add a route to <proxy>.")
          .send(exchange);
    } else if (exchange.request.containsHeader("Service-Worker")) {
      script("serve-worker.js").send(exchange);
    } else if (path.equals(OURS + "client.js")) {
      script("serve-client.js").send(exchange);
    } else if (path.equals(OURS + "events")) {
      streamEvents(exchange);
    } else {
      sendFromSite(exchange, path);
    }
  }

  private static boolean isReading(Exchange exchange) {
    return Set.of("GET", "HEAD").contains(exchange.request.getMethod());
  }

  private @Nullable ProxyRoute route(Exchange exchange) {
    return routes.stream()
        .filter(
            route ->
                route.takes(exchange.target())
                    && !(route.isFallback()
                        ? isForTheSite(exchange)
                        : rendersPages(route) && isOurs(exchange)))
        .findFirst()
        .orElse(null);
  }

  /** Whether the route's server has the pages, and we only some of their files. */
  private boolean rendersPages(ProxyRoute route) {
    return hasSite && !route.isFallback() && (hasEntries || route.path().equals("/"));
  }

  private boolean isForTheSite(Exchange exchange) {
    return isPlain(exchange)
        && (exchange.header("Accept").contains("text/html") || isOurs(exchange));
  }

  private static boolean isPlain(Exchange exchange) {
    return isReading(exchange) && !exchange.request.containsHeader("Upgrade");
  }

  private boolean isOurs(Exchange exchange) {
    LiveSite.State state = site.state();
    try {
      return isPlain(exchange)
          && state.files() != null
          && lookUp(exchange.path(), state.files().get(e -> report(state, e)).keySet()).kind()
              == Route.Kind.FILE;
    } catch (PackagerException e) {
      return true;
    }
  }

  private Route lookUp(String path, Set<String> files) {
    return hasEntries ? Route.belowAnyPath(path, files, isTheirs) : Route.of(path, files);
  }

  /** The tag of our script, up to where more attributes can follow. */
  private String client(LiveSite.State state) {
    return "<script src=\""
        + OURS
        + "client.js\" data-version=\""
        + state.version()
        + "\""
        + (hasEntries ? " data-entries" : "");
  }

  private static Reply script(String name) {
    return Reply.file(200, name, Content.of(WebResources.text(name)));
  }

  private void sendFromSite(Exchange exchange, String path) throws IOException, HttpException {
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

      log.error("cannot serve " + path + ": " + e);
      reply = Reply.message(500, "Packager failed", e.toString());
    }
    // Only a page that a browser is about to show gets the script, not HTML that the app fetches.
    if (reply.type().equals("text/html") && exchange.isNavigation()) {
      reply = reply.withHead(client(state) + "></script>");
    }
    reply.send(exchange);
  }

  private void report(LiveSite.State state, PackagerException failure) {
    if (site.failToRender(state, failure.diagnostics())) {
      failure.diagnostics().forEach(log::report);
    }
  }

  private Reply find(Exchange exchange, String path, Map<String, Content> files) {
    Route route = lookUp(path, files.keySet());
    return switch (route.kind()) {
      case FILE -> Reply.file(200, route.target(), requireNonNull(files.get(route.target())));
      case REDIRECT -> {
        exchange.response.setHeader("Location", route.target() + exchange.query());
        yield Reply.text(301, "Moved to " + route.target());
      }
      case MISSING ->
          files.containsKey(DevServer.FALLBACK) && exchange.header("Accept").contains("text/html")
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

  private void streamEvents(Exchange exchange) throws IOException, HttpException {
    exchange.response.setHeader("Content-Type", "text/event-stream");
    exchange.send(
        200, -1, out -> writeEvents(exchange.query().replaceFirst("^\\?since=", ""), out));
  }

  private void writeEvents(String version, OutputStream out) throws IOException {
    String since = version;
    LiveSite.State sent = null;
    try {
      for (LiveSite.State state = site.state(); ; state = site.after(state, HEARTBEAT)) {
        out.write(
            (state.equals(sent)
                    ? ":\n\n"
                    : "retry: 500\ndata: " + site.event(state, since) + "\n\n")
                .getBytes(UTF_8));
        out.flush();
        sent = state;
        // A page stays as it is while there are errors.
        since = state.errors().isEmpty() ? state.version() : since;
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
