package dev.packager.npm;

import static java.util.Objects.requireNonNull;

import dev.packager.model.PageLibrary;
import dev.packager.npm.disk.WebJar;
import dev.packager.npm.lock.Lock;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * All npm libraries that a project leads to, from its lock and its WebJars. Making it fetches none.
 *
 * @param nodes by name and version
 * @param roots those that the project lists, each with whether that is for development alone
 */
public record LibraryGraph(SortedMap<String, Node> nodes, SortedMap<String, Boolean> roots) {
  /**
   * One version of a library.
   *
   * @param locked null unless the lock has it
   * @param jar null unless it is a Maven dependency
   */
  public record Node(
      String name,
      String version,
      Lock.@Nullable Entry locked,
      @Nullable WebJar jar,
      SortedSet<String> needs) {}

  /**
   * A WebJar takes the place of the lock's library of its name, as in a build.
   *
   * @param folders reads a linked library by its place, since not every lock has its version or
   *     tells its development dependencies from the others
   */
  static LibraryGraph of(
      Lock lock,
      PackageJson manifest,
      Map<String, WebJar> jars,
      Function<String, PackageJson> folders) {
    LibraryGraph graph = new LibraryGraph(new TreeMap<>(), new TreeMap<>());
    Set<String> seen = new HashSet<>();
    Deque<Runnable> waiting = new ArrayDeque<>();
    Walk walk = new Walk(graph, lock, jars, folders, seen, waiting);
    lock.listedIn(manifest)
        .forEach(
            (name, id) ->
                walk.reach(name, id)
                    .ifPresent(
                        key ->
                            graph.roots.merge(
                                key, manifest.isDevelopmentOnly(name), Boolean::logicalAnd)));
    jars.forEach((name, jar) -> walk.reach(name, ""));
    while (!waiting.isEmpty()) {
      waiting.removeFirst().run();
    }
    // Maven gives all jars in one list. Those that no other library leads to stand at the top.
    Set<String> needed =
        graph.nodes.values().stream()
            .flatMap(node -> node.needs().stream())
            .collect(Collectors.toSet());
    for (boolean isNeeded : List.of(false, true)) {
      for (WebJar jar : jars.values()) {
        String key = jar.name() + "@" + jar.version();
        if (needed.contains(key) == isNeeded
            && (!isNeeded
                || !reach(graph.roots.keySet(), each -> graph.node(each).needs()).contains(key))) {
          graph.roots.putIfAbsent(key, jar.artifact().testOnly());
        }
      }
    }
    return graph;
  }

  private record Walk(
      LibraryGraph graph,
      Lock lock,
      Map<String, WebJar> jars,
      Function<String, PackageJson> folders,
      Set<String> seen,
      Deque<Runnable> waiting) {
    Optional<String> reach(String name, String lockId) {
      WebJar jar = jars.get(name);
      String id = lockId.isEmpty() ? lock.hoisted().getOrDefault(name, "") : lockId;
      Lock.Entry entry = jar == null ? lock.entry(id) : null;
      PackageJson linked =
          entry != null && entry.source() == Lock.Source.FOLDER
              ? folders.apply(entry.place())
              : null;
      Node fresh =
          jar != null
              ? new Node(jar.name(), jar.version(), null, jar, new TreeSet<>())
              : entry != null ? node(name, entry, linked) : null;
      if (fresh == null) {
        return Optional.empty();
      }
      String key = fresh.name() + "@" + fresh.version();
      Node node = graph.nodes.computeIfAbsent(key, same -> fresh);
      if (seen.add(jar != null ? "jar " + name : id)) {
        Map<String, String> needs = new TreeMap<>(entry == null ? Map.of() : entry.dependencies());
        needs.keySet().removeIf(need -> linked != null && linked.isDevelopmentOnly(need));
        Library.needs(jar == null ? Map.of() : jar.manifest()).forEach(need -> needs.put(need, ""));
        waiting.add(
            () ->
                needs.forEach(
                    (need, other) ->
                        reach(need, other)
                            .filter(each -> !each.equals(key))
                            .ifPresent(each -> node.needs().add(each))));
      }
      return Optional.of(key);
    }

    private static Node node(String name, Lock.Entry entry, @Nullable PackageJson linked) {
      return linked == null
          ? new Node(entry.name(), entry.version(), entry, null, new TreeSet<>())
          : new Node(
              VersionSpec.isName(linked.field("name")) ? linked.field("name") : name,
              linked.field("version"),
              entry,
              null,
              new TreeSet<>());
    }
  }

  /**
   * Adds each library of the page that the lock lacks, such as one that is only in {@code
   * node_modules}.
   */
  public LibraryGraph with(Collection<PageLibrary> inPage) {
    for (PageLibrary library : inPage) {
      if (!nodes.containsKey(library.id())) {
        nodes.put(
            library.id(), new Node(library.name(), library.version(), null, null, new TreeSet<>()));
        roots.put(library.id(), false);
      }
    }
    return this;
  }

  public Node node(String key) {
    return requireNonNull(nodes.get(key), key);
  }

  /** What an installation without development dependencies has. */
  public Set<String> production() {
    return reach(
        roots.keySet().stream().filter(key -> Boolean.FALSE.equals(roots.get(key))).toList(),
        key -> node(key).needs());
  }

  /** These libraries, and all that lead to one of them. */
  public Set<String> leadingTo(Collection<String> keys) {
    Map<String, List<String>> dependents = new HashMap<>();
    nodes.forEach(
        (key, node) ->
            node.needs()
                .forEach(
                    need -> dependents.computeIfAbsent(need, same -> new ArrayList<>()).add(key)));
    return reach(keys, key -> dependents.getOrDefault(key, List.of()));
  }

  private static Set<String> reach(
      Collection<String> start, Function<String, Collection<String>> next) {
    Set<String> reached = new TreeSet<>(start);
    Deque<String> waiting = new ArrayDeque<>(start);
    while (!waiting.isEmpty()) {
      next.apply(waiting.removeFirst()).stream().filter(reached::add).forEach(waiting::add);
    }
    return reached;
  }
}
