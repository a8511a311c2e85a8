package dev.packager.npm.disk;

import static java.util.Objects.requireNonNull;

import dev.packager.model.Diagnostic;
import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import dev.packager.store.AtomicFiles;
import dev.packager.store.FileNames;
import dev.packager.store.Links;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Brings the files of {@code node_modules} in line with a plan. The record lists a place before
 * anything is written there, so the next run finishes what a killed one began.
 */
record FolderWriter(Path root) {
  /** Fills one place. */
  interface Filler {
    void fill(Path place) throws IOException;
  }

  /**
   * What is to be at a place.
   *
   * @param content differs if the files do
   */
  record Item(String content, Filler filler) {}

  /** A copy and not a link, so that an edit cannot reach the cache. */
  static Item copyOf(String content, Path folder) {
    return new Item(content, place -> copy(folder, place));
  }

  private static void copy(Path from, Path to) throws IOException {
    Files.createDirectories(to);
    try (DirectoryStream<Path> children = Files.newDirectoryStream(from)) {
      for (Path child : children) {
        if (Files.isDirectory(child, LinkOption.NOFOLLOW_LINKS)) {
          copy(child, to.resolve(child.getFileName()));
        } else {
          Files.copy(child, to.resolve(child.getFileName()), StandardCopyOption.REPLACE_EXISTING);
        }
      }
    }
  }

  static Item linkTo(String content, Path folder) {
    return new Item(
        content,
        place -> {
          Path parent = Files.createDirectories(requireNonNull(place.getParent()));
          Links.create(place, parent.relativize(folder));
        });
  }

  /**
   * The places that must be written: the new, the changed, the deleted, and those inside any of
   * these.
   */
  SortedSet<String> stale(FolderRecord old, Map<String, Item> plan) {
    SortedSet<String> stale = new TreeSet<>(old.places().keySet());
    stale.removeAll(plan.keySet());
    for (String place : new TreeSet<>(plan.keySet())) {
      boolean exists = Files.exists(FileNames.resolve(root, place), LinkOption.NOFOLLOW_LINKS);
      boolean isInOurs = isInside(place, old.places().keySet());
      if (exists && !isInOurs && !old.places().containsKey(place)) {
        throw new PackagerException(
            Diagnostic.error(
                    "the lock file puts a library here, but Packager did not create what is already there",
                    "Delete it, or have the tool that made it install the libraries.")
                .in(place));
      }
      if (!exists
          || isInside(place, stale)
          || !requireNonNull(plan.get(place)).content().equals(old.places().get(place))) {
        stale.add(place);
      }
    }
    return stale;
  }

  private static boolean isInside(String place, Set<String> others) {
    for (String up = PackagePaths.folder(place); !up.isEmpty(); up = PackagePaths.folder(up)) {
      if (others.contains(up)) {
        return true;
      }
    }
    return false;
  }

  void write(
      FolderRecord old,
      Map<String, Item> plan,
      SortedSet<String> stale,
      Map<String, String> inputs) {
    Map<String, String> places = new TreeMap<>(old.places());
    stale.forEach(place -> places.put(place, ""));
    new FolderRecord(Map.of(), places).write(root);
    // Outer places come first: a library's own files may include a node_modules.
    Map<Integer, List<String>> levels =
        stale.stream()
            .collect(
                Collectors.groupingBy(
                    place ->
                        place.endsWith(BinLinks.FOLDER)
                            ? Integer.MAX_VALUE
                            : place.split("node_modules/").length,
                    TreeMap::new,
                    Collectors.toList()));
    for (List<String> level : levels.values()) {
      // Each failure is awaited, so that nothing is still written when the lock is let go.
      PackagerException.throwIfErrors(
          level.parallelStream()
              .flatMap(place -> replace(place, plan.get(place)).stream())
              .toList()
              .stream()
              .limit(1)
              .toList());
    }
    places.keySet().retainAll(plan.keySet());
    plan.forEach((place, item) -> places.put(place, item.content()));
    new FolderRecord(inputs, places).write(root);
  }

  private List<Diagnostic> replace(String place, @Nullable Item item) {
    try {
      if (item == null && isBelowLink(place)) {
        return List.of();
      }
      Path file = FolderRecord.fileAt(root, place);
      AtomicFiles.deleteTree(file);
      if (item != null) {
        item.filler().fill(file);
      }
      return List.of();
    } catch (IOException e) {
      return PackagerException.cannot("write " + place, e).diagnostics();
    } catch (PackagerException e) {
      return e.diagnostics();
    }
  }

  /** The library around it has become a link, and took it along. */
  private boolean isBelowLink(String place) {
    String up = PackagePaths.folder(place);
    return ("/" + up).contains("/node_modules/")
        && (Links.isLink(FileNames.resolve(root, up)) || isBelowLink(up));
  }
}
