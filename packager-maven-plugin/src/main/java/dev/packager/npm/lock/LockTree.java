package dev.packager.npm.lock;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.packager.model.PackagePaths;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The {@code packages} of a {@code package-lock.json}: entries by their location, which is a path
 * such as {@code node_modules/a/node_modules/b}, a workspace's folder, or empty for the root.
 */
final class LockTree {
  private static final String FOLDER = "node_modules/";

  private final SortedMap<String, ObjectNode> nodes = new TreeMap<>();

  LockTree(JsonNode lock) {
    lock.path("packages")
        .forEachEntry(
            (location, node) -> {
              if (node instanceof ObjectNode entry) {
                nodes.put(location, entry);
              }
            });
  }

  static String child(String location, String name) {
    return (location.isEmpty() ? "" : location + "/") + FOLDER + name;
  }

  /** Whether the location is in a {@code node_modules}, rather than a folder of the user's. */
  static boolean isInstalled(String location) {
    return ("/" + location).contains("/" + FOLDER);
  }

  /** The name that the location is imported by. */
  static String folderName(String location) {
    return isInstalled(location)
        ? location.substring(("/" + location).lastIndexOf("/" + FOLDER) + FOLDER.length())
        : PackagePaths.name(location);
  }

  /** The next location whose {@code node_modules} this one sees, or null. */
  @Nullable String parent(String location) {
    if (isInstalled(location)) {
      return location.substring(0, Math.max(0, ("/" + location).lastIndexOf("/" + FOLDER) - 1));
    }
    if (location.isEmpty() || location.startsWith("..")) {
      return null;
    }
    String up = PackagePaths.folder(location);
    return up.isEmpty() || nodes.containsKey(up) ? up : parent(up);
  }

  Set<String> locations() {
    return nodes.keySet();
  }

  /** The entry, or a missing node. */
  JsonNode node(String location) {
    ObjectNode node = nodes.get(location);
    return node == null ? MissingNode.getInstance() : node;
  }

  /** The library's own name, which under an alias is not its folder's. */
  String name(String location) {
    return node(location).path("name").asText(folderName(location));
  }

  /** Where a link leads; any other location is its own target. */
  String target(String location) {
    return node(location).path("link").asBoolean()
        ? node(location).path("resolved").asText()
        : location;
  }

  /** Whether it lies in another library's tarball. What the root bundles is installed as usual. */
  boolean isBundled(String location) {
    return node(location).path("inBundle").asBoolean()
        && !node(location).has("integrity")
        && isInstalled(requireNonNull(parent(location)));
  }

  /** The location that Node would find for a name, or null. */
  @Nullable String resolve(String from, String name) {
    for (String at = from; at != null; at = parent(at)) {
      if (nodes.containsKey(child(at, name))) {
        return child(at, name);
      }
    }
    return null;
  }

  Set<String> namesSeenFrom(String from) {
    Set<String> names = new TreeSet<>();
    for (String at = from; at != null; at = parent(at)) {
      for (String location : below(at).keySet()) {
        if (at.equals(parent(location))) {
          names.add(folderName(location));
        }
      }
    }
    return names;
  }

  private SortedMap<String, ObjectNode> below(String location) {
    String prefix = child(location, "");
    return nodes.subMap(prefix, prefix + Character.MAX_VALUE);
  }

  void put(String location, ObjectNode node) {
    nodes.put(location, node);
  }

  /** Removes the entry and all in its {@code node_modules}. */
  void remove(String location) {
    nodes.remove(location);
    below(location).clear();
  }
}
