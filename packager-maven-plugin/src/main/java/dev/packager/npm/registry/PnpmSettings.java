package dev.packager.npm.registry;

import com.fasterxml.jackson.databind.JsonNode;
import dev.packager.tool.Platform;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/** Translates pnpm's {@code pnpm-workspace.yaml} and {@code config.yaml} into npm's keys. */
public final class PnpmSettings {
  public static final String FILE = "pnpm-workspace.yaml";

  /** Starts the key of a named registry, for which npm has none. */
  static final String NAMED = "named-registry:";

  private PnpmSettings() {}

  static boolean isUsedIn(Path root) {
    return Files.exists(root.resolve("pnpm-lock.yaml")) || Files.exists(root.resolve(FILE));
  }

  /** The folder of the user's {@code auth.ini} and {@code config.yaml}. */
  static Path userFolder(NpmAccess access) {
    String chosen = access.environment().getOrDefault("XDG_CONFIG_HOME", "");
    String local = access.environment().getOrDefault("LOCALAPPDATA", "");
    Platform.Os os = Platform.current().os();
    if (!chosen.isEmpty()) {
      return Path.of(chosen, "pnpm");
    }
    return os == Platform.Os.WINDOWS && !local.isEmpty()
        ? Path.of(local, "pnpm/config")
        : access
            .home()
            .resolve(os == Platform.Os.MAC ? "Library/Preferences/pnpm" : ".config/pnpm");
  }

  /** The URL of each named registry, by the prefix that a spec such as {@code work:^1} has. */
  public static Map<String, String> namedRegistries(JsonNode pnpm) {
    Map<String, String> urls = JsonYamlParser.texts(pnpm, "namedRegistries");
    pnpm.path("registries")
        .forEachEntry(
            (url, registry) -> {
              if (registry.has("prefix")) {
                urls.put(registry.path("prefix").asText(), url);
              }
            });
    return urls;
  }

  /** The registries, the proxies and the least age of a release. */
  static Map<String, String> translate(JsonNode pnpm) {
    Map<String, String> values = new HashMap<>();
    values.put("https-proxy", pnpm.path("httpsProxy").asText());
    values.put("proxy", pnpm.path("httpProxy").asText(pnpm.path("proxy").asText()));
    values.put("noproxy", pnpm.path("noProxy").asText());
    if (pnpm.path("minimumReleaseAge").isValueNode()) {
      ReleaseAge.put(pnpm.path("minimumReleaseAge").asDouble(), values);
    }
    ReleaseAge.putExempt(pnpm.path("minimumReleaseAgeExclude"), values);
    pnpm.path("_auth")
        .forEachEntry(
            (url, scopes) ->
                scopes.forEachEntry((scope, login) -> values.put(prefix(scope) + "registry", url)));
    pnpm.path("registries")
        .forEachEntry(
            (key, registry) -> {
              if (registry.isTextual()) {
                values.put(prefix(key) + "registry", registry.asText());
              }
              registry
                  .path("scopes")
                  .forEach(scope -> values.put(prefix(scope.asText()) + "registry", key));
            });
    if (pnpm.has("registry")) {
      values.put("registry", pnpm.path("registry").asText());
    }
    namedRegistries(pnpm).forEach((name, url) -> values.put(NAMED + name, url));
    return values;
  }

  /** The tokens that {@code pnpm login} has stored. */
  static Map<String, String> logins(JsonNode pnpm) {
    Map<String, String> values = new HashMap<>();
    pnpm.path("_auth")
        .forEachEntry(
            (url, scopes) ->
                scopes.forEachEntry(
                    (scope, login) ->
                        values.put(
                            url + ":" + prefix(scope) + "_authToken",
                            login.path("authToken").asText())));
    return values;
  }

  private static String prefix(String scope) {
    return scope.matches("@|default") ? "" : scope + ":";
  }
}
