package dev.packager.npm.lock;

import dev.packager.model.Json;
import dev.packager.npm.PackageJson;
import java.util.Collection;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The libraries of a lock that a package's source needs, in one form for every kind of lock. It
 * holds names, versions and hashes, and no URL, since that could name a private host or hold a
 * login.
 */
public final class LockExcerpt {
  private final Lock lock;
  private final Map<String, Object> libraries = new TreeMap<>();

  private LockExcerpt(Lock lock) {
    this.lock = lock;
  }

  /**
   * Takes the names of the libraries that the build reached or its tests import. Null if the lock
   * has none.
   */
  public static @Nullable Map<String, Object> of(
      Lock lock, PackageJson manifest, Collection<String> names) {
    LockExcerpt excerpt = new LockExcerpt(lock);
    Map<String, String> roots = new TreeMap<>();
    for (String name : names) {
      roots.put(name, lock.direct().getOrDefault(name, lock.hoisted().getOrDefault(name, "")));
    }
    Map<String, String> dependencies = excerpt.add(roots);
    Map<String, String> development = new TreeMap<>(dependencies);
    development.keySet().removeIf(name -> !manifest.isDevelopmentOnly(name));
    dependencies.keySet().removeAll(development.keySet());
    return excerpt.libraries.isEmpty()
        ? null
        : Json.object(
            "dependencies",
            dependencies,
            "devDependencies",
            development.isEmpty() ? null : development,
            "libraries",
            excerpt.libraries);
  }

  /** Adds the entries with these ids and all that they need, and gives each name's library. */
  private Map<String, String> add(Map<String, String> ids) {
    Map<String, String> added = new TreeMap<>();
    ids.forEach(
        (name, id) -> {
          Lock.Entry entry = lock.entry(id);
          if (entry != null && entry.source() == Lock.Source.DOWNLOAD && !entry.isNative()) {
            added.put(name, entry.id());
            if (libraries.putIfAbsent(entry.id(), Map.of()) == null) {
              Map<String, String> needs = add(entry.dependencies());
              libraries.put(
                  entry.id(),
                  Json.object(
                      "integrity",
                      entry.integrity().isEmpty() ? null : entry.integrity(),
                      "dependencies",
                      needs.isEmpty() ? null : needs));
            }
          }
        });
    return added;
  }
}
