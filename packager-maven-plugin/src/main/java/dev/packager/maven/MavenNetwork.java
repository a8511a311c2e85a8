package dev.packager.maven;

import dev.packager.tool.http.Network;
import java.net.Proxy;
import java.net.URI;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.settings.Server;
import org.apache.maven.settings.crypto.SettingsDecrypter;
import org.codehaus.plexus.util.xml.Xpp3Dom;
import org.eclipse.aether.RepositorySystemSession;
import org.eclipse.aether.repository.AuthenticationContext;
import org.eclipse.aether.repository.RemoteRepository;

/** The proxies and servers of settings.xml. */
record MavenNetwork(MavenSession session, SettingsDecrypter decrypter) implements Network {
  /** Asks Maven's own selector, so that a package takes the route that an artifact would. */
  @Override
  public Optional<Proxy> proxy(URI url) {
    RepositorySystemSession repositories = session.getRepositorySession();
    RemoteRepository.Builder host =
        new RemoteRepository.Builder("packager", "default", url.resolve("/").toString());
    var proxy = repositories.getProxySelector().getProxy(host.build());
    if (proxy == null) {
      return Optional.empty();
    }
    try (AuthenticationContext login =
        AuthenticationContext.forProxy(repositories, host.setProxy(proxy).build())) {
      String username = login == null ? null : login.get(AuthenticationContext.USERNAME);
      String password = login == null ? null : login.get(AuthenticationContext.PASSWORD);
      return Optional.of(
          new Proxy(
              proxy.getHost(),
              proxy.getPort(),
              Objects.toString(username, ""),
              Objects.toString(password, "")));
    }
  }

  /** The JVM's own proxy counts too, since a connection takes it by itself. */
  @Override
  public boolean hasProxies() {
    return session.getSettings().getActiveProxy() != null
        || Stream.of("https.proxyHost", "http.proxyHost", "socksProxyHost")
            .anyMatch(name -> System.getProperty(name) != null);
  }

  @Override
  public synchronized Map<String, String> headers(String serverId) {
    Server stored = session.getSettings().getServer(serverId);
    if (stored == null) {
      return Map.of();
    }
    Server server = MavenServers.decrypt(stored, decrypter);
    Map<String, String> headers = new LinkedHashMap<>();
    if (server.getUsername() != null) {
      String password = Objects.toString(server.getPassword(), "");
      headers.put("Authorization", Network.basic(server.getUsername(), password));
    } else if (server.getPassword() != null) {
      headers.put("Authorization", "Bearer " + server.getPassword());
    }
    if (server.getConfiguration() instanceof Xpp3Dom configuration
        && configuration.getChild("httpHeaders") != null) {
      for (Xpp3Dom header : configuration.getChild("httpHeaders").getChildren()) {
        Xpp3Dom name = header.getChild("name");
        Xpp3Dom value = header.getChild("value");
        if (name != null && name.getValue() != null && value != null) {
          headers.put(name.getValue(), Objects.toString(value.getValue(), ""));
        }
      }
    }
    return headers;
  }
}
