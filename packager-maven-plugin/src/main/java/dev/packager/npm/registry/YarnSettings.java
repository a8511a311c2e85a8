package dev.packager.npm.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.packager.model.TextDecoder;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Translates the settings of Yarn 2 and later (Berry), and Yarn 1's registries, into npm's keys.
 */
final class YarnSettings {
  static final String FILE = ".yarnrc.yml";
  static final String CLASSIC_FILE = ".yarnrc";

  /** Berry's environment variables, with npm's key for each. */
  static final Map<String, String> VARIABLES =
      Map.of(
          "YARN_NPM_REGISTRY_SERVER", "registry",
          "YARN_NPM_AUTH_TOKEN", "_authToken",
          "YARN_NPM_AUTH_IDENT", "_auth",
          "YARN_HTTPS_CA_FILE_PATH", "cafile");

  private static final Pattern CLASSIC_REGISTRY =
      Pattern.compile("(?m)^\"?((?:@[^:\\s]+:)?registry)\"?:? +\"?([^\"\\s]+)");
  private static final Pattern DURATION = Pattern.compile("(\\d*\\.?\\d+)(ms|[smhdw])?");
  private static final Map<String, Double> MINUTES =
      Map.of("ms", 1 / 60_000.0, "s", 1 / 60.0, "m", 1.0, "h", 60.0, "d", 1440.0, "w", 10_080.0);

  private YarnSettings() {}

  /** Yarn 1 has a lock of the same name, and reads no such file. */
  static boolean isUsedIn(Path root) {
    try (InputStream lock = Files.newInputStream(root.resolve("yarn.lock"))) {
      return new String(lock.readNBytes(1024), UTF_8).contains("__metadata:");
    } catch (IOException noLock) {
      return Files.exists(root.resolve(FILE));
    }
  }

  /** Reads Yarn 1's file, which need not exist. */
  static SettingsSource classic(Path file, String shown, boolean isProjects) {
    Map<String, String> values = new HashMap<>();
    CLASSIC_REGISTRY
        .matcher(Files.isRegularFile(file) ? TextDecoder.readLeniently(file, shown) : "")
        .results()
        .forEach(line -> values.put(line.group(1), line.group(2)));
    return new SettingsSource(shown, SettingsSource.folderOf(file), isProjects, values);
  }

  static Map<String, String> translate(JsonNode yarn) {
    Map<String, String> values = new HashMap<>();
    values.put("https-proxy", yarn.path("httpsProxy").asText());
    values.put("proxy", yarn.path("httpProxy").asText());
    values.put("cafile", yarn.path("httpsCaFilePath").asText());
    Matcher age = DURATION.matcher(yarn.path("npmMinimalAgeGate").asText());
    if (age.matches()) {
      double unit = MINUTES.getOrDefault(Objects.toString(age.group(2), "m"), 1.0);
      ReleaseAge.put(Double.parseDouble(age.group(1)) * unit, values);
    }
    ReleaseAge.putExempt(yarn.path("npmPreapprovedPackages"), values);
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
