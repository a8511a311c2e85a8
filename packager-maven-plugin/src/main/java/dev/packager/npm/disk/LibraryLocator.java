package dev.packager.npm.disk;

import static java.util.Objects.requireNonNull;

import dev.packager.model.Json;
import dev.packager.npm.Library;
import dev.packager.npm.LibrarySettings;
import dev.packager.npm.NpmProject;
import dev.packager.npm.PackageJson;
import dev.packager.npm.VersionSpec;
import dev.packager.npm.lock.Lock;
import dev.packager.store.TrackedInputs;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Decides which copy a name means: a Maven dependency, else one in node_modules, else the lock's.
 */
public final class LibraryLocator {
  private final LibrarySettings settings;
  private final NpmProject project;
  private final NodeModules nodeModules;
  private final LockedLibraries locked;
  private final LibraryStore store;
  private final TrackedInputs readings;
  private final Map<Path, Map<String, Object>> manifests = new HashMap<>();
  private @Nullable Map<String, WebJar> jars;

  public LibraryLocator(
      LibrarySettings settings,
      NpmProject project,
      NodeModules nodeModules,
      LockedLibraries locked,
      LibraryStore store,
      TrackedInputs readings) {
    this.settings = settings;
    this.project = project;
    this.nodeModules = nodeModules;
    this.locked = locked;
    this.store = store;
    this.readings = readings;
  }

  public @Nullable WebJar jar(String name) {
    if (jars == null) {
      jars = WebJar.index(settings.artifacts());
    }
    return jars.get(name);
  }

  /** The copy that a name means in another, or in the project if that is null. */
  public @Nullable LibraryLocation find(String name, @Nullable LibraryLocation from) {
    if (!VersionSpec.isName(name)) {
      return null;
    }
    if (from != null
        && from.name().equals(name)
        && !from.needs().contains(name)
        && !Files.exists(from.folder().resolve("node_modules").resolve(name))) {
      return from;
    }
    WebJar jar = jar(name);
    if (jar != null) {
      // What a jar needs is the project's to give, whoever asked for the jar.
      return new LibraryLocation(
          LibraryLocation.Kind.JAR,
          name,
          jar.version(),
          store.folder(name, jar.content()),
          Library.needs(jar.manifest()),
          null,
          null);
    }
    for (LibraryLocation holder = from;
        holder != null && holder.kind() != LibraryLocation.Kind.LOCAL;
        holder = holder.kind() == LibraryLocation.Kind.BUNDLED ? holder.from() : null) {
      Path bundled = holder.folder().resolve("node_modules").resolve(name);
      if (Files.exists(bundled.resolve(PackageJson.NAME))) {
        return onDisk(LibraryLocation.Kind.BUNDLED, name, bundled, null, holder);
      }
    }
    Lock.Entry entry = entry(name, from);
    Path installed = null;
    if (from != null && from.kind() == LibraryLocation.Kind.LOCAL) {
      installed = nodeModules.find(name, from.folder());
    } else if (from == null || entry == null || entry.equals(entry(name, null))) {
      installed = nodeModules.find(name, null);
    }
    if (installed != null
        && !(nodeModules.isLaidOut() && entry != null && !locked.objections(entry).isEmpty())) {
      return onDisk(LibraryLocation.Kind.LOCAL, name, installed, entry, from);
    }
    return entry == null ? null : fromLock(name, entry, from);
  }

  /** Yarn does not lock a peer: it is whatever the nearest library on the way here has. */
  private Lock.@Nullable Entry entry(String name, @Nullable LibraryLocation from) {
    Lock lock = locked.lock();
    for (LibraryLocation on = from; on != null; on = on.from()) {
      Lock.Entry entry = on.locked();
      if (entry != null && !entry.dependencies().getOrDefault(name, "").isEmpty()) {
        return lock.entry(entry.dependencies().get(name));
      }
    }
    Lock.Entry direct = lock.entry(lock.direct().get(name));
    return direct != null || from == null ? direct : lock.entry(lock.hoisted().get(name));
  }

  private @Nullable LibraryLocation fromLock(
      String name, Lock.Entry entry, @Nullable LibraryLocation from) {
    if (entry.source() != Lock.Source.FOLDER) {
      return new LibraryLocation(
          LibraryLocation.Kind.LOCKED,
          entry.name(),
          entry.version(),
          locked.folder(entry),
          entry.dependencies().keySet(),
          entry,
          from);
    }
    Path folder = readings.place(project.root().resolve(entry.place()));
    return folder == null ? null : onDisk(LibraryLocation.Kind.LOCAL, name, folder, entry, from);
  }

  private LibraryLocation onDisk(
      LibraryLocation.Kind kind,
      String name,
      Path folder,
      Lock.@Nullable Entry entry,
      @Nullable LibraryLocation from) {
    Map<String, Object> manifest = manifests.get(folder);
    if (manifest == null) {
      Library.Identity unknown =
          new Library.Identity(name, "", "node_modules/" + name, List.of(), false);
      manifest =
          new Library(unknown, folder, folder, kind == LibraryLocation.Kind.LOCAL ? readings : null)
              .manifest();
      manifests.put(folder, manifest);
    }
    String own = Json.asString(manifest.get("name"), name);
    return new LibraryLocation(
        kind,
        VersionSpec.isName(own) ? own : name,
        Json.asString(manifest.get("version"), ""),
        folder,
        Library.needs(manifest),
        entry,
        from);
  }

  /** The version that has a library's plain name in the package: the one that the project sees. */
  public String usualVersion(String name) {
    LibraryLocation direct = find(name, null);
    Lock.Entry hoisted = locked.lock().entry(locked.lock().hoisted().get(name));
    return direct != null ? direct.version() : hoisted != null ? hoisted.version() : "";
  }

  /**
   * Whether two copies of one version lead to the same versions of all others, and so are one
   * library.
   */
  public boolean isSame(LibraryLocation one, LibraryLocation other) {
    boolean isOnePlace =
        one.folder().equals(other.folder())
            && (one.kind() != LibraryLocation.Kind.LOCKED || locking(one).equals(locking(other)));
    return isOnePlace || closure(one).equals(closure(other));
  }

  /** A copy's entry in the lock, and those of the peers that it is given. */
  private List<Lock.Entry> locking(LibraryLocation copy) {
    Lock.Entry own = requireNonNull(copy.locked());
    List<Lock.Entry> entries = new ArrayList<>(List.of(own));
    own.dependencies()
        .forEach(
            (name, id) -> {
              Lock.Entry peer = id.isEmpty() ? entry(name, copy) : null;
              if (peer != null) {
                entries.add(peer);
              }
            });
    return entries;
  }

  /** The name and version of all that a copy can reach. */
  private Set<String> closure(LibraryLocation start) {
    Set<String> ids = new HashSet<>();
    Set<Object> seen = new HashSet<>();
    Deque<LibraryLocation> waiting = new ArrayDeque<>(List.of(start));
    while (!waiting.isEmpty()) {
      LibraryLocation copy = waiting.removeFirst();
      ids.add(copy.id());
      if (seen.add(Arrays.asList(copy.folder(), copy.locked()))) {
        for (String name : copy.needs()) {
          LibraryLocation next = find(name, copy);
          if (next != null) {
            waiting.add(next);
          }
        }
      }
    }
    return ids;
  }
}
