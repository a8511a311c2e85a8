package dev.packager.bundle;

import static java.util.Objects.requireNonNull;

import dev.packager.model.Json;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Keeps a page's start-up code in its own order. esbuild would move what a lazy chunk shares with
 * it into a chunk that runs first, ahead of a polyfill, say. So each lazy chunk is made to import
 * all the start-up code, which then stays together. That ends at the first module that awaits at
 * its top level, since it may be waiting for that very chunk.
 */
final class StartupOrder {
  private final List<String> pages;
  private final Map<String, List<Edge>> edges = new HashMap<>();
  private final Set<String> awaiting = new HashSet<>();
  private final Map<String, String> given = new HashMap<>();

  /** An import. Its target is an input's path, or a library's specifier if it is on disk. */
  record Edge(String target, boolean isOnDisk, boolean isLazy) {}

  /** Takes the inputs that are the pages' entries. */
  StartupOrder(List<String> pages) {
    this.pages = pages;
  }

  void add(String importer, Edge edge) {
    edges.computeIfAbsent(importer, same -> new ArrayList<>()).add(edge);
  }

  void awaits(String input) {
    awaiting.add(input);
  }

  /** The statements with which a lazy chunk's entry starts, as far as the graph is known yet. */
  String importsOf(String chunk) {
    given.put(chunk, find(chunk));
    return requireNonNull(given.get(chunk));
  }

  /** Whether what was given out still holds, now that all is known. */
  boolean holds() {
    return given.entrySet().stream().allMatch(each -> each.getValue().equals(find(each.getKey())));
  }

  private String find(String chunk) {
    List<String> owners =
        pages.size() == 1
            ? pages
            : pages.stream()
                .filter(page -> reaches(page, chunk::equals, true, new HashSet<>()))
                .toList();
    StringBuilder code = new StringBuilder();
    if (owners.size() == 1) {
      addImports(new Edge(owners.get(0), false, false), new HashSet<>(), code);
    }
    return code.toString();
  }

  /** Says whether it has come to a module that awaits, after which nothing may run early. */
  private boolean addImports(Edge edge, Set<String> seen, StringBuilder code) {
    if (edge.isLazy() || !seen.add(edge.target())) {
      return false;
    }
    if (awaiting.isEmpty() || !reaches(edge.target(), awaiting::contains, false, new HashSet<>())) {
      code.append("import ")
          .append(edge.isOnDisk() ? Json.quote(edge.target()) : VirtualFile.name(edge.target()))
          .append(';');
      return false;
    }
    return edges.getOrDefault(edge.target(), List.of()).stream()
            .anyMatch(next -> addImports(next, seen, code))
        || awaiting.contains(edge.target());
  }

  private boolean reaches(String from, Predicate<String> wanted, boolean lazily, Set<String> seen) {
    if (wanted.test(from)) {
      return true;
    }
    for (Edge edge : seen.add(from) ? edges.getOrDefault(from, List.of()) : List.<Edge>of()) {
      if ((lazily || !edge.isLazy()) && reaches(edge.target(), wanted, lazily, seen)) {
        return true;
      }
    }
    return false;
  }

  /** Forgets the imports of a round that has led some of them elsewhere than the next will. */
  void forget(String importer) {
    edges.remove(importer);
  }
}
