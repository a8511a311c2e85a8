package dev.packager.npm.lock;

import static java.util.Objects.requireNonNull;

import dev.packager.model.Diagnostic;
import dev.packager.model.PackagerException;
import dev.packager.model.SafeText;
import dev.packager.npm.PackageJson;
import dev.packager.npm.VersionSpec;
import dev.packager.npm.registry.Registry;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Meets the unmet needs in a lock, as npm does: each library goes as high as it can without
 * changing what any other gets, and beside its peers. What is there stays unless it is in the way.
 */
final class DependencyPlacer {
  /** Two versions that need each other's rivals could nest for ever. */
  private static final int DEEPEST = 40;

  private static final int MOST_REPLACEMENTS = 10;

  private final LockTree tree;
  private final DependencyEdges needs;
  private final VersionPicker versionPicker;
  private final Set<Edge> tolerated;
  private final Deque<String> waiting = new ArrayDeque<>();
  private final Map<String, Integer> replacements = new HashMap<>();

  /** Takes the needs that the lock's author left unmet, which are no business of ours. */
  DependencyPlacer(
      LockTree tree, DependencyEdges needs, VersionPicker versionPicker, Set<Edge> tolerated) {
    this.tree = tree;
    this.needs = needs;
    this.versionPicker = versionPicker;
    this.tolerated = new HashSet<>(tolerated);
  }

  void run() {
    for (List<Edge> unmet = unmet(tree.locations());
        !unmet.isEmpty();
        unmet = unmet(tree.locations())) {
      versionPicker.prefetch(
          unmet.stream()
              .map(Edge::wanted)
              .filter(VersionSpec::isFromRegistry)
              .map(VersionSpec::name)
              .toList());
      unmet.stream()
          .map(Edge::from)
          .distinct()
          .sorted(
              Comparator.comparingInt(DependencyPlacer::depth)
                  .thenComparing(Comparator.naturalOrder()))
          .forEach(this::meetAll);
    }
  }

  private static int depth(String location) {
    return location.isEmpty() ? 0 : ("/" + location).split("/node_modules/").length;
  }

  private List<Edge> unmet(Collection<String> locations) {
    return locations.stream()
        .flatMap(location -> needs.of(location).values().stream())
        .filter(edge -> !tolerated.contains(edge) && !needs.isMet(edge))
        .toList();
  }

  /**
   * One library's needs, and then the peers of all that were placed, before others take their room.
   */
  private void meetAll(String location) {
    unmet(List.of(location)).forEach(this::meet);
    while (!waiting.isEmpty()) {
      List<Edge> peers = unmet(List.copyOf(waiting)).stream().filter(Edge::isPeer).toList();
      waiting.clear();
      versionPicker.prefetch(peers.stream().map(edge -> edge.wanted().name()).toList());
      peers.forEach(this::meet);
    }
  }

  private void meet(Edge edge) {
    if (!edge.equals(needs.of(edge.from()).get(edge.name())) || needs.isMet(edge)) {
      return;
    }
    if (!edge.wanted().isFromRegistry()) {
      throw new PackagerException(
          Diagnostic.error(
                  describe(edge.from())
                      + " asks for "
                      + edge.name()
                      + " from "
                      + SafeText.quote(SafeText.redact(edge.spec()))
                      + ", and Packager locks only versions from a registry and folders",
                  "Run npm install, whose lock file Packager then follows.")
              .unsupported());
    }
    VersionPicker.Choice choice = choose(edge);
    if (choice == null) {
      tolerated.add(edge);
      return;
    }
    String deepest =
        edge.isPeer() && LockTree.isInstalled(edge.from())
            ? requireNonNull(tree.parent(edge.from()))
            : edge.from();
    if (!deepest.equals(edge.from())) {
      tree.remove(LockTree.child(edge.from(), edge.name()));
    }
    String best = null;
    for (String at = deepest;
        at != null
            && isFree(at, edge, choice)
            && (best == null || suitsPeers(at, edge.from(), choice, new HashSet<>()));
        at = tree.parent(at)) {
      best = at;
    }
    if (best != null) {
      put(best, edge, choice);
    } else {
      displace(deepest, edge, choice);
    }
  }

  /** Null only for an optional library that the registry lacks, which npm passes over too. */
  private VersionPicker.@Nullable Choice choose(Edge edge) {
    try {
      VersionPicker.Choice choice = versionPicker.choose(edge.wanted(), version -> true, true);
      if (choice == null && edge.kind() != Edge.Kind.OPTIONAL) {
        throw versionPicker.noVersion(edge.wanted(), describe(edge.from()));
      }
      return choice != null
          ? choice
          : versionPicker.locked(edge.wanted().name(), edge.wanted()::includes);
    } catch (Registry.NotFound e) {
      if (edge.kind() == Edge.Kind.OPTIONAL) {
        // A mirror may lack the builds for other platforms, which the lock must keep.
        return versionPicker.locked(edge.wanted().name(), edge.wanted()::includes);
      }
      throw new Registry.NotFound(
              describe(edge.from()) + " asks for " + edge.wanted().name() + ": " + e.getMessage())
          .explained();
    }
  }

  /**
   * Whether the choice can go in the location's {@code node_modules} and leave every other need as
   * it is.
   */
  private boolean isFree(String at, Edge edge, VersionPicker.Choice choice) {
    if (!tree.node(LockTree.child(at, edge.name())).isMissingNode()) {
      return false;
    }
    for (Edge other : needs.answeredAt(at, edge.name())) {
      if (!other.accepts(choice.name(), choice.version())
          && (needs.isMet(other) || isBound(other, at))) {
        return false;
      }
      if (other.isPeer() && other.from().equals(at) && LockTree.isInstalled(at)) {
        return false;
      }
    }
    return true;
  }

  /** Whether the need cannot be met below this location instead. */
  private boolean isBound(Edge edge, String at) {
    return edge.from().equals(at)
        || (edge.isPeer()
            && LockTree.isInstalled(edge.from())
            && at.equals(tree.parent(edge.from())));
  }

  /**
   * Whether the choice, at that location, would share each peer with the library that asks for it.
   */
  private boolean suitsPeers(
      String at, String asker, VersionPicker.Choice choice, Set<String> seen) {
    if (!seen.add(choice.name())) {
      return true;
    }
    for (Edge peer : needs.of(LockTree.child(at, choice.name()), choice.entry()).values()) {
      if (peer.isPeer() && !suitsPeer(at, asker, peer, seen)) {
        return false;
      }
    }
    return true;
  }

  private boolean suitsPeer(String at, String asker, Edge peer, Set<String> seen) {
    String found = tree.resolve(at, peer.name());
    Edge askers = needs.of(asker).get(peer.name());
    if (!Objects.equals(found, tree.resolve(asker, peer.name()))) {
      return false;
    }
    if (found != null) {
      String name = tree.name(tree.target(found));
      String version = tree.node(tree.target(found)).path("version").asText();
      return peer.accepts(name, version) && (askers == null || askers.accepts(name, version));
    }
    if (peer.isOptional() || !peer.wanted().isFromRegistry()) {
      return true;
    }
    VersionPicker.Choice next =
        choose(askers == null || !askers.wanted().isFromRegistry() ? peer : askers);
    return next == null || (isFree(at, peer, next) && suitsPeers(at, asker, next, seen));
  }

  /**
   * Puts the library where it has to go. A version that suits all who look there is best; else
   * those that can will get their own copy further down.
   */
  private void displace(String at, Edge edge, VersionPicker.Choice first) {
    List<Edge> all =
        needs.answeredAt(at, edge.name()).stream()
            .filter(other -> !tolerated.contains(other))
            .toList();
    List<Edge> bound = all.stream().filter(other -> isBound(other, at)).toList();
    VersionPicker.Choice choice = chooseFor(edge, all);
    choice = choice != null ? choice : chooseFor(edge, bound);
    if (choice == null && !edge.isPeer()) {
      // The peer that it leaves unmet is reported in its turn, or its library is replaced.
      choice = first;
    }
    int count = replacements.merge(LockTree.child(at, edge.name()), 1, Integer::sum);
    if (choice == null || count > MOST_REPLACEMENTS) {
      throw conflict(edge, bound);
    }
    Edge own = needs.of(at).get(edge.name());
    if (own != null && own.isPeer() && LockTree.isInstalled(at)) {
      // The holder shares this peer with its own parent, so the two needs meet further up.
      displace(requireNonNull(tree.parent(at)), edge, first);
      return;
    }
    put(at, edge, choice);
  }

  private VersionPicker.@Nullable Choice chooseFor(Edge edge, List<Edge> others) {
    return versionPicker.choose(
        edge.wanted(),
        version -> others.stream().allMatch(other -> other.accepts(edge.wanted().name(), version)),
        true);
  }

  private PackagerException conflict(Edge edge, List<Edge> bound) {
    Set<Edge> all = new LinkedHashSet<>(bound);
    all.add(edge);
    StringBuilder remedy = new StringBuilder();
    for (Edge each : all) {
      remedy
          .append(describe(each.from()))
          .append(" asks for ")
          .append(SafeText.quote(each.spec()))
          .append(each.isPeer() ? " as a peer\n" : "\n");
    }
    return new PackagerException(
        "no version of " + edge.name() + " satisfies all the libraries that must share it",
        remedy
            + "Choose versions that agree. To accept the mismatch, put legacy-peer-deps=true in .npmrc.");
  }

  private void put(String at, Edge edge, VersionPicker.Choice choice) {
    String location = LockTree.child(at, edge.name());
    if (depth(location) > DEEPEST) {
      throw new PackagerException(
          "the versions of " + edge.name() + " depend on each other in a cycle",
          "Run npm install, whose lock file Packager then follows.");
    }
    if (!choice.name().equals(edge.name())) {
      choice.entry().put("name", choice.name());
    }
    tree.remove(location);
    tree.put(location, choice.entry());
    waiting.add(location);
  }

  private String describe(String location) {
    if (!LockTree.isInstalled(location)) {
      return (location.isEmpty() ? "" : location + "/") + PackageJson.NAME;
    }
    return tree.node(location).isMissingNode()
        ? LockTree.folderName(location)
        : tree.name(location) + " " + tree.node(location).path("version").asText();
  }
}
