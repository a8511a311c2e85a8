package dev.packager.npm.lock;

import com.fasterxml.jackson.databind.JsonNode;
import dev.packager.model.Json;
import dev.packager.model.PackagerException;
import dev.packager.npm.PackageJson;
import dev.packager.npm.VersionSpec;
import dev.packager.npm.registry.JsonYamlParser;
import dev.packager.store.FileNames;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Reads {@code bun.lock}. A library's key is the path of names that leads to it, such as {@code
 * a/@scope/b}. Its value is a list: the name and what it resolves to, then whichever apply of a
 * URL, its needs and a hash.
 */
final class BunLock {
  private static final String WORKSPACE = "workspace:";

  private final LockReader reader;
  private final JsonNode lock;
  private final JsonNode packages;

  BunLock(LockReader reader) {
    this.reader = reader;
    try {
      lock = JsonYamlParser.tree(Json.parseLenient(reader.text));
    } catch (Json.SyntaxException e) {
      throw new PackagerException(e.in(reader.shown, reader.text).withRemedy(reader.remedy()));
    }
    String version = lock.path("lockfileVersion").asText();
    if (!version.matches("[12]")) {
      throw reader.unknownVersion(version, "1 and 2");
    }
    packages = lock.path("packages");
  }

  Lock read() {
    Map<String, Lock.Entry> entries = new TreeMap<>();
    packages.forEachEntry(
        (key, fields) -> {
          // A bundled library comes inside the tarball of the one above it.
          if (!facts(fields).path("bundled").asBoolean()) {
            entries.put(key, entry(key, fields));
          }
        });
    String location = reader.project.location();
    JsonNode project = lock.path("workspaces").path(location);
    Map<String, String> recorded = specs(project);
    Map<String, String> hoisted =
        ids("", entries.keySet().stream().filter(VersionSpec::isName).toList());
    Map<String, String> direct = new TreeMap<>(hoisted);
    direct.putAll(ids(location.isEmpty() ? "" : project.path("name").asText(), recorded.keySet()));
    Catalogs locked = new Catalogs(lock, reader.shown);
    return reader.lock(
        entries,
        direct,
        hoisted,
        (name, spec) ->
            recorded.containsKey(name)
                && locked
                    .expand(name, recorded.get(name))
                    .equals(reader.catalogs().expand(name, spec)));
  }

  private static JsonNode facts(JsonNode fields) {
    return fields.path(fields.path(1).isObject() ? 1 : 2);
  }

  private static Map<String, String> specs(JsonNode facts) {
    return JsonYamlParser.texts(facts, PackageJson.LISTS.toArray(String[]::new));
  }

  /**
   * What each name means to the library with this key: its own copy, else that of the nearest one
   * above.
   */
  private Map<String, String> ids(String key, Collection<String> names) {
    Map<String, String> ids = new TreeMap<>();
    for (String name : names) {
      String above = key.isEmpty() ? "" : key + "/";
      while (!above.isEmpty() && !packages.has(above + name)) {
        above = above.replaceFirst("(@[^/]*/)?[^/]*/$", "");
      }
      if (packages.has(above + name)) {
        ids.put(name, above + name);
      }
    }
    return ids;
  }

  private Lock.Entry entry(String key, JsonNode fields) {
    VersionSpec resolved = VersionSpec.parse(fields.path(0).asText());
    String reference = resolved.range();
    boolean isPublished = fields.path(1).isTextual();
    JsonNode facts =
        reference.startsWith(WORKSPACE)
            ? lock.path("workspaces").path(reference.substring(WORKSPACE.length()))
            : facts(fields);
    Lock.Entry entry =
        Lock.Entry.of(
                resolved.name(),
                isPublished
                    ? reference
                    : facts.path("version").asText(versionInFileName(reference)),
                isPublished ? fields.path(1).asText() : place(reference),
                fields.path(isPublished ? 3 : 2).asText(),
                ids(key, specs(facts).keySet()),
                facts.has("os") || facts.has("cpu"))
            .with(Platforms.of(resolved.name(), facts), "");
    return lock.path("patchedDependencies").has(fields.path(0).asText()) ? entry.patched() : entry;
  }

  /** The lock has no version for a tarball that is not from a registry. */
  private static String versionInFileName(String reference) {
    return reference.replaceFirst("^.*?-(\\d+\\.\\d+\\.\\d+[\\w.-]*)\\.tgz$|.*", "$1");
  }

  /** A tarball's path starts at the project that lists it. */
  private String place(String reference) {
    if (reference.contains(":") || !VersionSpec.isTarball(reference)) {
      return reference.equals("root:") ? WORKSPACE : reference;
    }
    String folder =
        lock.path("workspaces")
            .propertyStream()
            .filter(
                project ->
                    !Collections.disjoint(
                        specs(project.getValue()).values(),
                        List.of(reference, "file:" + reference)))
            .map(Map.Entry::getKey)
            .findFirst()
            .orElse("");
    return "file:" + FileNames.follow(folder, reference);
  }
}
