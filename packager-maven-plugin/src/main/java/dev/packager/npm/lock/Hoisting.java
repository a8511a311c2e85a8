package dev.packager.npm.lock;

import dev.packager.model.PackagePaths;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Decides where in a tree of {@code node_modules} each library of a lock goes, so that Node.js's
 * lookup finds the locked version of every dependency. npm's lock names the places itself. The
 * others get the same kind of tree: one version of each name at the top, and the rest inside
 * whoever needs them.
 */
public final class Hoisting {
  private final Lock lock;
  private final Predicate<Lock.Entry> isWanted;
  private final SortedMap<String, Lock.Entry> places = new TreeMap<>();
  private final Map<String, String> ids = new HashMap<>();
  private final Set<String> folders = new HashSet<>();
  private final Deque<Map.Entry<String, Map<String, String>>> waiting = new ArrayDeque<>();

  private Hoisting(Lock lock, Predicate<Lock.Entry> isWanted) {
    this.lock = lock;
    this.isWanted = isWanted;
  }

  /**
   * The libraries by their paths from the lock's folder. One whose source is a folder is a link.
   *
   * @param lock as the workspace's root sees it
   * @param projects the id of each library that a project lists, by the project's folder; the
   *     root's is first
   */
  public static SortedMap<String, Lock.Entry> of(
      Lock lock, Map<String, Map<String, String>> projects, Predicate<Lock.Entry> isWanted) {
    Hoisting tree = new Hoisting(lock, isWanted);
    tree.folders.addAll(projects.keySet());
    projects.forEach((folder, needs) -> tree.waiting.add(Map.entry(folder, needs)));
    while (!tree.waiting.isEmpty()) {
      Map.Entry<String, Map<String, String>> next = tree.waiting.removeFirst();
      next.getValue().forEach((name, id) -> tree.meet(next.getKey(), next.getValue(), name, id));
    }
    return tree.places;
  }

  private void meet(String holder, Map<String, String> siblings, String name, String id) {
    Lock.Entry entry = lock.entry(id);
    if (entry == null || !isWanted.test(entry)) {
      return;
    }
    String owner = ownerFor(holder, name);
    if (owner != null
        && id.equals(ids.get(LockTree.child(owner, name)))
        && findsItsPeers(entry, owner, siblings)) {
      return;
    }
    boolean fitsOnTop =
        owner == null && id.equals(lock.hoisted().get(name)) && findsItsPeers(entry, "", siblings);
    String locked = NpmLock.location(id, name);
    String place = locked != null ? locked : LockTree.child(fitsOnTop ? "" : holder, name);
    if (place.startsWith("../") || ids.putIfAbsent(place, id) != null) {
      return;
    }
    // Versions that need each other in a circle would nest without end.
    String above = locked == null ? ancestor(holder, id) : null;
    places.put(
        place,
        above == null
            ? entry
            : Lock.Entry.of(entry.name(), entry.version(), "link:" + above, "", Map.of(), false));
    if (entry.source() != Lock.Source.FOLDER) {
      if (above == null) {
        waiting.add(Map.entry(place, entry.dependencies()));
      }
    } else if (!entry.place().startsWith("..")
        && PackagePaths.isPlain(entry.place())
        && folders.add(entry.place())) {
      waiting.add(Map.entry(entry.place(), entry.dependencies()));
    }
  }

  /**
   * Whether a copy in this holder would get the peers of whoever needs it, where the lock leaves
   * them open.
   */
  private boolean findsItsPeers(Lock.Entry entry, String holder, Map<String, String> siblings) {
    return entry.dependencies().entrySet().stream()
        .filter(
            peer ->
                peer.getValue().isEmpty() && !siblings.getOrDefault(peer.getKey(), "").isEmpty())
        .map(Map.Entry::getKey)
        .allMatch(
            peer -> {
              String owner = ownerFor(holder, peer);
              return Objects.equals(
                  siblings.get(peer),
                  owner == null ? lock.hoisted().get(peer) : ids.get(LockTree.child(owner, peer)));
            });
  }

  /** The nearest folder, from the holder up, whose {@code node_modules} has the name; or null. */
  private @Nullable String ownerFor(String holder, String name) {
    for (String at = holder; ; at = PackagePaths.folder(at)) {
      if (ids.containsKey(LockTree.child(at, name))) {
        return at;
      } else if (at.isEmpty()) {
        return null;
      }
    }
  }

  private @Nullable String ancestor(String holder, String id) {
    for (String at = holder; !at.isEmpty(); at = PackagePaths.folder(at)) {
      if (id.equals(ids.get(at))) {
        return at;
      }
    }
    return null;
  }
}
