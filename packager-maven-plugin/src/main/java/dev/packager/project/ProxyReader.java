package dev.packager.project;

import static java.util.Objects.requireNonNull;

import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import dev.packager.model.PackagerException;
import dev.packager.model.ProxyRoute;
import dev.packager.model.SafeText;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;

/**
 * The proxy routes of the POM, and then those of an app. Only the development server reads them.
 */
public final class ProxyReader {
  private final List<ProxyRoute> routes = new ArrayList<>();
  private final Consumer<Diagnostic> warnings;

  private ProxyReader(Consumer<Diagnostic> warnings) {
    this.warnings = warnings;
  }

  /**
   * Takes the POM's URLs by path. It fails for one that is none, and leaves out such a route of the
   * app's.
   */
  public static List<ProxyRoute> read(
      Map<String, String> ofPom, App app, Consumer<Diagnostic> warnings) {
    ProxyReader reader = new ProxyReader(warnings);
    reader.routes.addAll(ofPom(ofPom));
    for (Object each : app.proxy()) {
      if (!ofPom.containsKey(Json.asString(Json.asMap(each).get("path"), ""))) {
        reader.addOfApp(Json.asMap(each));
      }
    }
    return reader.routes;
  }

  /** The POM's routes alone, the longest path first. */
  public static List<ProxyRoute> ofPom(Map<String, String> urls) {
    return urls.keySet().stream()
        .sorted(Comparator.comparing(String::length).reversed())
        .map(path -> ofPom(path, requireNonNull(urls.get(path))))
        .toList();
  }

  private static ProxyRoute ofPom(String path, String url) {
    URI target = target(url);
    if (target == null || !path.startsWith("/")) {
      throw new PackagerException(
          Diagnostic.error(
                  "the route from "
                      + SafeText.quote(path)
                      + " to "
                      + SafeText.quote(SafeText.redact(url))
                      + " needs a path and an http or https URL",
                  "Write it as <proxy><route><path>/api</path><url>http://localhost:8080</url></route></proxy>.")
              .in("pom.xml"));
    }
    // A server on this machine then builds its links and checks origins for the address in the
    // browser.
    boolean isLocal = target.getHost().matches("(?i)localhost|127\\.[\\d.]+|\\[::1]");
    return new ProxyRoute(path, target, !isLocal, true, Map.of(), List.of(), false);
  }

  /** Takes a route as {@code config/proxy.ts} gives it. */
  private void addOfApp(Map<String, Object> route) {
    String path = Json.asString(route.get("path"), "");
    String file = Json.asString(route.get("file"), "");
    String remedy = "Give the route in the POM's <proxy>, which overrides the config.";
    URI target = target(Json.asString(route.get("url"), ""));
    try {
      if (target == null || !route.containsKey("rewrite")) {
        String cause =
            target == null
                ? "its target is not an http or https URL"
                : "its rewrite does more than replace text";
        warnings.accept(
            Diagnostic.warning(
                    SafeText.printable(path) + " is not forwarded, since " + cause, remedy)
                .in(file));
        return;
      }
      Map<String, String> headers = new TreeMap<>();
      Json.asMap(route.get("headers"))
          .forEach((name, value) -> headers.put(name, String.valueOf(value)));
      ProxyRoute read =
          new ProxyRoute(
              path,
              target,
              Boolean.TRUE.equals(route.get("changeOrigin")),
              !Boolean.FALSE.equals(route.get("secure")),
              headers,
              Json.asList(route.get("rewrite")).stream()
                  .map(step -> replacement(Json.asMap(step)))
                  .toList(),
              route.containsKey("isFallback"));
      read.takes("/");
      routes.add(read);
    } catch (PatternSyntaxException e) {
      warnings.accept(
          Diagnostic.warning(
                  SafeText.printable(path) + " is not forwarded: " + e.getDescription(), remedy)
              .in(file));
    }
    for (Object name : Json.asList(route.get("unapplied"))) {
      warnings.accept(
          Diagnostic.warning(
                  "the proxy's " + name + " is not run for " + SafeText.printable(path),
                  "Requests are forwarded without it.")
              .in(file));
    }
  }

  private static ProxyRoute.Replacement replacement(Map<String, Object> step) {
    return new ProxyRoute.Replacement(
        Pattern.compile(Json.asString(step.get("pattern"), "")),
        Json.asString(step.get("replacement"), ""),
        Boolean.TRUE.equals(step.get("isGlobal")));
  }

  private static @Nullable URI target(String url) {
    try {
      URI target = new URI(url.strip());
      return target.getHost() != null
              && String.valueOf(target.getScheme()).matches("(?i)(http|ws)s?")
              && target.getPort() <= 65_535
          ? target
          : null;
    } catch (URISyntaxException e) {
      return null;
    }
  }
}
