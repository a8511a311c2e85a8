package dev.packager.npm.disk;

import static java.util.Objects.requireNonNull;

import dev.packager.model.Content;
import dev.packager.model.Diagnostic;
import dev.packager.model.Log;
import dev.packager.model.PackagerException;
import dev.packager.model.Units;
import dev.packager.npm.LibraryEditor;
import dev.packager.npm.NpmProject;
import dev.packager.npm.PackageJson;
import dev.packager.npm.PackageManager;
import dev.packager.npm.Workspaces;
import dev.packager.npm.lock.Lock;
import dev.packager.npm.lock.LockReader;
import dev.packager.npm.registry.Integrity;
import dev.packager.npm.registry.NpmAccess;
import dev.packager.npm.registry.Registry;
import dev.packager.npm.registry.Tarballs;
import dev.packager.store.FileNames;
import dev.packager.store.Fingerprint;
import dev.packager.store.Sha256;
import dev.packager.store.Store;
import dev.packager.store.TrackedInputs;
import dev.packager.tool.http.Downloads;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.LongConsumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A project's lock, read or written when it is first needed, and the folders of its libraries. */
public final class LockedLibraries {
  private final NpmProject project;
  private final NpmAccess access;
  private final LibraryStore store;
  private final String readerVersion;
  private final TrackedInputs readings;
  private @Nullable SortedSet<String> patches;
  private @Nullable String contents;
  private @Nullable Lock lock;
  private @Nullable PackagerException unreadable;
  private @Nullable Registry registry;

  public LockedLibraries(
      NpmProject project,
      NpmAccess access,
      LibraryStore store,
      String readerVersion,
      TrackedInputs readings) {
    this.project = project;
    this.access = access;
    this.store = store;
    this.readerVersion = readerVersion;
    this.readings = readings;
  }

  synchronized Registry registry() {
    if (registry == null) {
      registry = new Registry(project, access);
    }
    return registry;
  }

  /**
   * The lock; an empty one if there is none or it cannot be read, which matters only to {@link
   * #supply}.
   */
  public Lock lock() {
    if (lock == null) {
      try {
        lock = project.hasManifest() && project.hasLock() ? remembered() : Lock.NONE;
      } catch (PackagerException e) {
        unreadable = e;
        lock = Lock.NONE;
      }
    }
    return lock;
  }

  /** The parsers take longer to load than a small build takes to run, so their result is kept. */
  private Lock remembered() {
    Store locks = new Store(store.root().resolve("locks"), readerVersion);
    Lock known = locks.getShared(contents(), none -> true);
    if (known != null) {
      return known;
    }
    Lock read = new LockReader(project).read();
    // Yarn 1 leaves a workspace's own projects out of the lock, so they are read every time.
    if (project.manager() != PackageManager.YARN
        || read.entries().values().stream()
            .noneMatch(entry -> entry.source() == Lock.Source.FOLDER)) {
      locks.putShared(contents(), Map.of(), read);
    }
    return read;
  }

  /** Differs if the lock or a {@code package.json} does, and is the same in every checkout. */
  public String contents() {
    if (contents == null) {
      contents = readContents();
    }
    return contents;
  }

  /** The names of patch-package's files. */
  private SortedSet<String> patches() {
    if (patches == null) {
      patches = new TreeSet<>(FileNames.in(project.root().resolve("patches")));
    }
    return patches;
  }

  private String readContents() {

    List<String> parts = new ArrayList<>(List.of(project.location()));
    parts.addAll(patches());
    if (!project.root().equals(project.base())) {
      Workspaces.members(project.root(), project.base())
          .values()
          .forEach(member -> parts.add(Fingerprint.of(member.text())));
    }
    for (Path file : project.hasManifest() ? project.files() : List.<Path>of()) {
      try {
        parts.add(
            Files.isRegularFile(file) ? file.getFileName() + Fingerprint.ofContent(file) : "");
      } catch (IOException e) {
        throw PackagerException.cannot("read " + project.shown(file), e);
      }
    }
    return parts.toString();
  }

  /**
   * Sees to it that the lock has a library which {@code package.json} lists and nothing else gives.
   */
  public void supply(String name, Log log) {
    PackageJson manifest = project.manifest();
    if (!manifest.specs().containsKey(name)) {
      return;
    }
    checked(log);
  }

  /**
   * The lock, written now if there is none. It fails unless it agrees with {@code package.json}.
   */
  public Lock checked(Log log) {
    if (!project.hasLock() && !project.manifest().specs().isEmpty()) {
      LibraryEditor.writeFirstLock(project, access, log);
      lock = null;
      contents = null;
    }
    Lock current = lock();
    if (unreadable != null) {
      throw unreadable;
    }
    PackagerException.throwIfErrors(current.disagreements());
    return current;
  }

  /** Why the library must not be taken from the lock; empty if it may. */
  public List<Diagnostic> objections(Lock.Entry entry) {
    if (!lock().disagreements().isEmpty()) {
      return lock().disagreements();
    }
    // patch-package also applies what was made for another version, or for a nested copy.
    String patch =
        patches().stream()
            .filter(
                name ->
                    name.matches(
                        "(.*\\+\\+)?"
                            + Pattern.quote(entry.name().replace('/', '+'))
                            + "\\+\\d.*\\.patch"))
            .findFirst()
            .orElse(null);
    String cause =
        switch (entry.source()) {
          case GIT ->
              "comes from git, and building it may need its own scripts, which Packager never runs";
          case PATCHED -> "is patched, and Packager applies no patches";
          default ->
              patch == null
                  ? ""
                  : "has a patch in "
                      + project.shown(project.root().resolve("patches").resolve(patch))
                      + ", and Packager applies no patches";
        };
    if (cause.isEmpty()) {
      return List.of();
    }
    return List.of(
        Diagnostic.error(
                entry.name() + " " + cause,
                // Bun leaves no sign that it has installed over Packager's folder.
                (project.manager() == PackageManager.BUN ? "Delete node_modules, and run " : "Run ")
                    + project.manager().install
                    + " before Maven, so that node_modules has it. Or depend on a version from a registry, or on a tarball (file:name.tgz).")
            .unsupported()
            .in(project.shown(project.lockFile())));
  }

  /**
   * Where the library is unpacked. With no hash, its name and version count only at one registry.
   */
  public Path folder(Lock.Entry entry) {
    String content = entry.integrity();
    if (Integrity.parse(content) == null) {
      content =
          switch (entry.source()) {
            case TARBALL -> tarballContent(tarball(entry));
            case DOWNLOAD ->
                registry().of(entry.name()) + " " + entry.version() + " " + entry.place();
            default -> "never fetched " + entry.place();
          };
    }
    return store.folder(entry.name(), content);
  }

  /**
   * The hash of each that is downloaded. Yarn 2 and later lock none, so the registry is asked once.
   */
  public Map<String, String> hashes(Collection<Lock.Entry> entries, Log log) {
    Store known = new Store(store.root().resolve("hashes"), "hashes 1");
    Map<String, String> hashes = new HashMap<>();
    Map<String, Lock.Entry> missing = new TreeMap<>();
    for (Lock.Entry entry : entries) {
      String hash =
          entry.integrity().isEmpty() && entry.unpatched().source() == Lock.Source.DOWNLOAD
              ? known.get(hashKey(entry), "", none -> true)
              : entry.integrity();
      if (hash == null) {
        missing.put(entry.id(), entry);
      } else {
        hashes.put(entry.id(), hash);
      }
    }
    Downloads<String, String> answers =
        Downloads.run(
            missing.keySet(),
            log,
            (id, progress) -> {
              Lock.Entry entry = requireNonNull(missing.get(id));
              try {
                String hash = registry().integrity(entry.name(), entry.version());
                known.put(hashKey(entry), "", Map.of(), hash);
                return hash;
              } catch (Registry.NotFound ofAnotherPlatform) {
                return "";
              }
            });
    missing.keySet().forEach(id -> hashes.put(id, answers.get(id)));
    return hashes;
  }

  private String hashKey(Lock.Entry entry) {
    return Sha256.of(registry().of(entry.name()) + entry.id());
  }

  private Path tarball(Lock.Entry entry) {
    return project.root().resolve(entry.place()).normalize();
  }

  private String tarballContent(Path file) {
    readings.content(file);
    try {
      return Sha256.of(Content.of(file));
    } catch (IOException e) {
      return "missing";
    }
  }

  /**
   * Puts in the store each of these that has an archive, or fails with the reasons for all that
   * cannot be had.
   */
  public void fetch(Collection<Lock.Entry> entries, Log log) {
    Map<Archive, Lock.Entry> missing = new LinkedHashMap<>();
    for (Lock.Entry each : entries) {
      Lock.Entry entry = each.unpatched();
      Path folder =
          entry.source() == Lock.Source.DOWNLOAD || entry.source() == Lock.Source.TARBALL
              ? folder(entry)
              : null;
      if (folder != null && !Files.isDirectory(folder)) {
        missing.put(new Archive((entry.name() + " " + entry.version()).strip(), folder), entry);
      }
    }
    if (missing.isEmpty()) {
      return;
    }
    log.info(
        "Fetching "
            + Units.some(missing.keySet().stream().map(Archive::name).sorted().toList(), 4));
    Downloads<Archive, Boolean> downloads =
        Downloads.run(
            missing.keySet(),
            log,
            (archive, progress) -> {
              unpack(requireNonNull(missing.get(archive)), archive.folder(), progress);
              return true;
            });
    List<Diagnostic> problems = new ArrayList<>();
    for (Archive archive : missing.keySet()) {
      try {
        downloads.get(archive);
      } catch (PackagerException e) {
        problems.addAll(cannotGet(archive.name(), e));
      }
    }
    store.removeAbandoned();
    PackagerException.throwIfErrors(problems);
  }

  private record Archive(String name, Path folder) {
    @Override
    public String toString() {
      return name;
    }
  }

  public static List<Diagnostic> cannotGet(String library, PackagerException failure) {
    return failure.diagnostics().stream()
        .map(
            cause ->
                Diagnostic.error("cannot get " + library + ": " + cause.message(), cause.remedy())
                    .unsupportedIf(cause.isUnsupported())
                    .in(cause.file()))
        .toList();
  }

  /** Downloads, checks and unpacks a library. Any thread may call. */
  private void unpack(Lock.Entry entry, Path folder, LongConsumer progress) {
    if (entry.source() == Lock.Source.DOWNLOAD) {
      new Tarballs(registry(), store)
          .fetch(entry, project.shown(project.lockFile()), folder, progress);
      return;
    }
    Path file = tarball(entry);
    if (!Files.isRegularFile(file)) {
      throw new PackagerException(
          project.shown(file) + " does not exist",
          "Put the tarball there, or correct package.json.");
    }
    Integrity integrity = Integrity.parse(entry.integrity());
    store.put(
        folder,
        (into, unused) -> {
          if (integrity != null) {
            integrity.check(file, project.shown(project.lockFile()));
          }
          new ArchiveExtractor(into, access.http().get().limits()).tarball(file);
        });
  }
}
