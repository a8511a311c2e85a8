package dev.packager.tool.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.model.Log;
import java.net.Proxy;
import java.net.URI;
import java.net.URLDecoder;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Adds the proxy of {@code HTTPS_PROXY} and its kin, as npm reads them, to a network that has none
 * set up.
 */
public final class ProxyVariables implements Network {
  /** Not a URI, which would refuse an underscore in the host or a bare sign in the password. */
  private static final Pattern ADDRESS =
      Pattern.compile(
          "(?i)(?:http://|(?!\\w+://))(?:([^:]*)(?::(.*))?@)?(\\[[\\w:]+]|[\\w.-]+)(?::(\\d{1,5}))?/?");

  private final Network settings;
  private final Log log;
  private final Map<String, String> variables = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  private final AtomicBoolean hasWarned = new AtomicBoolean();
  private String preferred = "";

  public ProxyVariables(Http http, Map<String, String> environment) {
    settings = http.network();
    log = http.log();
    new TreeMap<>(environment)
        .forEach(
            (name, value) -> {
              if (name.matches("(?i)(https?|no)_proxy") && !value.isBlank()) {
                variables.put(name, value.strip());
              }
            });
  }

  /** Names a proxy that wins over those of the variables, and the setting that has it. */
  public void prefer(String setting, String address) {
    preferred = setting;
    variables.put(setting, address);
  }

  /** Names the hosts to reach directly, in the place of {@code NO_PROXY}. */
  public void except(String hosts) {
    variables.put("NO_PROXY", hosts);
  }

  @Override
  public Optional<Proxy> proxy(URI url) {
    Optional<Proxy> chosen = settings.proxy(url);
    if (chosen.isPresent() || settings.hasProxies() || isExcepted(url)) {
      return chosen;
    }
    return Stream.of(
            preferred, "HTTPS_PROXY", url.getScheme().equalsIgnoreCase("http") ? "HTTP_PROXY" : "")
        .filter(variables::containsKey)
        .findFirst()
        .flatMap(this::parse)
        // A proxy on another machine cannot reach a server on this one.
        .filter(proxy -> !Http.isLoopback(url) || Http.isLoopback(proxy.host()));
  }

  private boolean isExcepted(URI url) {
    String host = "." + url.getHost().toLowerCase(Locale.ROOT);
    int port =
        url.getPort() >= 0 ? url.getPort() : url.getScheme().equalsIgnoreCase("https") ? 443 : 80;
    return Stream.of(
            variables.getOrDefault("NO_PROXY", "").toLowerCase(Locale.ROOT).split("[,\\s]+"))
        .anyMatch(
            each -> {
              String ending = each.replaceFirst("^\\*?\\.?", ".");
              return each.equals("*")
                  || host.endsWith(ending)
                  || (host + ":" + port).endsWith(ending);
            });
  }

  private Optional<Proxy> parse(String setting) {
    Matcher address = ADDRESS.matcher(variables.getOrDefault(setting, ""));
    int port = address.matches() ? Integer.parseInt(Objects.toString(address.group(4), "80")) : -1;
    if (port >= 0 && port <= 65535) {
      return Optional.of(
          new Proxy(address.group(3), port, decoded(address.group(1)), decoded(address.group(2))));
    }
    if (!hasWarned.getAndSet(true)) {
      log.warn(
          setting
              + " is not an HTTP proxy, so it is not used. Write it as http://host:port, or give a <proxy> in settings.xml.");
    }
    return Optional.empty();
  }

  private static String decoded(@Nullable String text) {
    return URLDecoder.decode(
        Objects.toString(text, "").replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B"),
        UTF_8);
  }

  @Override
  public Map<String, String> headers(String serverId) {
    return settings.headers(serverId);
  }
}
