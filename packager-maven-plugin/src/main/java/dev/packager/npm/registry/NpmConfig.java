package dev.packager.npm.registry;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.packager.model.PackagerException;
import dev.packager.npm.NpmProject;
import dev.packager.npm.PackageManager;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The settings of npm, and of pnpm or Yarn in their projects. The environment wins over the
 * project's files, those over the user's, and those over the machine's.
 */
public final class NpmConfig {
  private static final String FILE = ".npmrc";
  private static final String VARIABLES = "npm_config_";

  /**
   * {@code ${NAME}}, npm's {@code ${NAME?}}, and the others' {@code ${NAME-default}} and {@code
   * ${NAME:-default}}.
   */
  private static final Pattern VARIABLE =
      Pattern.compile("\\$\\{(([^${}?:-]+)(\\?|:?-([^${}]*))?)}");

  private final Map<String, String> environment;
  private final Path home;
  private final List<SettingsSource> sources = new ArrayList<>();
  private boolean hasUnboundLogin;

  NpmConfig(NpmProject project, NpmAccess access) {
    environment = access.environment();
    home = access.home();
    PackageManager manager = project.manager();
    boolean isBerry = YarnSettings.isUsedIn(project.root());
    addOthersVariables(project, manager, isBerry);
    new TreeMap<>(environment)
        .descendingMap()
        .forEach((name, value) -> addVariable(name, value, project.base()));
    Path userFile = userFile();
    addProjects(project);
    if (isBerry) {
      addBerrys(project);
    }
    addUsers(project, access, userFile);
    if (manager == PackageManager.YARN && !isBerry) {
      addClassicYarns(project);
    }
    addGlobal();
  }

  /** If they went unread, a token for the registry that they name would go to the public one. */
  private void addOthersVariables(NpmProject project, PackageManager manager, boolean isBerry) {
    Map<String, String> names =
        isBerry
            ? YarnSettings.VARIABLES
            : switch (manager) {
              case YARN -> Map.of("YARN_REGISTRY", "registry");
              case PNPM -> Map.of("PNPM_CONFIG_REGISTRY", "registry");
              case NPM, BUN -> Map.of();
            };
    Map<String, String> values = new HashMap<>();
    environment.forEach(
        (name, value) -> {
          String key = names.get(name.toUpperCase(Locale.ROOT));
          if (key != null && !value.isEmpty()) {
            values.put(key, value);
          }
        });
    if (!values.containsKey("registry")) {
      hasUnboundLogin = values.keySet().removeAll(List.of("_authToken", "_auth"));
    }
    String shown = "the " + manager.tool().toUpperCase(Locale.ROOT) + "_ variables";
    sources.add(new SettingsSource(shown, project.base(), false, values));
  }

  private void addVariable(String name, String value, Path base) {
    if (name.regionMatches(true, 0, VARIABLES, 0, VARIABLES.length()) && !value.isEmpty()) {
      String key = name.substring(VARIABLES.length());
      key = key.startsWith("//") ? key : key.toLowerCase(Locale.ROOT).replaceAll("(?!^)_", "-");
      // A login there counts only with the host in its key.
      if (!key.startsWith("_")) {
        sources.add(new SettingsSource(name, base, false, Map.of(key, value)));
      }
    }
  }

  private void addProjects(NpmProject project) {
    Path yarn = project.root().resolve(YarnSettings.FILE);
    Path pnpm = project.root().resolve(PnpmSettings.FILE);
    sources.add(SettingsSource.yaml(yarn, project.shown(yarn), true, YarnSettings::translate));
    sources.add(SettingsSource.yaml(pnpm, project.shown(pnpm), true, PnpmSettings::translate));
    for (Path folder : new LinkedHashSet<>(List.of(project.base(), project.root()))) {
      sources.add(
          SettingsSource.ini(folder.resolve(FILE), project.shown(folder.resolve(FILE)), true));
    }
  }

  private void addBerrys(NpmProject project) {
    for (Path up = project.root().getParent(); up != null; up = up.getParent()) {
      addYaml(up.resolve(YarnSettings.FILE), YarnSettings::translate);
    }
    addYaml(home.resolve(YarnSettings.FILE), YarnSettings::translate);
  }

  private void addUsers(NpmProject project, NpmAccess access, Path userFile) {
    if (PnpmSettings.isUsedIn(project.root())) {
      Path folder = PnpmSettings.userFolder(access);
      addYaml(folder.resolve("config.yaml"), PnpmSettings::logins);
      addIni(folder.resolve("auth.ini"));
      addIni(userFile);
      addYaml(folder.resolve("config.yaml"), PnpmSettings::translate);
    } else {
      addIni(userFile);
    }
  }

  /** Yarn 1 asks npm's files before its own. */
  private void addClassicYarns(NpmProject project) {
    Path projects = project.root().resolve(YarnSettings.CLASSIC_FILE);
    sources.add(YarnSettings.classic(projects, project.shown(projects), true));
    Path users = home.resolve(YarnSettings.CLASSIC_FILE);
    sources.add(YarnSettings.classic(users, users.toString(), false));
  }

  /** The built-in file may say where the global one is, which then wins over it. */
  private void addGlobal() {
    GlobalNpm npm = new GlobalNpm(environment);
    int rank = sources.size();
    addIni(npm.builtInFile());
    Path prefix = isUsable("prefix") ? file("prefix") : npm.prefix();
    Path file =
        isUsable("globalconfig")
            ? file("globalconfig")
            : prefix == null ? null : prefix.resolve("etc/npmrc");
    if (file != null && Files.isReadable(file)) {
      sources.add(rank, SettingsSource.ini(file, file.toString(), false));
    }
  }

  private void addIni(@Nullable Path file) {
    if (file != null) {
      sources.add(SettingsSource.ini(file, file.toString(), false));
    }
  }

  private void addYaml(Path file, Function<JsonNode, Map<String, String>> translation) {
    sources.add(SettingsSource.yaml(file, file.toString(), false, translation));
  }

  /** Whether Yarn's variables have a login, and do not say which registry it is for. */
  boolean hasUnboundLogin() {
    return hasUnboundLogin;
  }

  /** The one that wins comes first. */
  List<SettingsSource> sources() {
    return sources;
  }

  /** The first that has any of the keys, or null. */
  @Nullable SettingsSource source(String... keys) {
    return sources.stream()
        .filter(source -> Stream.of(keys).anyMatch(source.values()::containsKey))
        .findFirst()
        .orElse(null);
  }

  /** The setting with its variables as they are written, or empty. */
  String written(String key) {
    SettingsSource source = source(key);
    return source == null ? "" : source.values().getOrDefault(key, "");
  }

  /** Fills in each variable that is set or has a default. */
  String expand(String text) {
    return VARIABLE
        .matcher(text)
        .replaceAll(
            found -> Matcher.quoteReplacement(Objects.toString(valueOf(found), found.group())))
        .strip();
  }

  private @Nullable String valueOf(MatchResult variable) {
    String value = environment.getOrDefault(variable.group(1), environment.get(variable.group(2)));
    String rest = variable.group(3);
    boolean takesDefault =
        rest != null && (value == null || (value.isEmpty() && rest.startsWith(":")));
    return takesDefault ? Objects.toString(variable.group(4), "") : value;
  }

  /**
   * The first variable in the text that gives no value, or null. Takes whether an empty one counts
   * as none.
   */
  @Nullable String unsetVariable(String text, boolean orEmpty) {
    return VARIABLE
        .matcher(text)
        .results()
        .filter(found -> valueOf(found) == null || (orEmpty && "".equals(valueOf(found))))
        .map(found -> found.group(2))
        .findFirst()
        .orElse(null);
  }

  /** Whether the setting is there, and so are its variables. */
  boolean isUsable(String key) {
    return unsetVariable(written(key), false) == null && !get(key).matches("|null|false");
  }

  /** The setting, or empty. A variable that is not set is an error only now that it matters. */
  public String get(String key) {
    String variable = unsetVariable(written(key), false);
    if (variable != null) {
      throw problem(
          key,
          "needs the environment variable " + variable + ", which is not set",
          "Set it. In CI, pass the secret to this step under that name.");
    }
    return expand(written(key));
  }

  public boolean isOn(String key) {
    return get(key).equals("true");
  }

  /** The file that a setting names, or null. */
  @Nullable Path file(String key) {
    SettingsSource source = source(key);
    String path = get(key);
    if (source == null || path.isEmpty()) {
      return null;
    }
    return path.startsWith("~/") ? home.resolve(path.substring(2)) : source.folder().resolve(path);
  }

  /** Names the setting and its file, and never its value, which may be a secret. */
  String shown(String key) {
    return requireNonNull(source(key)).shown() + ": " + key;
  }

  PackagerException problem(String key, String cause, String remedy) {
    return new PackagerException(shown(key) + " " + cause, remedy);
  }

  private Stream<String> keys() {
    return sources.stream()
        .flatMap(source -> source.values().keySet().stream())
        .distinct()
        .sorted();
  }

  /** The scopes that have a registry of their own, such as {@code @acme}. */
  public List<String> scopes() {
    return keys()
        .filter(key -> key.matches("@[^:]+:registry"))
        .map(key -> key.split(":")[0])
        .toList();
  }

  /** The URL of pnpm's named registry that holds an address, ending in a slash; or null. */
  @Nullable String namedRegistryOf(String url) {
    return keys()
        .filter(key -> key.startsWith(PnpmSettings.NAMED))
        .map(key -> expand(written(key)).replaceFirst("/*$", "/"))
        .filter(url::startsWith)
        .max(Comparator.comparing(String::length))
        .orElse(null);
  }

  public Path userFile() {
    return Objects.requireNonNullElse(file("userconfig"), home.resolve(FILE));
  }

  /** The file of certificate authorities, or null if none is named or its variable is not set. */
  public @Nullable Path authorities() {
    return isUsable("cafile") ? file("cafile") : null;
  }
}
