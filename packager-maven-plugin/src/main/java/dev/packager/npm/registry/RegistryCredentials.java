package dev.packager.npm.registry;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.packager.model.PackagerException;
import dev.packager.tool.http.Network;
import java.net.URI;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The logins in npm's settings, each for one host and path, and perhaps for one scope there. */
final class RegistryCredentials {
  /** A key: the registry, the scope, and the part of the login. The first two may be empty. */
  private static final Pattern KEY =
      Pattern.compile(
          "(?:(?:https?:)?(//.*?)/*:)?(@[^:/]+:)?(_authToken|_auth|username|_password)");

  private final NpmConfig config;
  private final @Nullable String forced;

  /** By keys such as {@code //host/path:@scope:_authToken}, with no slash at the path's end. */
  private final Map<String, Part> parts = new HashMap<>();

  /**
   * Why a login is not sent, by its key without the part. For one with no registry that is only its
   * scope.
   */
  private final Map<String, String> withheld = new HashMap<>();

  /** A value, and its place for messages. */
  private record Part(String value, String shown) {}

  /** Takes {@code npmRegistry}, or null. */
  RegistryCredentials(NpmConfig config, @Nullable String forced) {
    this.config = config;
    this.forced = forced;
    if (config.hasUnboundLogin()) {
      withheld.put(
          "",
          "The login in Yarn's variables is not sent unless YARN_NPM_REGISTRY_SERVER names its registry.");
    }
    // A login that names its registry wins over any that does not.
    for (boolean isNamed : List.of(true, false)) {
      for (SettingsSource source : config.sources()) {
        source
            .values()
            .forEach(
                (key, value) -> {
                  Matcher login = KEY.matcher(config.expand(key));
                  if (login.matches() && (login.group(1) != null) == isNamed) {
                    add(source, login, value);
                  }
                });
      }
    }
  }

  private void add(SettingsSource source, Matcher key, String value) {
    String scope = Objects.toString(key.group(2), "");
    String registry = key.group(1) != null ? key.group(1) : registryFor(source, scope);
    String shown = source.shown() + ": " + key.group().replaceFirst("//[^/]*@", "//");
    String variable = config.unsetVariable(value, true);
    if (registry == null) {
      withheld.putIfAbsent(
          scope, shown + " is not sent, because that file does not say which registry it is for.");
    } else if (variable != null) {
      withheld.putIfAbsent(
          registry + ":" + scope,
          shown
              + " needs the environment variable "
              + variable
              + ", which is empty or not set. In CI, pass the secret to this step under that name.");
    } else {
      parts.putIfAbsent(
          registry + ":" + scope + key.group(3), new Part(config.expand(value), shown));
    }
  }

  /**
   * A login that names no registry is for that of its own file, or in a project's file for the one
   * in use. So no project can draw the user's to another host, and none for a company's registry
   * goes to the public one.
   */
  private @Nullable String registryFor(SettingsSource source, String scope) {
    String key = config.source(scope + "registry") != null ? scope + "registry" : "registry";
    String url = source.values().get(key);
    if (url == null && config.source(key) != null) {
      url = source.isProjects() ? config.written(key) : null;
    } else if (url == null) {
      url = forced == null ? Registry.publicUrl() : source.isProjects() ? forced : null;
    }
    return url == null ? null : config.expand(url).replaceAll("^\\w+:|/+$", "");
  }

  /** The starts of the keys that could hold a library's login at a URL, the best first. */
  private static List<String> prefixes(URI url, String library) {
    int usualPort = url.getScheme().equalsIgnoreCase("https") ? 443 : 80;
    String host = "//" + url.getHost().toLowerCase(Locale.ROOT);
    List<String> hosts =
        url.getPort() < 0 || url.getPort() == usualPort
            ? List.of(host, host + ":" + usualPort)
            : List.of(host + ":" + url.getPort());
    List<String> prefixes = new ArrayList<>();
    for (String scope : scopes(library)) {
      for (String path = url.normalize().getRawPath(); path.contains("/"); ) {
        path = path.substring(0, path.lastIndexOf('/'));
        for (String each : hosts) {
          prefixes.add(each + path + ":" + scope);
        }
      }
    }
    return prefixes;
  }

  private static List<String> scopes(String library) {
    return library.startsWith("@") ? List.of(library.split("/")[0] + ":", "") : List.of("");
  }

  /** The Authorization header of the registry with the longest path that holds the URL, or null. */
  @Nullable String authorization(URI url, String library) {
    return prefixes(url, library).stream()
        .map(this::header)
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }

  /**
   * Says why a login that may have been meant for the library at a URL or its registry was not
   * sent; else empty.
   */
  String whyWithheld(URI url, URI registry, String library) {
    return Stream.of(prefixes(url, library), prefixes(registry, library), scopes(library))
        .flatMap(List::stream)
        .map(withheld::get)
        .filter(Objects::nonNull)
        .findFirst()
        .orElse("");
  }

  private @Nullable String header(String prefix) {
    String token = text(prefix + "_authToken");
    String encoded = text(prefix + "_auth");
    String username = text(prefix + "username");
    String password = text(prefix + "_password");
    if (!token.isEmpty()) {
      return "Bearer " + token;
    }
    if (!encoded.isEmpty()) {
      // Yarn also takes the name and the password as they are.
      String[] plain = encoded.split(":", 2);
      return plain.length == 2 ? Network.basic(plain[0], plain[1]) : "Basic " + encoded;
    }
    try {
      return username.isEmpty() || password.isEmpty()
          ? null
          : Network.basic(username, new String(Base64.getDecoder().decode(password), UTF_8));
    } catch (IllegalArgumentException e) {
      throw new PackagerException(
          requireNonNull(parts.get(prefix + "_password")).shown() + " is not base64",
          "Encode the password, as npm expects.");
    }
  }

  private String text(String key) {
    Part part = parts.getOrDefault(key, new Part("", ""));
    if (!part.value().matches("[ -~]*")) {
      throw new PackagerException(
          part.shown() + " has a character that HTTP does not allow", "Copy it again.");
    }
    return part.value();
  }
}
