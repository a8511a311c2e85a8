package dev.packager.npm.lock;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import dev.packager.model.PackagerException;
import dev.packager.npm.PackageJson;
import dev.packager.npm.VersionSpec;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The needs among the entries of a lock, by npm's rules. */
final class DependencyEdges {
  private final LockTree tree;
  private final PackageJson root;
  private final boolean ignoresPeers;
  private final Map<String, Object> overrides;

  DependencyEdges(LockTree tree, PackageJson root, boolean ignoresPeers) {
    this.tree = tree;
    this.root = root;
    this.ignoresPeers = ignoresPeers;
    overrides = Json.asMap(root.json().get("overrides"));
    overrides.forEach(
        (name, value) -> {
          if (!(value instanceof String)) {
            throw new PackagerException(
                root.at(
                    "overrides",
                    Diagnostic.error(
                            "Packager cannot lock the nested override of " + name,
                            "Run npm install, whose lock file Packager then follows.")
                        .unsupported()));
          }
        });
  }

  /** The needs of what is at a location, by name. */
  SortedMap<String, Edge> of(String location) {
    return of(location, tree.node(location));
  }

  /** The needs that an entry would have at a location. */
  SortedMap<String, Edge> of(String location, JsonNode node) {
    SortedMap<String, Edge> edges = new TreeMap<>();
    for (String list : PackageJson.LISTS) {
      node.path(list)
          .fieldNames()
          .forEachRemaining(
              name -> {
                Edge edge = edge(location, node, name);
                if (edge != null) {
                  edges.put(name, edge);
                }
              });
    }
    return edges;
  }

  private @Nullable Edge edge(String location, JsonNode node, String name) {
    Edge edge = null;
    // npm installs nothing for a linked folder outside the project.
    for (String list : location.startsWith("..") ? List.<String>of() : PackageJson.LISTS) {
      JsonNode spec = node.path(list).path(name);
      Edge.Kind kind =
          switch (list) {
            case "dependencies" -> Edge.Kind.REGULAR;
            case "optionalDependencies" -> Edge.Kind.OPTIONAL;
            case "devDependencies" -> LockTree.isInstalled(location) ? null : Edge.Kind.DEVELOPMENT;
            default ->
                ignoresPeers
                    ? null
                    : node.path("peerDependenciesMeta").path(name).path("optional").asBoolean()
                        ? Edge.Kind.OPTIONAL_PEER
                        : Edge.Kind.PEER;
          };
      if (spec.isTextual() && kind != null) {
        edge =
            new Edge(
                location,
                name,
                location.isEmpty() ? spec.asText() : overridden(name, spec.asText()),
                kind);
      }
    }
    return edge;
  }

  private String overridden(String name, String spec) {
    for (Map.Entry<String, Object> override : overrides.entrySet()) {
      VersionSpec key = VersionSpec.parse(override.getKey());
      if (key.name().equals(name)
          && (key.range().isEmpty() || overlap(key, VersionSpec.of(name, spec)))) {
        String value = String.valueOf(override.getValue());
        return value.startsWith("$") ? root.specs().getOrDefault(value.substring(1), spec) : value;
      }
    }
    return spec;
  }

  /** Two ranges meet at or just above a version that one of them names, if at all. */
  private static boolean overlap(VersionSpec one, VersionSpec other) {
    Matcher named =
        Pattern.compile("(\\d{1,8})(?:\\.(\\d{1,8}))?(?:\\.(\\d{1,8}))?")
            .matcher("0 " + one.range() + " " + other.range());
    while (named.find()) {
      int[] parts =
          IntStream.rangeClosed(1, 3)
              .map(i -> Integer.parseInt(Objects.toString(named.group(i), "0")))
              .toArray();
      for (String version :
          List.of(
              parts[0] + "." + parts[1] + "." + parts[2],
              parts[0] + "." + parts[1] + "." + (parts[2] + 1),
              parts[0] + "." + (parts[1] + 1) + ".0",
              (parts[0] + 1) + ".0.0")) {
        if (one.includes(version) && other.includes(version)) {
          return true;
        }
      }
    }
    return false;
  }

  /** The needs of a name that a library in this location's {@code node_modules} would answer. */
  List<Edge> answeredAt(String holder, String name) {
    List<Edge> edges = new ArrayList<>();
    for (String location : tree.locations()) {
      Edge edge = location.startsWith(holder) ? edge(location, tree.node(location), name) : null;
      String at = edge == null ? null : location;
      while (at != null && !at.equals(holder)) {
        at = tree.node(LockTree.child(at, name)).isMissingNode() ? tree.parent(at) : null;
      }
      if (edge != null && at != null) {
        edges.add(edge);
      }
    }
    return edges;
  }

  /** Whether the need is met, or may stay unmet. */
  boolean isMet(Edge edge) {
    String found = tree.resolve(edge.from(), edge.name());
    if (isBundled(edge)) {
      return true;
    }
    if (found == null) {
      return edge.kind() == Edge.Kind.OPTIONAL_PEER;
    }
    JsonNode node = tree.node(tree.target(found));
    if (!edge.wanted().isFromRegistry()) {
      // Only npm can tell what a URL or a repository holds now.
      return edge.wanted().folder() != null
          ? !found.equals(tree.target(found))
          : tree.node(found).has("resolved");
    }
    boolean isOwnPeer =
        edge.isPeer()
            && LockTree.isInstalled(edge.from())
            && edge.from().equals(tree.parent(found));
    return !isOwnPeer && edge.accepts(tree.name(tree.target(found)), node.path("version").asText());
  }

  private boolean isBundled(Edge edge) {
    JsonNode node = tree.node(edge.from());
    JsonNode bundled = node.path("bundleDependencies");
    return LockTree.isInstalled(edge.from())
        && (tree.isBundled(edge.from())
            || bundled.asBoolean()
            || bundled.valueStream().anyMatch(name -> name.asText().equals(edge.name())));
  }

  /** An optional peer is no reason to keep a library, unless that hides another version. */
  private boolean keeps(Edge edge, String found) {
    if (edge.kind() != Edge.Kind.OPTIONAL_PEER) {
      return true;
    }
    String above = tree.parent(requireNonNull(tree.parent(found)));
    return above != null && tree.resolve(above, edge.name()) != null;
  }

  /** The locations that the root and the workspaces reach without these kinds of need. */
  Set<String> reached(Collection<String> workspaces, Set<Edge.Kind> without) {
    Set<String> reached = new HashSet<>();
    Deque<String> waiting = new ArrayDeque<>(List.of(""));
    for (String location : tree.locations()) {
      if (workspaces.contains(tree.target(location))) {
        waiting.add(location);
      }
    }
    while (!waiting.isEmpty()) {
      String location = waiting.removeFirst();
      if (reached.add(location)) {
        waiting.add(tree.target(location));
        for (Edge edge : of(location).values()) {
          String found = tree.resolve(location, edge.name());
          if (found != null && !without.contains(edge.kind()) && keeps(edge, found)) {
            waiting.add(found);
          }
        }
      }
    }
    return reached;
  }
}
