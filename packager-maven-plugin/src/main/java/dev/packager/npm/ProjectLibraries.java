package dev.packager.npm;

import static java.util.Objects.requireNonNull;

import dev.packager.model.Diagnostic;
import dev.packager.model.LibraryArtifact;
import dev.packager.model.Log;
import dev.packager.model.PackagerException;
import dev.packager.npm.disk.FolderRecord;
import dev.packager.npm.disk.LibraryLocation;
import dev.packager.npm.disk.LibraryLocator;
import dev.packager.npm.disk.LibraryStore;
import dev.packager.npm.disk.LockedLibraries;
import dev.packager.npm.disk.NodeModules;
import dev.packager.npm.disk.WebJar;
import dev.packager.npm.lock.Lock;
import dev.packager.npm.lock.LockExcerpt;
import dev.packager.npm.registry.NpmAccess;
import dev.packager.store.Fingerprint;
import dev.packager.store.TrackedInputs;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The libraries of one build. It reads nothing until it is asked for one. */
public final class ProjectLibraries implements Libraries {
  private final LibrarySettings settings;
  private final NpmAccess access;
  private final Log log;
  private final NpmProject project;
  private final TrackedInputs readings = new TrackedInputs();
  private final NodeModules nodeModules;
  private final LibraryStore store;
  private final LockedLibraries locked;
  private final LibraryLocator locator;
  private final Map<Library, LibraryLocation> copies = new LinkedHashMap<>();
  private final Map<String, List<Library>> instances = new HashMap<>();
  private final Map<List<Object>, Library> found = new HashMap<>();
  private @Nullable PackageJson manifest;

  /**
   * Where libraries are unpacked.
   *
   * @param own the project's folder, for when the shared one is on another drive than its {@code
   *     node_modules}
   * @param version differs for another build of the plugin
   */
  public record Caches(Path shared, Path own, String version) {}

  public ProjectLibraries(LibrarySettings settings, NpmAccess access, Caches caches, Log log) {
    this.settings = settings;
    this.access = access;
    this.log = log;
    project = NpmProject.at(settings.base());
    nodeModules = new NodeModules(project, settings.nodeModules(), readings);
    // esbuild is told of every library by a relative path.
    boolean isApart =
        !Objects.equals(caches.shared().toAbsolutePath().getRoot(), settings.base().getRoot())
            && hasLocalFolders();
    store = new LibraryStore((isApart ? caches.own() : caches.shared()).resolve("libraries"));
    locked = new LockedLibraries(project, access, store, caches.version(), readings);
    locator = new LibraryLocator(settings, project, nodeModules, locked, store, readings);
  }

  private boolean hasLocalFolders() {
    return !nodeModules.existing().isEmpty()
        || !project.root().equals(project.base())
        || (usesManifest()
            && manifest()
                .text()
                .matches("(?s).*\"(workspaces\"|(file|link|portal|workspace):|\\.\\.?/).*"));
  }

  private boolean usesManifest() {
    return project.hasManifest() && (!settings.needsLock() || project.hasLock());
  }

  private PackageJson manifest() {
    if (manifest == null) {
      manifest = project.manifest();
    }
    return manifest;
  }

  @Override
  public synchronized @Nullable Library find(String name, @Nullable Library from) {
    List<Object> question = Arrays.asList(name, from);
    if (!found.containsKey(question)) {
      LibraryLocation copy = locator.find(name, copies.get(from));
      if (copy == null && from == null && usesManifest()) {
        locked.supply(name, log);
        copy = locator.find(name, null);
      }
      List<String> route = new ArrayList<>(from == null ? List.of() : from.route());
      route.add(name);
      found.put(question, copy == null ? null : instance(copy, route));
    }
    return found.get(question);
  }

  @Override
  public synchronized boolean lists(String name) {
    return locator.jar(name) != null || (usesManifest() && manifest().specs().containsKey(name));
  }

  @Override
  public synchronized SortedSet<String> listed() {
    SortedSet<String> names = new TreeSet<>(WebJar.index(settings.artifacts()).keySet());
    names.addAll(usesManifest() ? manifest().specs().keySet() : Set.of());
    return names;
  }

  /** Whether package.json lists any library. A fault in it is left for whoever needs one. */
  public synchronized boolean usesNpm() {
    try {
      return usesManifest() && !manifest().specs().isEmpty();
    } catch (PackagerException e) {
      return false;
    }
  }

  @Override
  public synchronized SortedSet<String> typeLibraries() {
    SortedSet<String> names = new TreeSet<>(locked.lock().direct().keySet());
    names.addAll(WebJar.index(settings.artifacts()).keySet());
    for (Path folder : nodeModules.existing()) {
      readings.names(folder.resolve("@types"), "").forEach(name -> names.add("@types/" + name));
    }
    names.removeIf(name -> !name.startsWith("@types/"));
    return names;
  }

  /** Writes the first lock now, if one will be needed, so that two threads need not both do so. */
  public synchronized void prepareLock() {
    if (usesManifest() && !project.hasLock()) {
      manifest().specs().keySet().forEach(name -> find(name, null));
    }
  }

  private Library instance(LibraryLocation copy, List<String> route) {
    List<Library> same = instances.computeIfAbsent(copy.id(), id -> new ArrayList<>());
    boolean sharesFolder = false;
    for (Library other : same) {
      if (locator.isSame(copyOf(other), copy)) {
        return other;
      }
      sharesFolder |= other.folder().equals(copy.folder());
    }
    String usual = locator.usualVersion(copy.name());
    String label =
        "node_modules/"
            + (usual.equals(copy.version())
                ? copy.name()
                : copy.id().replaceAll("[^\\w@./~+-]|\\.\\.", "_"));
    WebJar jar = copy.kind() == LibraryLocation.Kind.JAR ? locator.jar(copy.name()) : null;
    Library library =
        new Library(
            new Library.Identity(
                copy.name(),
                copy.version(),
                label,
                route,
                jar != null && jar.artifact().testOnly()),
            copy.folder(),
            sharesFolder ? virtual(copy.folder(), same.size()) : copy.folder(),
            copy.kind() == LibraryLocation.Kind.LOCAL ? readings : null);
    same.add(library);
    copies.put(library, copy);
    return library;
  }

  /** Another path to a folder in the store, by the Plug'n'Play specification's virtual folders. */
  private Path virtual(Path folder, int number) {
    return store
        .root()
        .resolve("__virtual__/" + number + "/0")
        .resolve(store.root().relativize(folder));
  }

  private LibraryLocation copyOf(Library library) {
    return requireNonNull(copies.get(library));
  }

  private List<Diagnostic> objections(LibraryLocation copy) {
    return copy.kind() == LibraryLocation.Kind.LOCKED
        ? locked.objections(requireNonNull(copy.locked()))
        : List.of();
  }

  @Override
  public synchronized boolean isReady(Library library) {
    return isOnDisk(library) && objections(copyOf(library)).isEmpty();
  }

  /** What is made from a library in the cache holds only for as long as that copy is there. */
  private boolean isOnDisk(Library library) {
    boolean isThere = Files.isDirectory(library.folder());
    if (isThere && !library.mayChange()) {
      readings.copy(library.folder());
    }
    return isThere;
  }

  @Override
  public synchronized void fetch(Collection<Library> libraries) {
    Set<Library> all = new LinkedHashSet<>(libraries);
    PackagerException.throwIfErrors(
        all.stream().flatMap(library -> objections(copyOf(library)).stream()).toList());
    List<Lock.Entry> missing = new ArrayList<>();
    for (Library library : all) {
      LibraryLocation copy = copyOf(library);
      if (Files.isDirectory(library.folder())) {
        continue;
      }
      if (copy.kind() == LibraryLocation.Kind.JAR) {
        try {
          requireNonNull(locator.jar(copy.name())).unpack(store, access);
        } catch (PackagerException e) {
          throw new PackagerException(LockedLibraries.cannotGet(library.toString(), e));
        }
      } else if (copy.kind() == LibraryLocation.Kind.LOCKED) {
        missing.add(requireNonNull(copy.locked()));
      }
    }
    locked.fetch(missing, log);
    all.forEach(this::isOnDisk);
  }

  /**
   * Fetches every library that the project lists and a browser could use, and all that they need.
   */
  public synchronized int fetchAll() {
    Set<Library> all = new LinkedHashSet<>();
    Deque<Library> waiting = new ArrayDeque<>();
    for (String name : usesManifest() ? manifest().specs().keySet() : Set.<String>of()) {
      Optional.ofNullable(find(name, null)).ifPresent(waiting::add);
    }
    while (!waiting.isEmpty()) {
      Library library = waiting.removeFirst();
      Lock.Entry entry = copyOf(library).locked();
      boolean isUseless =
          entry != null
              && (entry.isNative()
                  || entry.source() == Lock.Source.GIT
                  || entry.source() == Lock.Source.PATCHED);
      if (!isUseless && all.add(library)) {
        copyOf(library)
            .needs()
            .forEach(name -> Optional.ofNullable(find(name, library)).ifPresent(waiting::add));
      }
    }
    fetch(all);
    return all.size();
  }

  @Override
  public synchronized List<Diagnostic> warnings(Library library) {
    LibraryLocation copy = copyOf(library);
    Lock.Entry entry = copy.locked();
    if (copy.kind() != LibraryLocation.Kind.LOCAL || locked.lock().entries().isEmpty()) {
      return List.of();
    }
    List<Diagnostic> warnings = new ArrayList<>();
    locked.lock().disagreements().forEach(error -> warnings.add(error.asWarning()));
    boolean differs =
        entry == null
            ? copy.from() == null
            : entry.source() == Lock.Source.DOWNLOAD && !entry.id().equals(copy.id());
    if (differs) {
      warnings.add(
          Diagnostic.warning(
              "using "
                  + library
                  + " from node_modules, but "
                  + project.shown(project.lockFile())
                  + (entry == null ? " does not have it" : " has " + entry.version()),
              "A fresh checkout would build something else. Run "
                  + project.manager().install
                  + ", or delete node_modules."));
    }
    return warnings;
  }

  @Override
  public synchronized boolean isDevelopmentOnly(String name) {
    WebJar jar = locator.jar(name);
    return jar != null
        ? jar.artifact().testOnly()
        : usesManifest() && manifest().isDevelopmentOnly(name);
  }

  @Override
  public synchronized String howToAdd(String name) {
    if (usesManifest()) {
      return "add it with: " + project.manager().add + name;
    }
    return "add it with mvn packager:add -Dpackager.library="
        + name
        + ", or to the POM:\n  <dependency>\n    <groupId>org.webjars.npm</groupId>\n    <artifactId>"
        + name.replace("@", "").replace("/", "__")
        + "</artifactId>\n    <version>VERSION</version>\n  </dependency>";
  }

  /**
   * Differs if what decides the libraries does, short of the {@link #readings}. It parses nothing.
   */
  public synchronized String inputs() {
    List<String> jars = new ArrayList<>();
    for (LibraryArtifact artifact : settings.artifacts()) {
      jars.add(artifact + Fingerprint.ofFile(artifact.jar()));
    }
    return jars + locked.contents() + nodeModules.existing() + settings.needsLock();
  }

  /** The same in every checkout, unless some library lies in the checkout itself. */
  @Override
  public synchronized String identity() {
    boolean isLocal =
        !nodeModules.existing().isEmpty()
            || locked.lock().entries().values().stream()
                .anyMatch(
                    entry ->
                        !entry.place().isEmpty()
                            && (entry.source() == Lock.Source.FOLDER
                                || entry.source() == Lock.Source.TARBALL));
    boolean isUnhashed =
        locked.lock().entries().values().stream()
            .anyMatch(
                entry -> entry.source() == Lock.Source.DOWNLOAD && entry.integrity().isEmpty());
    return inputs() + (isLocal || isUnhashed ? settings.base() : "");
  }

  @Override
  public TrackedInputs readings() {
    return readings;
  }

  @Override
  public Path workFolder() {
    return store.root();
  }

  /** The folder of the workspace, or else of the project. */
  public Path root() {
    return project.root();
  }

  /** The files and folders whose change may change a library that has been found. */
  public synchronized Set<Path> watched() {
    Set<Path> paths = new HashSet<>(project.files());
    for (Path folder : nodeModules.folders()) {
      // Each tool rewrites its own after an install, which saves watching all of node_modules.
      for (String stamp : FolderRecord.STAMPS) {
        paths.add(folder.resolve(stamp));
      }
    }
    for (LibraryLocation copy : copies.values()) {
      if (copy.kind() == LibraryLocation.Kind.LOCAL
          && !copy.folder().toString().contains("node_modules")) {
        paths.add(copy.folder());
      }
    }
    return paths;
  }

  /** It fails if the lock cannot be read, or is not that of {@code package.json}. */
  public synchronized LibraryGraph graph() {
    return LibraryGraph.of(
        usesManifest() ? locked.checked(log) : Lock.NONE,
        manifest(),
        WebJar.index(settings.artifacts()),
        folder -> PackageJson.in(project.root().resolve(folder), project.base()));
  }

  /** The hash and the licence of each library of the graph, by its key. */
  public synchronized Map<String, LibraryFacts> facts(LibraryGraph graph) {
    return LibraryFacts.of(graph, new Installation(settings.base(), access), locked, log);
  }

  /**
   * The part of the lock that rebuilding these libraries needs, for {@code unpack}; null if none.
   */
  public synchronized @Nullable Map<String, Object> excerpt(Collection<String> names) {
    return names.isEmpty() || !usesManifest()
        ? null
        : LockExcerpt.of(
            locked.lock(),
            manifest(),
            names.stream().filter(name -> locator.jar(name) == null).toList());
  }
}
