package dev.packager.npm.registry;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.packager.model.PackagerException;
import dev.packager.model.TextDecoder;
import dev.packager.npm.NpmProject;
import dev.packager.tool.http.Network;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** npm's settings: from the environment, then the project's {@code .npmrc}, then the user's. */
public final class NpmConfig {
  private static final String FILE = ".npmrc";
  private static final Pattern VARIABLE = Pattern.compile("\\$\\{([^${}?]+)(\\?)?}");
  private static final List<String> LOGIN = List.of("_authToken", "_auth", "username", "_password");

  private final Map<String, String> environment;
  private final Path home;
  private final Map<String, Setting> settings = new HashMap<>();

  /** A value as it is written, and the file that has it. */
  private record Setting(String value, String shown, Path folder) {}

  NpmConfig(NpmProject project, NpmAccess access) {
    environment = access.environment();
    home = access.home();
    new TreeMap<>(environment)
        .forEach(
            (name, value) -> {
              if (name.regionMatches(true, 0, "npm_config_", 0, "npm_config_".length())
                  && !value.isEmpty()) {
                String key = name.substring("npm_config_".length());
                settings.put(
                    key.startsWith("//")
                        ? key
                        : key.toLowerCase(Locale.ROOT).replaceAll("(?!^)_", "-"),
                    new Setting(value, name, project.base()));
              }
            });
    Path userFile = userFile();
    readYarn(project);
    List<Runnable> logins = new ArrayList<>();
    for (Path folder : new LinkedHashSet<>(List.of(project.base(), project.root()))) {
      read(folder.resolve(FILE), project.shown(folder.resolve(FILE)), true, logins);
    }
    read(userFile, userFile.toString(), false, logins);
    logins.forEach(Runnable::run);
  }

  private void read(Path file, String shown, boolean isProjects, List<Runnable> logins) {
    if (!Files.isRegularFile(file)) {
      return;
    }
    Map<String, String> own = new HashMap<>();
    for (String line : TextDecoder.read(file, shown).lines().map(String::strip).toList()) {
      int equals = line.indexOf('=');
      if (equals > 0 && !line.startsWith(";") && !line.startsWith("#")) {
        own.put(expand(unquote(line.substring(0, equals))), unquote(line.substring(equals + 1)));
      }
    }
    Path folder = requireNonNull(file.toAbsolutePath().getParent());
    own.forEach((key, value) -> settings.putIfAbsent(key, new Setting(value, shown, folder)));
    logins.add(() -> bindLogin(own, isProjects, shown, folder));
  }

  /**
   * A login that names no registry is for that of its own file, or in a project's file for the one
   * in use. So no project can draw the user's to another host, and none for a company's registry
   * goes to the public one.
   */
  private void bindLogin(Map<String, String> own, boolean isProjects, String shown, Path folder) {
    boolean isSet = settings.containsKey("registry");
    if (Collections.disjoint(own.keySet(), LOGIN)
        || (isSet && !isProjects && !own.containsKey("registry"))) {
      return;
    }
    String registry =
        own.containsKey("registry")
            ? expand(own.get("registry"))
            : isSet ? get("registry") : Registry.publicUrl();
    for (String key : LOGIN) {
      if (own.containsKey(key)) {
        settings.putIfAbsent(
            registry.replaceFirst("^\\w+:", "").replaceFirst("/?$", "/") + ":" + key,
            new Setting(own.get(key), shown, folder));
      }
    }
  }

  /** Berry's lock has neither URLs nor usable hashes, so its own choice of registry must hold. */
  private void readYarn(NpmProject project) {
    Path file = project.root().resolve(".yarnrc.yml");
    if (Files.isRegularFile(file)) {
      String shown = project.shown(file);
      JsonNode yarn =
          Documents.yaml(TextDecoder.read(file, shown), shown, "Correct the YAML here.");
      Map<String, JsonNode> registries = new HashMap<>(Map.of("registry", yarn));
      yarn.path("npmScopes")
          .forEachEntry((scope, node) -> registries.put("@" + scope + ":registry", node));
      registries.forEach(
          (key, node) -> {
            if (node.has("npmRegistryServer")) {
              settings.putIfAbsent(
                  key, new Setting(node.path("npmRegistryServer").asText(), shown, project.root()));
            }
          });
    }
  }

  private static String unquote(String text) {
    String value = text.strip();
    return value.matches("\".*\"|'.*'")
        ? value.substring(1, value.length() - 1)
        : value.replaceFirst("(?<!\\\\)[;#].*", "").replaceAll("\\\\([;#\\\\])", "$1").strip();
  }

  /** Fills in each variable that is set, or that a question mark makes optional. */
  private String expand(String text) {
    return VARIABLE
        .matcher(text)
        .replaceAll(
            found ->
                Matcher.quoteReplacement(
                    environment.getOrDefault(
                        found.group(1), found.group(2) == null ? found.group() : "")));
  }

  /** The setting, or empty. A variable that is not set is an error only now that it matters. */
  public String get(String key) {
    Setting setting = settings.get(key);
    if (setting == null) {
      return "";
    }
    Matcher variable = VARIABLE.matcher(setting.value());
    while (variable.find()) {
      if (variable.group(2) == null && !environment.containsKey(variable.group(1))) {
        throw problem(
            key,
            "needs the environment variable " + variable.group(1) + ", which is not set",
            "Set it. In CI, pass the secret to this step under that name.");
      }
    }
    return expand(setting.value()).strip();
  }

  public boolean isOn(String key) {
    return get(key).equals("true");
  }

  /** The file that a setting names, or null. */
  @Nullable Path file(String key) {
    Setting setting = settings.get(key);
    String path = get(key);
    if (setting == null || path.isEmpty()) {
      return null;
    }
    return path.startsWith("~/") ? home.resolve(path.substring(2)) : setting.folder().resolve(path);
  }

  /** Names the setting and its file, and never its value, which may be a secret. */
  PackagerException problem(String key, String cause, String remedy) {
    return new PackagerException(
        requireNonNull(settings.get(key)).shown() + ": " + key + " " + cause, remedy);
  }

  /** The Authorization header of the registry with the longest path that holds the URL, or null. */
  @Nullable String authorization(URI url) {
    boolean usualPort =
        url.getPort() < 0
            || url.getPort() == (url.getScheme().equalsIgnoreCase("https") ? 443 : 80);
    String host = "//" + url.getHost().toLowerCase(Locale.ROOT);
    List<String> hosts =
        usualPort
            ? List.of(host, host + ":" + (url.getScheme().equalsIgnoreCase("https") ? 443 : 80))
            : List.of(host + ":" + url.getPort());
    for (String path = url.normalize().getRawPath(); path.contains("/"); ) {
      path = path.substring(0, path.lastIndexOf('/'));
      for (String each : hosts) {
        for (String prefix : List.of(each + path + "/:", each + path + ":")) {
          String header = login(prefix);
          if (header != null) {
            return header;
          }
        }
      }
    }
    return null;
  }

  private @Nullable String login(String prefix) {
    for (String key : LOGIN) {
      if (!get(prefix + key).matches("[ -~]*")) {
        throw problem(prefix + key, "has a character that HTTP does not allow", "Copy it again.");
      }
    }
    if (!get(prefix + "_authToken").isEmpty()) {
      return "Bearer " + get(prefix + "_authToken");
    }
    if (!get(prefix + "_auth").isEmpty()) {
      return "Basic " + get(prefix + "_auth");
    }
    if (get(prefix + "username").isEmpty() || get(prefix + "_password").isEmpty()) {
      return null;
    }
    try {
      return Network.basic(
          get(prefix + "username"),
          new String(Base64.getDecoder().decode(get(prefix + "_password")), UTF_8));
    } catch (IllegalArgumentException e) {
      throw problem(prefix + "_password", "is not base64", "Encode the password, as npm expects.");
    }
  }

  /** The scopes that have a registry of their own, such as {@code @acme}. */
  public List<String> scopes() {
    return settings.keySet().stream()
        .filter(key -> key.matches("@[^:]+:registry"))
        .map(key -> key.split(":")[0])
        .sorted()
        .toList();
  }

  public Path userFile() {
    return Objects.requireNonNullElse(file("userconfig"), home.resolve(FILE));
  }
}
