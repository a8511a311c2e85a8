package dev.packager.tool.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.util.Base64;
import java.util.Map;
import java.util.Optional;
import javax.net.ssl.SSLSocketFactory;
import org.jspecify.annotations.Nullable;

/** The proxies and credentials that the user has set up. Asked anew at each redirect. */
public interface Network {
  /** An HTTP proxy; the user name is empty if it needs no login. */
  record Proxy(String host, int port, String username, String password) {
    @Override
    public String toString() {
      return host + ":" + port;
    }
  }

  /** The proxy for this address, if any. */
  Optional<Proxy> proxy(URI url);

  /**
   * Whether the user has set up proxies, so that an address with none is meant to be reached
   * directly.
   */
  default boolean hasProxies() {
    return false;
  }

  /** The headers that the server with this id wants; empty if there is no such server. */
  Map<String, String> headers(String serverId);

  /** More headers for this address. Those of its server win. */
  default Map<String, String> headers(URI url) {
    return Map.of();
  }

  /** What trusts the user's own certificate authorities, or null to trust the JDK's. */
  default @Nullable SSLSocketFactory trust() {
    return null;
  }

  /** The value of an Authorization header. */
  static String basic(String username, String password) {
    return "Basic "
        + Base64.getEncoder().encodeToString((username + ":" + password).getBytes(UTF_8));
  }
}
