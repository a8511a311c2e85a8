package dev.packager.node;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.packager.model.PackagerException;
import dev.packager.model.TextDecoder;
import dev.packager.npm.Installation;
import dev.packager.store.AtomicFiles;
import dev.packager.store.TempFiles;
import dev.packager.tool.http.Http;
import dev.packager.tool.http.Network;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Packager's registries, logins and proxy, in the terms of a package manager. */
final class RegistryVariables implements AutoCloseable {
  final Map<String, String> variables = new TreeMap<>();
  final List<String> flags = new ArrayList<>();
  private final Installation project;
  private @Nullable Path config;

  RegistryVariables(Installation project, Manager.Kind manager, Http http) {
    this.project = project;
    Map<String, URI> registries = project.registries();
    URI usual = requireNonNull(registries.get("registry"));
    String proxy = http.network().proxy(usual).map(RegistryVariables::url).orElse(null);
    // The tool may run in a copy of the project, where a relative path leads nowhere.
    Path authorities = project.authorities();
    if (authorities != null && Files.isRegularFile(authorities)) {
      set("cafile", authorities.toString());
      if (manager == Manager.Kind.BERRY) {
        variables.put("YARN_HTTPS_CA_FILE_PATH", authorities.toString());
      }
    }
    if (manager == Manager.Kind.BERRY) {
      forBerry(usual, registries.values(), proxy, http.offline());
      return;
    }
    if (project.hasRegistry()) {
      set("registry", usual.toString());
      variables.put("YARN_REGISTRY", usual.toString());
    }
    if (project.isRegistryForced() && manager != Manager.Kind.YARN) {
      registries.forEach(
          (key, url) ->
              flags.add(
                  "--"
                      + (manager == Manager.Kind.PNPM && key.startsWith("@") ? "config." : "")
                      + key
                      + "="
                      + url));
      set("replace_registry_host", manager == Manager.Kind.NPM ? project.hostToReplace() : null);
    }
    set("proxy", proxy);
    set("https_proxy", proxy);
    if (http.offline()) {
      flags.add("--offline");
    }
    logIn(new LinkedHashSet<>(registries.values()), manager);
  }

  /** Sets an option of npm and pnpm, unless the value is null. */
  void set(String key, @Nullable String value) {
    if (value != null) {
      variables.put("npm_config_" + key, value);
      variables.put("pnpm_config_" + key, value);
    }
  }

  private static String url(Network.Proxy proxy) {
    String login =
        proxy.username().isEmpty()
            ? ""
            : encoded(proxy.username()) + ":" + encoded(proxy.password()) + "@";
    return "http://" + login + proxy;
  }

  private static String encoded(String text) {
    return URLEncoder.encode(text, UTF_8).replace("+", "%20");
  }

  /** In a private copy of the user's {@code .npmrc}, which names each secret by a variable. */
  private void logIn(Set<URI> registries, Manager.Kind manager) {
    StringBuilder lines = new StringBuilder();
    for (URI registry : registries) {
      String[] login = project.login(registry).split(" ", 2);
      if (login.length == 2) {
        String name = "PACKAGER_LOGIN_" + variables.size();
        variables.put(name, login[1]);
        String prefix = registry.toString().replaceFirst("^\\w+:", "\n");
        lines.append(
            prefix
                + (login[0].equalsIgnoreCase("Bearer") ? ":_authToken" : ":_auth")
                + "=${"
                + name
                + "}");
        lines.append(manager == Manager.Kind.YARN ? prefix + ":always-auth=true" : "");
      }
    }
    if (lines.length() > 0) {
      try {
        Path own = project.userConfig();
        Path folder = Path.of(System.getProperty("java.io.tmpdir"));
        config = Files.createTempFile(folder, TempFiles.prefix(folder, "packager"), ".npmrc");
        Files.writeString(
            config,
            (Files.isRegularFile(own) ? TextDecoder.readLeniently(own, own.toString()) : "")
                + lines
                + "\n");
        set("userconfig", config.toString());
      } catch (IOException e) {
        throw PackagerException.cannot("write a temporary .npmrc", e);
      }
    }
  }

  private void forBerry(URI usual, Collection<URI> all, @Nullable String proxy, boolean isOffline) {
    String[] login = project.login(usual).split(" ", 2);
    // Berry's own default is another host, which must not get the login.
    if (project.hasRegistry() || login.length == 2) {
      variables.put("YARN_NPM_REGISTRY_SERVER", usual.toString().replaceFirst("/$", ""));
      if (usual.getScheme().equals("http")) {
        variables.put("YARN_UNSAFE_HTTP_WHITELIST", usual.getHost());
      }
    }
    // Berry would send this login to the registry of any scope that has none of its own.
    if (login.length == 2
        && (project.isRegistryForced() ? all.size() == 1 : all.stream().allMatch(usual::equals))) {
      variables.put(
          login[0].equalsIgnoreCase("Bearer") ? "YARN_NPM_AUTH_TOKEN" : "YARN_NPM_AUTH_IDENT",
          login[1]);
      variables.put("YARN_NPM_ALWAYS_AUTH", "true");
    }
    if (proxy != null) {
      variables.putAll(Map.of("YARN_HTTP_PROXY", proxy, "YARN_HTTPS_PROXY", proxy));
    }
    if (isOffline) {
      variables.put("YARN_ENABLE_NETWORK", "false");
    }
  }

  @Override
  public void close() {
    if (config != null) {
      AtomicFiles.delete(config);
    }
  }
}
