package dev.packager.npm.registry;

import dev.packager.tool.http.Http;
import dev.packager.tool.http.Network;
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
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/** The user's proxies and servers, with the logins and certificates of {@code .npmrc} added. */
final class RegistryNetwork implements Network {
  private static final String METADATA =
      "application/vnd.npm.install-v1+json; q=1.0, application/json; q=0.8, */*";

  private final Network settings;
  private final NpmConfig config;
  private final Map<URI, String> registries = new ConcurrentHashMap<>();
  private @Nullable SSLSocketFactory trust;

  RegistryNetwork(Network settings, NpmConfig config) {
    this.settings = settings;
    this.config = config;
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
    Map<String, String> headers = new HashMap<>(Map.of("Accept", METADATA));
    if (url.getRawPath().endsWith(".tgz")) {
      // Some servers would call the tarball's own compression an encoding.
      headers.putAll(Map.of("Accept", "*/*", "Accept-Encoding", "identity"));
    }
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
    login = login == null && isSafe ? config.authorization(url) : login;
    if (login != null) {
      headers.put("Authorization", login);
    }
    return headers;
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
