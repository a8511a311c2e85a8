package dev.packager.load.library;

import static java.util.Objects.requireNonNull;

import dev.packager.model.Json;
import dev.packager.npm.Libraries;
import dev.packager.npm.Library;
import dev.packager.npm.MissingLibrary;
import dev.packager.store.FileNames;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Tells esbuild which folder each name means in each library, as a Plug'n'Play manifest
 * (yarnpkg.com/advanced/pnp-spec). So libraries stay where they are, with no link or copy, and
 * esbuild does the rest of resolving by itself.
 */
final class LibraryMap {
  private static final String ABSENT = "absent";

  private final Libraries libraries;
  private final LibraryBundler.Options options;
  private final Map<String, Library> project = new TreeMap<>();
  private Map<String, Library> top = Map.of();
  private final Map<Library, Map<String, Library>> edges = new LinkedHashMap<>();
  private final Map<Path, Library> byFolder = new HashMap<>();
  private final Map<Library, String> names = new HashMap<>();

  LibraryMap(Libraries libraries, LibraryBundler.Options options) {
    this.libraries = libraries;
    this.options = options;
  }

  Set<Library> all() {
    return edges.keySet();
  }

  /** How many libraries it has. */
  int size() {
    return edges.size();
  }

  /** The library that a bare specifier starts with, or null. It need not be on disk. */
  @Nullable Library find(@Nullable Library from, String specifier) {
    return visible(
        MissingLibrary.find(libraries, specifier, seenFrom(from, Library.nameIn(specifier))));
  }

  private @Nullable Library seenFrom(@Nullable Library from, String name) {
    return options.dedupe().contains(name) && libraries.find(name, null) != null ? null : from;
  }

  private @Nullable Library visible(@Nullable Library library) {
    return library == null || (library.testOnly() && !options.withTestLibraries()) ? null : library;
  }

  /** Whether esbuild has been told where the specifier's library is. */
  boolean has(@Nullable Library from, String specifier) {
    return (from == null ? project : edges.getOrDefault(from, Map.of()))
        .containsKey(Library.nameIn(specifier));
  }

  /**
   * The library that the last manifest gave the project, and any that does not declare it, for this
   * specifier.
   */
  @Nullable Library offered(String specifier) {
    return top.get(Library.nameIn(specifier));
  }

  /** Tells esbuild of a library on disk, under the name that a specifier starts with. */
  void link(@Nullable Library from, String specifier, Library library) {
    add(library);
    if (from != null) {
      add(from);
    }
    (from == null ? project : requireNonNull(edges.get(from)))
        .put(Library.nameIn(specifier), library);
  }

  /** Adds a library on disk, and as much of what it says it needs as is on disk too. */
  void add(Library start) {
    Deque<Library> waiting = new ArrayDeque<>(List.of(start));
    while (!waiting.isEmpty()) {
      Library library = waiting.removeFirst();
      if (!edges.containsKey(library)) {
        Map<String, Library> own = new TreeMap<>();
        edges.put(library, own);
        byFolder.put(library.seenAt(), library);
        names.put(
            library,
            library.label() + (names.containsValue(library.label()) ? "+" + names.size() : ""));
        SortedSet<String> needs = Library.needs(library.manifest());
        needs.add(library.name());
        for (String name : needs) {
          Library needed = visible(libraries.find(name, seenFrom(library, name)));

          if (needed != null && libraries.isReady(needed)) {

            own.put(name, needed);
            waiting.add(needed);
          }
        }
      }
    }
  }

  /** The library's label, with a number if it is a second instance of one version. */
  String name(Library library) {
    return requireNonNull(names.get(library));
  }

  /** The library and the path in it, or null for a file outside every library. */
  @Nullable LibraryFile locate(Path file) {
    for (Path folder = file.getParent(); folder != null; folder = folder.getParent()) {
      Library library = byFolder.get(folder);
      if (library != null) {
        return new LibraryFile(library, FileNames.relative(folder, file));
      }
    }
    return null;
  }

  /** Writes the manifest into the folder in which esbuild is to work. */
  void write(Path work) throws IOException {
    top = new TreeMap<>(project);
    // Much code imports what it does not declare, and npm has hoisted. Offering that spares a
    // round.
    for (Library library : edges.keySet()) {
      if (edges.keySet().stream()
              .allMatch(other -> other.equals(library) || !other.name().equals(library.name()))
          && library.equals(libraries.find(library.name(), null))) {
        top.putIfAbsent(library.name(), library);
      }
    }
    List<Object> registry = new ArrayList<>();
    registry.add(
        List.of(ABSENT, List.of(List.of("1", entry("./" + ABSENT + "/", Map.of(), Set.of())))));
    registry.add(Arrays.asList(null, List.of(Arrays.asList(null, entry("./", top, Set.of())))));
    edges.forEach(
        (library, own) ->
            registry.add(
                List.of(
                    name(library),
                    List.of(
                        List.of(
                            "1",
                            entry(
                                FileNames.relative(work, library.seenAt()) + "/",
                                own,
                                Library.needs(library.manifest())))))));
    Files.writeString(
        work.resolve(".pnp.data.json"),
        Json.text(Json.object("enableTopLevelFallback", true, "packageRegistryData", registry)));
    // Shields the project's imports from a package.json in any folder above.
    Files.writeString(work.resolve("package.json"), "{\"browser\": {}}");
  }

  /** What is declared and not yet on disk must not fall back to the project's copy. */
  private Map<String, Object> entry(
      String location, Map<String, Library> own, Set<String> declared) {
    List<Object> dependencies = new ArrayList<>();
    declared.stream()
        .filter(name -> !own.containsKey(name))
        .forEach(name -> dependencies.add(List.of(name, List.of(ABSENT, "1"))));
    own.forEach((name, library) -> dependencies.add(List.of(name, List.of(name(library), "1"))));
    return Json.object("packageLocation", location, "packageDependencies", dependencies);
  }
}
