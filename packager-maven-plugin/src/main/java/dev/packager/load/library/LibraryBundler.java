package dev.packager.load.library;

import static java.util.Objects.requireNonNull;

import dev.packager.js.Scan;
import dev.packager.model.CompiledModule;
import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import dev.packager.modules.Prebundle;
import dev.packager.npm.Libraries;
import dev.packager.npm.Library;
import dev.packager.store.AtomicFiles;
import dev.packager.store.FileNames;
import dev.packager.tool.esbuild.Esbuild;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs esbuild on virtual files and the libraries that they reach. Which those are shows only as it
 * goes, so it runs in rounds: each names the libraries that it could not find, they are fetched
 * together, and the next goes further. With all on disk, one round is usual.
 */
public final class LibraryBundler {
  private static final Pattern UNRESOLVED = Pattern.compile("Could not resolve \"([^\"\\\\]*)\"");

  private final Esbuild esbuild;
  private final Libraries libraries;
  private final String nodeEnv;
  public final LibraryMap map;
  private final LibraryStubs doors;
  public final LibraryHooks.Decisions decisions = new LibraryHooks.Decisions();
  private final LibraryErrors errors;
  private final Map<String, LibraryFile> located = new HashMap<>();
  private @Nullable Path work;

  /** Only the first bundle compiles. A later one has the same components. */
  public Function<LibraryFile, Prebundle.Compiled> components =
      file -> {
        throw new PackagerException(file.shown() + " changed during the build", "Build again.");
      };

  /**
   * By esbuild's path of the file. They count only if it is reached other than by a computed
   * require.
   */
  private final Map<String, List<Diagnostic>> suspended = new HashMap<>();

  /**
   * What a bundle is made of.
   *
   * @param entry a virtual file, of the inputs or the {@link #doors}
   */
  public record Job(String entry, List<String> flags, Esbuild.Inputs inputs, Resources resources) {}

  /** Takes the value of {@code process.env.NODE_ENV}, which is also a condition of exports. */
  public LibraryBundler(
      Esbuild esbuild, Libraries libraries, String nodeEnv, boolean withTestLibraries) {
    this.esbuild = esbuild;
    this.libraries = libraries;
    this.nodeEnv = nodeEnv;
    map = new LibraryMap(libraries, withTestLibraries);
    doors = new LibraryStubs(map);
    errors = new LibraryErrors(libraries, map);
  }

  public LibraryStubs doors() {
    return doors;
  }

  public LibraryErrors errors() {
    return errors;
  }

  /** Resolves as an earlier bundle of the same libraries did, so that both run the same files. */
  public void follow(Prebundle earlier) {
    decisions.unified.putAll(earlier.unified());
    decisions.missing.addAll(earlier.missing());
    decisions.locating.addAll(earlier.locating());
    decisions.compiled.putAll(earlier.compiled());
    decisions.indexes.code().putAll(earlier.indexes());
  }

  /** Has a library's {@code import()} lead to a virtual file. */
  public void redirect(Request lazy, String path) {
    decisions.lazy.put(lazy, path);
  }

  /** Fetches the libraries that these requests name, and tells esbuild of them. */
  public boolean reach(Collection<Request> requests) {
    Map<Request, Library> wanted = new LinkedHashMap<>();
    for (Request request : requests) {
      Library library =
          Request.isBare(request.specifier()) && !map.has(request.owner(), request.specifier())
              ? map.find(request.owner(), request.specifier())
              : null;
      if (library != null) {
        wanted.put(request, library);
      }
    }
    libraries.fetch(wanted.values());
    wanted.forEach((request, library) -> map.link(request.owner(), request.specifier(), library));
    return !wanted.isEmpty();
  }

  /**
   * Bundles, and fails for the errors that lie in libraries. No path in the result is this
   * machine's.
   */
  public Esbuild.Bundled bundle(Job job) {
    if (map.isEmpty()) {
      return withoutMachine(
          job, esbuild.bundle(new Esbuild.Job(null, job.entry(), job.flags(), job.inputs(), null)));
    }
    return withoutMachine(
        job, run(job, new LibraryHooks(map, doors, decisions, job.resources()), true));
  }

  /** The rounds. The paths in the result are esbuild's own, for {@link #locate}. */
  public Esbuild.Bundled run(Job job, Esbuild.Disk disk, boolean isConfined) {
    boolean isTesting = nodeEnv.equals("test");
    String condition = isTesting ? "development,test" : nodeEnv;
    List<String> flags =
        new ArrayList<>(
            List.of(
                "--bundle",
                "--metafile",
                "--conditions=module," + condition,
                "--resolve-extensions=.js,.json,.mjs,.cjs,.jsx,.ts,.tsx,.css",
                "--loader:.md=empty",
                "--loader:.map=empty",
                "--loader:.flow=empty"));
    if (libraries.lists("svelte")) {
      flags.addAll(
          List.of(
              "--conditions=svelte,module," + condition,
              "--main-fields=svelte,browser,module,main"));
    }
    if (isTesting) {
      Libraries.OF_THE_RUNNER.forEach(name -> flags.add("--external:" + name));
    }
    flags.addAll(job.flags());
    // esbuild looks for the target of an alias from the project.
    reach(
        flags.stream()
            .filter(flag -> flag.startsWith("--alias:"))
            .map(
                flag ->
                    new Request(null, flag.substring(flag.indexOf('=') + 1), Request.Kind.IMPORT))
            .toList());
    while (true) {
      Esbuild.Bundled bundled =
          round(
              new Esbuild.Job(
                  work(),
                  job.entry(),
                  Stream.concat(
                          flags.stream(),
                          decisions.unread.stream().map(type -> "--loader:." + type + "=empty"))
                      .toList(),
                  withDoors(job.inputs()),
                  disk));
      Metafile metafile = Metafile.of(bundled.metafile());
      boolean hasCompiled = compileComponents();
      if (!reach(unresolved(bundled, metafile)) && !hasCompiled && !mend(bundled.errors())) {
        Collection<String> reached =
            suspended.isEmpty() || metafile.inputs().isEmpty()
                ? suspended.keySet()
                : metafile.reach(Esbuild.VIRTUAL + job.entry(), true);
        PackagerException.throwIfErrors(
            reached.stream()
                .flatMap(path -> suspended.getOrDefault(path, List.of()).stream())
                .toList());
        if (isConfined) {
          confine(metafile);
        }
        return bundled;
      }
    }
  }

  private boolean compileComponents() {
    List<LibraryFile> files =
        decisions.uncompiled.stream().sorted(Comparator.comparing(LibraryFile::shown)).toList();
    decisions.uncompiled.clear();
    files.forEach(file -> decisions.compiled.put(file, components.apply(file)));
    return !files.isEmpty();
  }

  /** Its name is in no output, and its depth is always the same. */
  private Path work() {
    if (work == null) {
      work =
          libraries
              .workFolder()
              .resolve(".esbuild-" + Long.toHexString(ThreadLocalRandom.current().nextLong()));
    }
    return work;
  }

  private Esbuild.Bundled round(Esbuild.Job job) {
    try {
      try {
        map.write(Files.createDirectories(work()));
        return esbuild.bundle(job);
      } finally {
        AtomicFiles.deleteTree(work());
      }
    } catch (IOException e) {
      throw PackagerException.cannot("write " + work(), e);
    }
  }

  private Esbuild.Inputs withDoors(Esbuild.Inputs inputs) {
    return new Esbuild.Inputs() {
      @Override
      public Esbuild.Resolved resolve(String importer, String specifier, CompiledModule.Use use) {
        return doors.has(importer)
            ? Esbuild.Resolved.ON_DISK
            : inputs.resolve(importer, specifier, use);
      }

      @Override
      public Esbuild.Loaded load(String path) {
        return doors.has(path) ? doors.load(path) : inputs.load(path);
      }
    };
  }

  /** The library's file behind one of esbuild's paths; null for a virtual one, or one outside. */
  public @Nullable LibraryFile locate(String path) {
    return located.computeIfAbsent(path, this::find);
  }

  private @Nullable LibraryFile find(String path) {
    try {
      return work == null || !isOnDisk(path)
          ? null
          : map.locate(FileNames.resolve(work, path).normalize());
    } catch (IllegalArgumentException notAPath) {
      return null;
    }
  }

  private static boolean isOnDisk(String path) {
    return !path.isEmpty()
        && !path.startsWith(Esbuild.VIRTUAL)
        && !path.startsWith("(disabled):")
        && !path.startsWith("<");
  }

  /** What esbuild could not find: as an error, or quietly inside a {@code try}. */
  private List<Request> unresolved(Esbuild.Bundled bundled, Metafile metafile) {
    List<Request> requests = new ArrayList<>();
    for (Esbuild.Message error : bundled.errors()) {
      Matcher specifier = UNRESOLVED.matcher(error.text());
      if (specifier.lookingAt()) {
        addRequests(error.file(), specifier.group(1), requests);
      }
    }
    metafile
        .inputs()
        .forEach(
            (path, input) -> {
              for (Metafile.Import each : input.imports()) {
                if (each.target() == null
                    && (isOnDisk(path) || doors.has(path.substring(path.indexOf(':') + 1)))) {
                  addRequests(path, each.specifier(), requests);
                }
              }
            });
    return requests;
  }

  private void addRequests(String importer, String specifier, List<Request> requests) {
    if (nodeEnv.equals("test") && Libraries.OF_THE_RUNNER.contains(Library.nameIn(specifier))) {
      return;
    }
    LibraryFile file = locate(importer);
    Library owner =
        file != null ? file.library() : doors.owner(importer.substring(importer.indexOf(':') + 1));
    if (owner == null && isOnDisk(importer)) {
      return;
    }
    LibraryFile from = owner == null ? null : new LibraryFile(owner, "package.json");
    requests.add(new Request(from, specifier, Request.Kind.IMPORT));
    if (owner != null) {
      // Its package.json may put another library in the place of the one that is named.
      Object replacement =
          specifier.startsWith("#")
              ? owner.manifest().get("imports")
              : Json.asMap(owner.manifest().get("browser")).get(specifier);
      for (String other : Scan.strings(Json.text(replacement))) {
        if (Library.needs(owner.manifest()).contains(Library.nameIn(other))) {
          requests.add(new Request(from, other, Request.Kind.IMPORT));
        }
      }
    }
  }

  /**
   * Gets round the errors that need not end a build, and says whether it did. Throws libraries'
   * others.
   */
  private boolean mend(List<Esbuild.Message> messages) {
    boolean mended = false;

    List<Diagnostic> problems = new ArrayList<>();
    for (Esbuild.Message error : messages) {
      Matcher specifier = UNRESOLVED.matcher(error.text());
      LibraryFile file = locate(error.file());
      if (file == null) {
        mended |=
            specifier.lookingAt()
                && doors.close(error.file().substring(error.file().indexOf(':') + 1));
        if (isOnDisk(error.file())) {
          problems.add(errors.outsideFile());
        }
      } else if (specifier.lookingAt()) {
        boolean isNew =
            decisions.missing.add(new Request(file, specifier.group(1), Request.Kind.IMPORT));
        mended |= isNew;
        if (!errors.tolerates(file, error, specifier.group(1))) {
          (isNew ? suspended.computeIfAbsent(error.file(), path -> new ArrayList<>()) : problems)
              .add(errors.missing(file, error, specifier.group(1)));
        }
      } else if (LibraryErrors.unnamedType(file, error) != null) {
        mended |= decisions.unread.add(requireNonNull(LibraryErrors.unnamedType(file, error)));
      } else if (!error.text().contains("strict mode") && !decisions.indexes.mayCause(error)) {
        problems.add(errors.other(file, error, true));
      }
    }
    if (!problems.isEmpty()) {
      suspended.values().forEach(problems::addAll);
    }
    PackagerException.throwIfErrors(problems);
    return mended;
  }

  /** Fails if esbuild read a file outside the libraries, and notes those that it read inside. */
  private void confine(Metafile metafile) {
    List<Diagnostic> problems = new ArrayList<>();
    Set<String> outside = new HashSet<>();
    for (String path : metafile.inputs().keySet()) {
      LibraryFile file = locate(path);
      if (file != null) {
        file.library().rely(file.path());
        for (Metafile.Import each : metafile.input(path).imports()) {
          String sought =
              each.target() == null && each.specifier().startsWith(".")
                  ? PackagePaths.resolve(PackagePaths.folder(file.path()), each.specifier())
                  : null;
          if (sought != null) {
            file.library().relyOnSearch(sought);
          }
        }
      } else if (isOnDisk(path)) {
        outside.add(path);
      }
    }
    metafile
        .inputs()
        .forEach(
            (path, input) -> {
              for (Metafile.Import each :
                  outside.isEmpty() ? List.<Metafile.Import>of() : input.imports()) {
                LibraryFile from = outside.contains(each.target()) ? locate(path) : null;
                if (from != null) {
                  problems.add(errors.leadsOut(from, each.specifier()));
                }
              }
            });
    if (!outside.isEmpty() && problems.isEmpty()) {
      problems.add(errors.outsideFile());
    }
    PackagerException.throwIfErrors(problems);
  }

  /** One of esbuild's paths as the package names it; null for a file outside the libraries. */
  public @Nullable String shown(String path) {
    String disabled = "(disabled):";
    if (path.startsWith(disabled)) {
      return disabled
          + Objects.toString(shown(path.substring(disabled.length())), PackagePaths.name(path));
    }
    LibraryFile file = locate(path);
    return file != null
        ? file.shown()
        : isOnDisk(path) ? null : path.replaceFirst("^" + Esbuild.VIRTUAL, "");
  }

  /**
   * The same for a source in a map, whose text esbuild reads from wherever a library's own map
   * says.
   */
  private @Nullable String source(String path) {
    LibraryFile file = locate(path);
    boolean leadsOut =
        file != null
            && Files.exists(FileNames.resolve(file.library().folder(), file.path()))
            && !file.library().isFile(file.path());
    return leadsOut ? null : shown(path);
  }

  private Esbuild.Bundled withoutMachine(Job job, Esbuild.Bundled bundled) {
    boolean hasText = !job.flags().contains("--sources-content=false");
    Map<String, byte[]> files = new TreeMap<>(bundled.files());
    files.replaceAll(
        (path, bytes) ->
            path.endsWith(".map")
                ? SourceNames.rename(
                    bytes, PackagePaths.folder(path), hasText ? this::source : this::shown, hasText)
                : bytes);
    Map<String, Object> outputs = new LinkedHashMap<>();
    Json.asMap(bundled.metafile().get("outputs"))
        .forEach(
            (path, value) -> {
              Map<String, Object> output = new LinkedHashMap<>(Json.asMap(value));
              Map<String, Object> inputs = new LinkedHashMap<>();
              Json.asMap(output.get("inputs"))
                  .forEach((input, size) -> inputs.put(shown(input), size));
              output.put("inputs", inputs);
              output.computeIfPresent("entryPoint", (same, entry) -> shown(String.valueOf(entry)));
              outputs.put(path, output);
            });
    List<Esbuild.Message> messages = new ArrayList<>();
    for (Esbuild.Message error : bundled.errors()) {
      messages.add(
          new Esbuild.Message(
              error.id(),
              error.text(),
              error.note(),
              Objects.toString(shown(error.file()), ""),
              error.position()));
    }
    return new Esbuild.Bundled(files, Map.of("outputs", outputs), messages, List.of());
  }
}
