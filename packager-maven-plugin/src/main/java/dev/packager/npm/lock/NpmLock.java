package dev.packager.npm.lock;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.packager.npm.PackageJson;
import dev.packager.npm.VersionSpec;
import dev.packager.npm.registry.JsonYamlParser;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Reads {@code package-lock.json}, versions 1 to 3. */
final class NpmLock {
  private NpmLock() {}

  /** The document, with the {@code packages} that version 1 lacks made from its nested lists. */
  static ObjectNode document(LockReader reader) {
    JsonNode document = JsonYamlParser.json(reader.text, reader.shown, reader.remedy());
    String version = document.path("lockfileVersion").asText();
    if (!(document instanceof ObjectNode lock) || !version.matches("[123]")) {
      throw reader.unknownVersion(version, "1 to 3");
    }
    if (!lock.path("packages").isObject()) {
      flatten("", lock, lock.putObject("packages"));
    }
    return lock;
  }

  private static void flatten(String location, JsonNode parent, ObjectNode packages) {
    parent
        .path("dependencies")
        .forEachEntry(
            (name, old) -> {
              String child = LockTree.child(location, name);
              String version = old.path("version").asText();
              VersionSpec wanted = VersionSpec.of(name, version);
              ObjectNode entry = packages.putObject(child);
              ObjectNode holder = entry;
              if (wanted.folder() != null) {
                child = wanted.folder();
                entry.put("resolved", child).put("link", true);
                holder = packages.putObject(child);
              } else {
                if (!wanted.name().equals(name)) {
                  entry.put("name", wanted.name());
                }
                entry.put(wanted.isFromRegistry() ? "version" : "resolved", wanted.range());
                for (String field : List.of("resolved", "integrity", "dev", "optional")) {
                  if (old.has(field) && !old.get(field).equals(BooleanNode.FALSE)) {
                    entry.set(field, old.get(field));
                  }
                }
                if (old.path("bundled").asBoolean()) {
                  entry.put("inBundle", true);
                }
              }
              if (old.has("requires")) {
                holder.set("dependencies", old.get("requires"));
              }
              flatten(child, old, packages);
            });
  }

  static Lock read(LockReader reader) {
    ObjectNode document = document(reader);
    LockTree tree = new LockTree(document);
    boolean isFirstVersion = document.path("lockfileVersion").asInt() == 1;
    Map<String, Lock.Entry> entries = new TreeMap<>();
    for (String location : tree.locations()) {
      JsonNode node = tree.node(location);
      // A bundled library comes inside the tarball of the one above it.
      if (!node.path("link").asBoolean() && !tree.isBundled(location)) {
        entries.put(id(location), entry(tree, location, isFirstVersion));
      }
    }
    String project = reader.project.location();
    Map<String, String> direct = ids(tree, project, tree.namesSeenFrom(project));
    Map<String, String> recorded =
        JsonYamlParser.texts(tree.node(project), PackageJson.LISTS.toArray(String[]::new));
    return reader.lock(
        entries,
        direct,
        ids(tree, "", tree.namesSeenFrom("")),
        (name, spec) -> {
          VersionSpec wanted = VersionSpec.of(name, spec);
          Lock.Entry entry = requireNonNull(entries.get(direct.get(name)));
          if (!wanted.isFromRegistry() || entry.source() != Lock.Source.DOWNLOAD) {
            return spec.equals(recorded.getOrDefault(name, spec))
                || entry.source() == Lock.Source.FOLDER;
          }
          return wanted.name().equals(entry.name())
              && (spec.equals(recorded.get(name)) || wanted.allows(entry.version()));
        });
  }

  private static String id(String location) {
    return "/" + location;
  }

  /**
   * Where the entry of an id is installed under this name; null for a link, or another tool's id.
   */
  static @Nullable String location(String id, String name) {
    return id.startsWith("/") && id.endsWith("/node_modules/" + name) ? id.substring(1) : null;
  }

  private static Lock.Entry entry(LockTree tree, String location, boolean isFirstVersion) {
    JsonNode node = tree.node(location);
    Map<String, String> needs =
        JsonYamlParser.texts(node, "dependencies", "optionalDependencies", "peerDependencies");
    return Lock.Entry.of(
            tree.name(location),
            node.path("version").asText(),
            LockTree.isInstalled(location) ? node.path("resolved").asText() : "link:" + location,
            node.path("integrity").asText(),
            ids(tree, location, needs.keySet()),
            node.has("os") || node.has("cpu"))
        .with(
            isFirstVersion
                ? Platforms.ofName(tree.name(location))
                : Platforms.of(tree.name(location), node),
            node.path("license").asText());
  }

  private static Map<String, String> ids(LockTree tree, String from, Collection<String> names) {
    Map<String, String> ids = new TreeMap<>();
    for (String name : names) {
      String found = tree.resolve(from, name);
      if (found != null) {
        ids.put(name, id(tree.target(found)));
      }
    }
    return ids;
  }
}
