package dev.packager.npm.registry;

import dev.packager.tool.http.Http;
import dev.packager.tool.http.Network;
import dev.packager.tool.http.ProxyVariables;
import java.io.IOException;
import java.io.InputStream;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/**
 * The user's proxies and servers, with the proxy, logins and certificates of {@code .npmrc} added.
 */
final class RegistryNetwork implements Network {
  private static final String METADATA =
      "application/vnd.npm.install-v1+json; q=1.0, application/json; q=0.8, */*";

  private final Network settings;
  private final NpmConfig config;
  private final RegistryCredentials logins;
  private final Map<URI, String> registries = new ConcurrentHashMap<>();
  private @Nullable SSLSocketFactory trust;

  RegistryNetwork(
      Http http, Map<String, String> environment, NpmConfig config, @Nullable String forced) {
    ProxyVariables proxies = new ProxyVariables(http, environment);
    Stream.of("https-proxy", "proxy")
        .filter(config::isUsable)
        .findFirst()
        .ifPresent(key -> proxies.prefer(config.shown(key), config.get(key)));
    if (config.isUsable("noproxy")) {
      proxies.except(config.get("noproxy"));
    }
    this.settings = proxies;
    this.config = config;
    logins = new RegistryCredentials(config, forced);
  }

  /**
   * The network for the downloads of one library. Takes whether its metadata must have dates, which
   * the short form lacks.
   */
  Network forLibrary(String name, URI registry, boolean needsDates) {
    return new Network() {
      @Override
      public Optional<Proxy> proxy(URI url) {
        return settings.proxy(url);
      }

      @Override
      public Map<String, String> headers(String serverId) {
        return settings.headers(serverId);
      }

      @Override
      public Map<String, String> headers(URI url) {
        return headersWith(
            url, needsDates ? "application/json" : METADATA, login(url, registry, name));
      }

      @Override
      public @Nullable SSLSocketFactory trust() {
        return RegistryNetwork.this.trust();
      }
    };
  }

  /** Notes a registry that the user has chosen, and returns its URL without any login in it. */
  URI admit(URI registry) {
    URI plain = URI.create(registry.toString().replaceFirst("//[^/]*@", "//"));
    String[] login = Objects.toString(registry.getUserInfo(), "").split(":", 2);
    registries.put(plain, login.length == 2 ? Network.basic(login[0], login[1]) : "");
    return plain;
  }

  @Override
  public Optional<Proxy> proxy(URI url) {
    return settings.proxy(url);
  }

  @Override
  public Map<String, String> headers(String serverId) {
    return settings.headers(serverId);
  }

  @Override
  public Map<String, String> headers(URI url) {
    return headersWith(url, METADATA, login(url, ""));
  }

  private static Map<String, String> headersWith(URI url, String accepted, @Nullable String login) {
    Map<String, String> headers = new HashMap<>(Map.of("Accept", accepted));
    if (url.getRawPath().endsWith(".tgz")) {
      // Some servers would call the tarball's own compression an encoding.
      headers.putAll(Map.of("Accept", "*/*", "Accept-Encoding", "identity"));
    }
    if (login != null) {
      headers.put("Authorization", login);
    }
    return headers;
  }

  /**
   * As for npm, a path with no login gets that of the library's registry on the same host. GitLab
   * needs this.
   */
  private @Nullable String login(URI url, URI registry, String library) {
    String own = login(url, library);
    return own == null && Http.serverIds(url).equals(Http.serverIds(registry))
        ? login(registry, library)
        : own;
  }

  private @Nullable String login(URI url, String library) {
    // A login's key has no scheme, so a lock or a redirect could have it sent in the clear.
    boolean isSafe = url.getScheme().equalsIgnoreCase("https") || Http.isLoopback(url);
    String login = null;
    for (Map.Entry<URI, String> registry : registries.entrySet()) {
      isSafe |= registry.getKey().resolve("/").equals(url.resolve("/"));
      if (!registry.getValue().isEmpty()
          && url.normalize().toString().startsWith(registry.getKey().toString())) {
        login = registry.getValue();
      }
    }
    return login == null && isSafe ? logins.authorization(url, library) : login;
  }

  /** Why a library's request had no login, though the settings seem to have one; else empty. */
  String whyNoLogin(URI url, URI registry, String library) {
    return login(url, registry, library) == null ? logins.whyWithheld(url, registry, library) : "";
  }

  /** As for npm, the authorities in {@code cafile} take the place of the usual ones. */
  @Override
  public synchronized @Nullable SSLSocketFactory trust() {
    Path file = config.file("cafile");
    if (trust == null && file != null) {
      try (InputStream in = Files.newInputStream(file)) {
        KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
        store.load(null, null);
        for (Certificate certificate :
            CertificateFactory.getInstance("X.509").generateCertificates(in)) {
          store.setCertificateEntry("authority-" + store.size(), certificate);
        }
        if (store.size() == 0) {
          throw new CertificateException("it is empty");
        }
        TrustManagerFactory managers = TrustManagerFactory.getInstance("PKIX");
        managers.init(store);
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(null, managers.getTrustManagers(), null);
        trust = context.getSocketFactory();
      } catch (IOException | GeneralSecurityException e) {
        throw config.problem(
            "cafile",
            "names "
                + file
                + ", which "
                + (Files.exists(file) ? "holds no certificates" : "does not exist"),
            "Name a file of PEM certificates.");
      }
    }
    return trust;
  }
}
