package dev.packager.npm.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/** Translates the {@code .yarnrc.yml} of Yarn 2 and later (Berry) into npm's keys. */
final class YarnSettings {
  static final String FILE = ".yarnrc.yml";

  private YarnSettings() {}

  /** Yarn 1 has a lock of the same name, and reads no such file. */
  static boolean isUsedIn(Path root) {
    try (InputStream lock = Files.newInputStream(root.resolve("yarn.lock"))) {
      return new String(lock.readNBytes(1024), UTF_8).contains("__metadata:");
    } catch (IOException noLock) {
      return Files.exists(root.resolve(FILE));
    }
  }

  static Map<String, String> translate(JsonNode yarn) {
    Map<String, String> values = new HashMap<>();
    values.put("https-proxy", yarn.path("httpsProxy").asText());
    values.put("proxy", yarn.path("httpProxy").asText());
    putRegistry("", yarn, values);
    yarn.path("npmScopes")
        .forEachEntry((scope, node) -> putRegistry("@" + scope + ":", node, values));
    yarn.path("npmRegistries").forEachEntry((url, node) -> putRegistry(url + ":", node, values));
    return values;
  }

  private static void putRegistry(String prefix, JsonNode node, Map<String, String> values) {
    values.put(prefix + "registry", node.path("npmRegistryServer").asText());
    values.put(prefix + "_authToken", node.path("npmAuthToken").asText());
    values.put(prefix + "_auth", node.path("npmAuthIdent").asText());
  }
}
