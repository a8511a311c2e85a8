package dev.packager.npm.lock;

import com.fasterxml.jackson.databind.JsonNode;
import dev.packager.npm.PackageJson;
import dev.packager.npm.Wanted;
import dev.packager.npm.registry.Documents;
import dev.packager.store.FileNames;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Reads {@code pnpm-lock.yaml}, versions 6 and 9. */
final class PnpmLock {
  private static final String LINK = "link:";

  private final LockReader reader;
  private final JsonNode lock;

  /** Each instance with its dependencies: {@code snapshots}, or in version 6 {@code packages}. */
  private final JsonNode instances;

  private final Map<String, Lock.Entry> entries = new TreeMap<>();

  PnpmLock(LockReader reader) {
    this.reader = reader;
    lock = Documents.yaml(reader.text, reader.shown, reader.remedy());
    String version = lock.path("lockfileVersion").asText();
    if (!version.matches("[69](\\.\\d+)?")) {
      throw reader.unknownVersion(version, "6 and 9");
    }
    instances = lock.path(version.startsWith("9") ? "snapshots" : "packages");
  }

  Lock read() {
    instances.forEachEntry((id, instance) -> entries.put(id, entry(id, instance)));
    String location = reader.project.location();
    // A workspace's projects also see the libraries of its root.
    Map<String, String> direct = imports("");
    direct.putAll(imports(location));
    Map<String, JsonNode> recorded = listed(location);
    return reader.lock(
        entries,
        direct,
        Lock.hoist(entries, direct),
        (name, spec) ->
            recorded.containsKey(name)
                && (recorded.get(name).path("specifier").asText().equals(spec)
                    || isOverridden(name)));
  }

  /** An override takes the place of the spec in the lock. */
  private boolean isOverridden(String name) {
    return Documents.texts(lock, "overrides").keySet().stream()
        .anyMatch(key -> Wanted.parse(key.replaceFirst(".*[^ |@]>", "")).name().equals(name));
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
    Wanted named = Wanted.parse(key.replaceFirst("^/", ""));
    String place =
        resolution.has("directory")
            ? LINK + resolution.path("directory").asText()
            : resolution.has("repo")
                ? "git+" + resolution.path("repo").asText()
                : resolution.path("tarball").asText();
    Map<String, String> dependencies = new TreeMap<>();
    Documents.texts(instance, "dependencies", "optionalDependencies")
        .forEach((name, reference) -> dependencies.put(name, id(name, reference, "")));
    Lock.Entry entry =
        Lock.Entry.of(
            facts.path("name").asText(named.name()),
            facts.path("version").asText(named.range()),
            place,
            resolution.path("integrity").asText(),
            dependencies,
            facts.has("os") || facts.has("cpu")).with(Platforms.of(facts), "");
    return id.startsWith(key + "(patch_hash=") ? entry.patched() : entry;
  }
}
