package dev.packager.npm.disk;

import dev.packager.model.Content;
import dev.packager.model.Diagnostic;
import dev.packager.model.LibraryArtifact;
import dev.packager.model.Log;
import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import dev.packager.npm.NpmProject;
import dev.packager.npm.PackageJson;
import dev.packager.npm.ProjectLibraries;
import dev.packager.npm.Workspaces;
import dev.packager.npm.lock.Hoisting;
import dev.packager.npm.lock.Lock;
import dev.packager.npm.lock.LockReader;
import dev.packager.npm.registry.NpmAccess;
import dev.packager.store.AtomicFiles;
import dev.packager.store.FileNames;
import dev.packager.store.Fingerprint;
import dev.packager.store.FolderLock;
import dev.packager.store.Links;
import dev.packager.store.OutputSet;
import dev.packager.store.TrackedInputs;
import dev.packager.tool.Platform;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The {@code node_modules} that Packager lays out from the lock, for editors. A build reads it like
 * any other, so that an edit there takes effect, but only while it is that of the present lock.
 */
public final class ManagedNodeModules {
  private static final String LOCK = "";
  private static final String TYPES = "types ";
  private static final String JAR = "jar ";

  private final NpmProject project;
  private final NpmAccess access;
  private final ProjectLibraries.Caches caches;
  private final Log log;
  private final LibraryStore store;
  private final LockedLibraries locked;

  /**
   * What a project has besides its lock.
   *
   * @param standIns declarations for libraries that it names and does not have, by paths such as
   *     {@code vite/client.d.ts}
   */
  public record Extras(List<LibraryArtifact> jars, Supplier<Map<String, String>> standIns) {}

  public ManagedNodeModules(Path app, NpmAccess access, ProjectLibraries.Caches caches, Log log) {
    project = NpmProject.at(app);
    this.access = access;
    this.caches = caches;
    this.log = log;
    store = new LibraryStore(caches.shared().resolve("libraries"));
    locked = new LockedLibraries(project, access, store, caches.version(), new TrackedInputs());
  }

  /** Whether another tool has made the folder, or has installed in it. */
  public boolean isForeign() {
    return foreignHolder().isPresent();
  }

  /** The project of the workspace whose folder is another tool's. */
  private Optional<Path> foreignHolder() {
    Path root = project.root();
    if (Files.exists(root.resolve(".pnp.cjs"))) {
      return Optional.of(root);
    }
    if (FolderRecord.in(root) != null) {
      return Optional.empty();
    }
    return FolderRecord.isFilled(root)
        ? Optional.of(root)
        : Workspaces.members(root, project.base()).keySet().stream()
            .map(root::resolve)
            .filter(member -> FolderRecord.in(member) == null && FolderRecord.isFilled(member))
            .findFirst();
  }

  /** Whether the folder is Packager's, and was made for another lock or is not whole. */
  public static boolean isStale(NpmProject project) {
    FolderRecord record = FolderRecord.of(project);
    return record != null && !lockKey(project).equals(record.inputs().get(LOCK));
  }

  /** The same for every project of a workspace, since they share the folder. */
  private static String lockKey(NpmProject project) {
    List<Path> files = new ArrayList<>(new NpmProject(project.root(), project.root()).files());
    Workspaces.members(project.root(), project.base())
        .values()
        .forEach(member -> files.add(member.file()));
    return Fingerprint.of(
        Platform.current(), anchor(project), files.stream().map(OutputSet::content).toList());
  }

  /** A junction does not move with its project. */
  private static String anchor(NpmProject project) {
    return Links.mayBeJunctions() ? project.root() + "/" : "";
  }

  private Map<String, String> inputs(FolderRecord old, @Nullable Extras extras) {
    Map<String, String> inputs = new TreeMap<>(old.inputs());
    inputs.put(LOCK, lockKey(project));
    if (extras != null) {
      inputs.put(
          project.location() + "/",
          Fingerprint.of(
              extras.jars().stream()
                  .map(jar -> jar.coordinates() + Fingerprint.ofFile(jar.jar()))
                  .toList(),
              extras.standIns().get()));
    }
    return inputs;
  }

  /**
   * Brings a folder that is Packager's up to date, and makes none.
   *
   * @param extras null to leave those as they are
   * @return a warning if that could not be done
   */
  public Optional<Diagnostic> keepCurrent(@Nullable Extras extras) {
    FolderRecord record = FolderRecord.in(project.root());
    if (record == null || inputs(record, extras).equals(record.inputs())) {
      return Optional.empty();
    }
    try {
      layOut(extras);
      return Optional.empty();
    } catch (PackagerException e) {
      Diagnostic cause = e.diagnostics().get(0);
      return Optional.of(
          Diagnostic.warning(
                  "node_modules cannot be brought up to date, so builds do not use it: "
                      + cause.message(),
                  cause.remedy())
              .in(cause.file()));
    }
  }

  /** Makes or mends the folder. */
  public void layOut(@Nullable Extras extras) {
    FolderLock.holding(
        FolderRecord.lockFor(project.root(), caches.shared()),
        () -> {
          Optional<Path> foreign = foreignHolder();
          if (foreign.isPresent()) {
            throw new PackagerException(
                Diagnostic.error(
                        "another tool manages this folder, so Packager leaves it alone",
                        "Run "
                            + project.manager().install
                            + " to update it. Or delete it"
                            + (Files.exists(project.root().resolve(".pnp.cjs"))
                                ? " and .pnp.cjs"
                                : "")
                            + ", and run this goal again.")
                    .in(project.shown(foreign.get().resolve("node_modules"))));
          }
          FolderRecord old =
              Objects.requireNonNullElse(
                  FolderRecord.of(project), new FolderRecord(Map.of(), Map.of()));
          Map<String, Lock.Entry> entries = entries();
          Map<String, String> inputs = inputs(old, extras);
          Map<String, FolderWriter.Item> plan = plan(entries, old, extras);
          FolderWriter writer = new FolderWriter(project.root());
          SortedSet<String> stale = writer.stale(old, plan);

          List<Lock.Entry> fresh =
              stale.stream().map(entries::get).filter(Objects::nonNull).toList();
          locked.fetch(fresh, log);
          warnOfPatches(fresh);
          if (!stale.isEmpty() || !inputs.equals(old.inputs())) {
            writer.write(old, plan, stale, inputs);
          }
          long count =
              plan.keySet().stream().filter(place -> !place.endsWith(BinLinks.FOLDER)).count();
          log.info(
              stale.isEmpty() && !old.inputs().isEmpty()
                  ? "node_modules is up to date"
                  : "Wrote node_modules, with " + count + (count == 1 ? " library" : " libraries"));
          return true;
        });
  }

  private SortedMap<String, Lock.Entry> entries() {
    Lock own = locked.checked(log);
    if (own.entries().isEmpty()) {
      return new TreeMap<>();
    }
    Function<Path, Lock> view =
        folder ->
            folder.equals(project.base())
                ? own
                : new LockReader(new NpmProject(folder, project.root())).read();
    Lock top = view.apply(project.root());
    Map<String, String> needs = top.listedIn(project.rootManifest());
    Map<String, Map<String, String>> projects = new TreeMap<>(Map.of("", needs));
    Workspaces.members(project.root(), project.base())
        .forEach(
            (folder, member) -> {
              projects.put(folder, view.apply(project.root().resolve(folder)).listedIn(member));
              top.direct()
                  .forEach(
                      (name, id) -> {
                        Lock.Entry entry = top.entry(id);
                        if (entry != null
                            && entry.source() == Lock.Source.FOLDER
                            && entry.place().equals(folder)) {
                          needs.putIfAbsent(name, id);
                        }
                      });
            });
    boolean isMusl = Platform.isMusl();
    return Hoisting.of(
        top, projects, entry -> entry.platforms().include(Platform.current(), isMusl));
  }

  private Map<String, FolderWriter.Item> plan(
      Map<String, Lock.Entry> entries, FolderRecord old, @Nullable Extras extras) {
    Map<String, FolderWriter.Item> plan = new TreeMap<>();
    entries.forEach(
        (place, entry) -> {
          ArchiveExtractor.safe(place);
          if (entry.source() == Lock.Source.FOLDER) {
            Path folder = project.root().resolve(entry.place()).normalize();
            plan.put(place, FolderWriter.linkTo("link " + anchor(project) + entry.place(), folder));
          } else if (entry.source() == Lock.Source.GIT) {
            plan.put(
                place, new FolderWriter.Item("git " + entry.place(), Files::createDirectories));
          } else {
            Path folder = locked.folder(entry.unpatched());
            plan.put(place, FolderWriter.copyOf(FileNames.relative(store.root(), folder), folder));
          }
        });
    addPrograms(plan);
    String own = (project.location().isEmpty() ? "" : project.location() + "/") + "node_modules/";
    old.places()
        .forEach(
            (place, content) -> {
              if ((content.startsWith(JAR) || content.startsWith(TYPES))
                  && (extras == null || !place.startsWith(own))
                  && Files.exists(FileNames.resolve(project.root(), place))) {
                plan.putIfAbsent(place, new FolderWriter.Item(content, unchanged -> {}));
              }
            });
    if (extras != null) {
      WebJar.index(extras.jars())
          .forEach(
              (name, jar) ->
                  plan.putIfAbsent(
                      own + name,
                      FolderWriter.copyOf(JAR + jar.content(), jar.unpack(store, access))));
      extras
          .standIns()
          .get()
          .forEach(
              (path, text) -> {
                String name = PackagePaths.folder(path);
                if (!plan.containsKey("node_modules/" + name)) {
                  plan.putIfAbsent(
                      own + name,
                      new FolderWriter.Item(
                          TYPES + Fingerprint.of(text),
                          place ->
                              AtomicFiles.write(
                                  place.resolve(PackagePaths.name(path)), Content.of(text))));
                }
              });
    }
    return plan;
  }

  /** For each project of the workspace. */
  private void addPrograms(Map<String, FolderWriter.Item> plan) {
    Map<String, Map<String, String>> byHolder = new TreeMap<>();
    plan.forEach(
        (place, item) -> {
          String[] parts = place.split("node_modules/");
          if (parts.length == 2) {
            byHolder
                .computeIfAbsent(parts[0], holder -> new TreeMap<>())
                .put(parts[1], item.content());
          }
        });
    byHolder.forEach(
        (holder, libraries) -> {
          Set<String> listed =
              PackageJson.in(project.root().resolve(holder), project.base()).specs().keySet();
          List<String> names =
              libraries.keySet().stream()
                  .sorted(Comparator.comparing(name -> !listed.contains(name)))
                  .toList();
          plan.put(
              holder + BinLinks.FOLDER,
              new FolderWriter.Item(Fingerprint.of(libraries), bin -> BinLinks.write(bin, names)));
        });
  }

  private void warnOfPatches(List<Lock.Entry> entries) {
    entries.stream()
        .flatMap(
            entry ->
                locked.objections(entry).stream()
                    .map(
                        objection ->
                            Diagnostic.warning(
                                    objection.message()
                                        + (entry.source() == Lock.Source.GIT
                                            ? ", so its folder is empty"
                                            : ", so node_modules has it as it was published"),
                                    "A build does not use that folder. To have the real files, delete node_modules and run "
                                        + project.manager().install
                                        + ".")
                                .in(objection.file())))
        .distinct()
        .forEach(log::report);
  }
}
