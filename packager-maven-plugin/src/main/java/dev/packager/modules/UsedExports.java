package dev.packager.modules;

import static java.util.Objects.requireNonNull;

import dev.packager.js.Members;
import dev.packager.load.library.Barrel;
import dev.packager.load.library.LibraryFile;
import dev.packager.load.library.Request;
import dev.packager.load.library.Root;
import dev.packager.model.CompiledModule;
import dev.packager.model.CompiledModule.Link;
import dev.packager.model.CompiledModule.Use;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;

/** What modules read of each library's script that could do without its other exports. */
final class UsedExports {
  private final Map<String, Optional<Set<String>>> known = new HashMap<>();

  /** A script is left out if some module may read any of it. Takes the scripts by their keys. */
  Map<LibraryFile, Set<String>> of(
      SortedMap<String, Root> roots, Collection<CompiledModule> modules) {
    Map<String, Set<String>> byKey = new TreeMap<>();
    roots.forEach(
        (key, root) -> {
          if (root.request(Request.Kind.REQUIRE) == null && Barrel.mayCut(root.file().library())) {
            byKey.put(key, new TreeSet<>());
          }
        });
    for (CompiledModule module : modules) {
      for (Link link : module.links().values()) {
        Set<String> names = link.isDependency() ? null : byKey.get(link.target());
        if (names != null) {
          readThrough(module, link)
              .ifPresentOrElse(names::addAll, () -> byKey.remove(link.target()));
        }
      }
    }
    Map<LibraryFile, Set<String>> used = new LinkedHashMap<>();
    byKey.forEach((key, names) -> used.put(requireNonNull(roots.get(key)).file(), names));
    return used;
  }

  private Optional<Set<String>> readThrough(CompiledModule module, Link link) {
    if (link.use() != Use.IMPORT || link.isLazy()) {
      return Optional.empty();
    }
    return known.computeIfAbsent(
        module.key() + "\n" + link.target(),
        same -> Optional.ofNullable(Members.readIn(module.content(), "/" + link.target())));
  }
}
