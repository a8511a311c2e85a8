package dev.packager.npm.lock;

import com.fasterxml.jackson.databind.JsonNode;
import dev.packager.model.Diagnostic;
import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import dev.packager.npm.PackageJson;
import dev.packager.npm.VersionSpec;
import dev.packager.npm.registry.JsonYamlParser;
import dev.packager.npm.registry.PnpmSettings;
import dev.packager.store.FileNames;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads {@code pnpm-lock.yaml}, versions 6 and 9. */
final class PnpmLock {
  private static final String LINK = "link:";

  /** Found without parsing, since version 13 is not always YAML. */
  private static final Pattern FORMAT =
      Pattern.compile("(?m)^\\s*[\"']?lockfileVersion[\"']?: *[\"']?([\\d.]+)");

  /** A version from a named registry, such as {@code work:1.0.0}. */
  private static final Pattern NAMED =
      Pattern.compile("(?!file:|runtime:)([A-Za-z][\\w.-]*):(\\d[\\w.+-]*)");

  private final LockReader reader;
  private final JsonNode lock;

  /** The workspace's {@code pnpm-workspace.yaml}. */
  private final JsonNode settings;

  /** Each instance with its dependencies: {@code snapshots}, or in version 6 {@code packages}. */
  private final JsonNode instances;

  private final Map<String, Lock.Entry> entries = new TreeMap<>();

  PnpmLock(LockReader reader) {
    this.reader = reader;
    // The project's lock is the last document.
    String version =
        FORMAT
            .matcher(reader.text)
            .results()
            .map(found -> found.group(1))
            .reduce("", (earlier, last) -> last);
    boolean isKnown = version.matches("[69](\\.\\d+)?");
    if (!isKnown && !version.isEmpty()) {
      throw reader.unknownVersion(version, "6 and 9");
    }
    lock = JsonYamlParser.yaml(reader.text, reader.shown, reader.remedy());
    if (!isKnown) {
      throw reader.unknownVersion(version, "6 and 9");
    }
    settings = reader.catalogs().holder();
    instances = lock.path(version.startsWith("9") ? "snapshots" : "packages");
  }

  Lock read() {
    instances.forEachEntry((id, instance) -> entries.put(id, entry(id, instance)));
    // Links have no entries of their own in the file.
    lock.path("importers")
        .forEachEntry((folder, importer) -> imports(folder.equals(".") ? "" : folder));
    String location = reader.project.location();
    // A workspace's projects also see the libraries of its root.
    Map<String, String> direct = imports("");
    direct.putAll(imports(location));
    Map<String, JsonNode> recorded = listed(location);
    JsonYamlParser.texts(settings, "overrides").forEach(this::checkOverride);
    return reader.lock(
        entries,
        direct,
        Lock.hoist(entries, direct),
        (name, spec) ->
            recorded.containsKey(name)
                && (isLockedFor(name, spec, recorded.get(name).path("specifier").asText())
                    || isOverridden(name)));
  }

  private boolean isLockedFor(String name, String spec, String recorded) {
    String locked =
        Catalogs.isReference(recorded)
            ? lock.path("catalogs")
                .path(Catalogs.nameIn(recorded))
                .path(name)
                .path("specifier")
                .asText(recorded)
            : recorded;
    // A catalog that only a hook of pnpm's supplies cannot be compared.
    boolean hasCatalogs = settings.has("catalog") || settings.has("catalogs");
    return hasCatalogs
        ? locked.equals(reader.catalogs().expand(name, spec))
        : recorded.equals(spec);
  }

  private void checkOverride(String selector, String spec) {
    String name = overriddenBy(selector);
    String meant = reader.catalogs().expand(name, spec);
    if (VersionSpec.of(name, meant).isFromRegistry()
        && !meant.startsWith("$")
        && !lock.path("overrides").path(selector).asText().equals(meant)) {
      reader.disagreeOnOverride(selector, name, spec);
    }
  }

  /** An override takes the place of the spec in the lock. */
  private boolean isOverridden(String name) {
    return JsonYamlParser.texts(lock, "overrides").keySet().stream()
        .map(PnpmLock::overriddenBy)
        .anyMatch(name::equals);
  }

  private static String overriddenBy(String selector) {
    return VersionSpec.parse(selector.replaceFirst(".*[^ |@]>", "")).name();
  }

  private Map<String, JsonNode> listed(String location) {
    JsonNode importer =
        lock.has("importers")
            ? lock.path("importers").path(location.isEmpty() ? "." : location)
            : location.isEmpty() ? lock : lock.path("importers");
    Map<String, JsonNode> listed = new TreeMap<>();
    PackageJson.LISTS.forEach(list -> importer.path(list).forEachEntry(listed::put));
    return listed;
  }

  private Map<String, String> imports(String location) {
    Map<String, String> ids = new TreeMap<>();
    listed(location)
        .forEach(
            (name, listed) -> ids.put(name, id(name, listed.path("version").asText(), location)));
    return ids;
  }

  /** The instance that a reference means. A link's path starts at the given location. */
  private String id(String name, String reference, String location) {
    if (reference.startsWith(LINK)) {
      String folder = FileNames.follow(location, reference.substring(LINK.length()));
      String id = LINK + folder;
      if (!entries.containsKey(id)) {
        Map<String, String> dependencies = new TreeMap<>();
        entries.put(id, Lock.Entry.of(name, "", id, "", dependencies, false));
        dependencies.putAll(imports(folder));
      }
      return id;
    }
    for (String id : List.of(name + "@" + reference, "/" + name + "@" + reference)) {
      if (instances.has(id)) {
        return id;
      }
    }
    return reference;
  }

  private Lock.Entry entry(String id, JsonNode instance) {
    String key = id.replaceFirst("\\(.*", "");
    JsonNode facts = instance.has("resolution") ? instance : lock.path("packages").path(key);
    JsonNode resolution = facts.path("resolution");
    VersionSpec named = VersionSpec.parse(key.replaceFirst("^/", ""));
    String place =
        resolution.has("directory")
            ? LINK + resolution.path("directory").asText()
            : resolution.has("repo")
                ? "git+" + resolution.path("repo").asText()
                : resolution.path("tarball").asText();
    String version = named.range();
    Matcher registry = NAMED.matcher(version);
    if (registry.matches()) {
      version = registry.group(2);
      place = place.isEmpty() ? tarballAt(registry.group(1), named.name(), version) : place;
    }
    Map<String, String> dependencies = new TreeMap<>();
    JsonYamlParser.texts(instance, "dependencies", "optionalDependencies")
        .forEach((name, reference) -> dependencies.put(name, id(name, reference, "")));
    Lock.Entry entry =
        Lock.Entry.of(
                facts.path("name").asText(named.name()),
                facts.path("version").asText(version),
                place,
                resolution.path("integrity").asText(),
                dependencies,
                facts.has("os") || facts.has("cpu"))
            .with(Platforms.of(named.name(), facts), "");
    return id.startsWith(key + "(patch_hash=") ? entry.patched() : entry;
  }

  /** The URL that the lock leaves out, because the named registry's layout gives it. */
  private String tarballAt(String prefix, String name, String version) {
    String url = PnpmSettings.namedRegistries(settings).get(prefix);
    if (url == null || url.contains("${")) {
      throw new PackagerException(
          Diagnostic.error(
                  name
                      + " comes from the named registry "
                      + prefix
                      + ", whose URL is not in "
                      + reader.catalogs().shown(),
                  "Write it there, under registries with prefix: "
                      + prefix
                      + ". Or run pnpm install before Maven.")
              .unsupported()
              .in(reader.shown));
    }
    boolean repeatsScope =
        settings.path("registries").path(url).path("serverType").asText().equals("artifactory");
    return url.replaceFirst("/*$", "/")
        + name
        + "/-/"
        + (repeatsScope ? name : PackagePaths.name(name))
        + "-"
        + version
        + ".tgz";
  }
}
