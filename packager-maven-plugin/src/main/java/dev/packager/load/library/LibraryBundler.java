package dev.packager.load.library;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.packager.js.Scan;
import dev.packager.js.TopLevelAwait;
import dev.packager.model.Compilation;
import dev.packager.model.CompiledModule;
import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import dev.packager.model.PackagerException;
import dev.packager.model.Task;
import dev.packager.npm.Libraries;
import dev.packager.npm.Library;
import dev.packager.store.AtomicFiles;
import dev.packager.store.TempFiles;
import dev.packager.tool.esbuild.Esbuild;
import dev.packager.tool.esbuild.Metafile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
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
  private final Options options;
  private final Function<LibraryFile, Esbuild.Loaded> components;
  private final LibraryMap map;
  private final LibraryStubs stubs;
  private final BundlingDecisions decisions = new BundlingDecisions();
  private final LibraryErrors errors;
  private final Supplier<Path> work;
  private final BundlePaths paths;

  /**
   * By esbuild's path of the file. They count only if it is reached other than by a computed
   * require.
   */
  private final Map<String, List<Diagnostic>> suspended = new HashMap<>();

  /**
   * What decides which files a library's imports lead to.
   *
   * @param nodeEnv the value of {@code process.env.NODE_ENV}, which is also a condition of exports
   * @param dedupe the libraries of which every importer gets the project's copy
   */
  public record Options(String nodeEnv, boolean withTestLibraries, List<String> dedupe) {}

  /** Takes the compiler of the libraries' Vue and Svelte files. */
  public LibraryBundler(
      Esbuild esbuild,
      Libraries libraries,
      Options options,
      Function<LibraryFile, Esbuild.Loaded> components) {
    this.esbuild = esbuild;
    this.libraries = libraries;
    this.options = options;
    this.components = components;
    map = new LibraryMap(libraries, options);
    stubs = new LibraryStubs(map);
    errors = new LibraryErrors(libraries, map);
    // Its name is in no output, and its depth is always the same.
    work = Task.once(() -> TempFiles.newPath(libraries.workFolder(), "esbuild", ""));
    paths = new BundlePaths(map, work);
  }

  public LibraryStubs stubs() {
    return stubs;
  }

  public LibraryErrors errors() {
    return errors;
  }

  public BundlePaths paths() {
    return paths;
  }

  /** The libraries whose imports get their CommonJS build, since they are required too. */
  public Set<Library> asCommonJs() {
    return decisions.asCommonJs.keySet();
  }

  /** Has esbuild read a file with more code at its end, and says whether that is new. */
  public boolean append(LibraryFile file, String code) {
    return decisions.rewritten.putIfAbsent(
            file, new String(file.library().read(file.path()), UTF_8) + code)
        == null;
  }

  /** Tells esbuild of those of the project's libraries that are on disk already. */
  public void offer(Collection<String> names) {
    for (String name : names) {
      Library library = map.find(null, name);
      if (library != null && libraries.isReady(library)) {
        map.link(null, name, library);
      }
    }
  }

  /** Whether esbuild has been told of the library that one of the project's specifiers names. */
  public boolean knows(String specifier) {
    return map.offered(specifier) != null;
  }

  /** The library's file at a path on disk, or null. */
  public @Nullable LibraryFile fileAt(@Nullable Path path) {
    LibraryFile file = path == null ? null : map.locate(path);
    return file != null && file.library().isFile(file.path()) ? file : null;
  }

  /**
   * Fetches the libraries that these requests name, and tells esbuild of them. Says whether any is
   * news to it.
   */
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
    return wanted.entrySet().stream()
        .anyMatch(each -> !each.getValue().equals(map.offered(each.getKey().specifier())));
  }

  /** Bundles until nothing is left to decide, and fails for the errors that lie in libraries. */
  public Esbuild.Bundled bundle(LibraryJob job) {
    LibraryHooks hooks = new LibraryHooks(map, stubs, decisions, job, components);
    while (true) {
      reach(job.roots().stream().flatMap(root -> root.requests().stream()).toList());

      Esbuild.Bundled bundled = run(job::entries, job.flags(), job, hooks);
      paths.confine(bundled.metafile(), errors);
      boolean again =
          new DualPackages(bundled.metafile(), paths::locate).unify(job.roots(), decisions);
      again |= rewriteUrls(bundled);
      again |= job.revise(bundled);
      again |= redirectLazy(bundled.metafile(), job);
      if (!again) {
        bundled
            .warnings()
            .forEach(warning -> errors.ofImportMeta(paths.locate(warning.file()), warning));
        return bundled;
      }
    }
  }

  /**
   * esbuild warns of each {@code import.meta} that it cannot fill in, which shows the files to look
   * at.
   */
  private boolean rewriteUrls(Esbuild.Bundled bundled) {
    int before = decisions.rewritten.size();
    bundled.warnings().stream()
        .filter(warning -> warning.id().equals("empty-import-meta"))
        .map(warning -> paths.locate(warning.file()))
        .filter(Objects::nonNull)
        .distinct()
        .forEach(file -> decisions.rewritten.computeIfAbsent(file, AssetUrls::rewrite));
    return decisions.rewritten.size() > before;
  }

  private boolean redirectLazy(Metafile metafile, LibraryJob job) {
    int before = decisions.lazy.size();
    metafile
        .inputs()
        .forEach(
            (path, input) -> {
              for (Metafile.Import each : input.imports()) {
                boolean isLazy = each.use() == CompiledModule.Use.DYNAMIC && each.target() != null;
                LibraryFile from = isLazy ? paths.locate(path) : null;
                LibraryFile script =
                    from == null ? null : paths.locate(requireNonNull(each.target()));
                if (script != null && !script.isResource()) {
                  decisions.lazy.computeIfAbsent(
                      new Request(from, each.specifier(), Request.Kind.IMPORT),
                      same -> job.lazy(script));
                }
              }
            });
    return decisions.lazy.size() > before;
  }

  /**
   * Describes the libraries in a bundle, by their labels, and adds what the user should know of
   * them.
   */
  public Map<String, Compilation.Library> describe(
      Metafile metafile, Collection<Diagnostic> warnings) {
    Map<String, Compilation.Library> described = new TreeMap<>();
    Map<String, Long> sizes = sizes(metafile);
    warnings.addAll(errors.warnings());
    for (String path : metafile.inputs().keySet()) {
      LibraryFile file = paths.locate(path);
      if (file != null && !described.containsKey(file.library().label())) {
        described.put(
            file.library().label(),
            file.library().describe().withBytes(sizes.getOrDefault(file.library().label(), 0L)));
        warnings.addAll(libraries.warnings(file.library()));
      }
    }
    return described;
  }

  /** The bytes that a bundle has of each library, by its label. */
  public Map<String, Long> sizes(Metafile metafile) {
    return metafile.sizes(
        path -> {
          LibraryFile file = paths.locate(path);
          return file == null ? null : file.library().label();
        });
  }

  /** The rounds that fetch libraries, and that get round errors in them. */
  Esbuild.Bundled run(
      Supplier<List<String>> entries,
      List<String> ownFlags,
      Esbuild.Inputs inputs,
      Esbuild.Disk disk) {
    boolean isTesting = options.nodeEnv().equals("test");
    String condition = isTesting ? "development,test" : options.nodeEnv();
    List<String> flags =
        new ArrayList<>(
            List.of(
                "--bundle",
                "--metafile",
                "--supported:import-meta=false",
                "--log-override:empty-import-meta=warning",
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
    flags.addAll(ownFlags);
    // esbuild looks for the target of an alias from the project.
    reach(
        flags.stream()
            .filter(flag -> flag.startsWith("--alias:"))
            .map(
                flag ->
                    new Request(null, flag.substring(flag.indexOf('=') + 1), Request.Kind.IMPORT))
            .toList());
    while (true) {
      List<String> starts = entries.get();
      int known = map.size();
      if (disk instanceof LibraryHooks) {
        map.all().stream()
            .filter(decisions.seen::add)
            .forEach(library -> PureReads.mark(library, decisions.rewritten));
      }
      Esbuild.Bundled bundled =
          round(
              new Esbuild.Job(
                  known == 0 ? null : work.get(),
                  starts,
                  Stream.concat(
                          flags.stream(),
                          decisions.unread.stream().map(type -> "--loader:." + type + "=empty"))
                      .toList(),
                  withStubs(inputs),
                  disk));
      Metafile metafile = bundled.metafile();
      // A library that joined during the round was not in the manifest that esbuild read.
      if (!reach(unresolved(bundled, metafile)) && map.size() == known && !mend(bundled.errors())) {
        Stream<String> reached =
            suspended.isEmpty() || metafile.inputs().isEmpty()
                ? suspended.keySet().stream()
                : starts.stream()
                    .flatMap(entry -> metafile.reach(Esbuild.VIRTUAL + entry, true).stream());
        PackagerException.throwIfErrors(
            reached.flatMap(path -> suspended.getOrDefault(path, List.of()).stream()).toList());
        return bundled;
      }
    }
  }

  private Esbuild.Bundled round(Esbuild.Job job) {
    if (job.folder() == null) {
      return esbuild.bundle(job);
    }
    try {
      try {
        map.write(Files.createDirectories(work.get()));
        return esbuild.bundle(job);
      } finally {
        AtomicFiles.deleteTree(work.get());
      }
    } catch (IOException e) {
      throw PackagerException.cannot("write " + work.get(), e);
    }
  }

  private Esbuild.Inputs withStubs(Esbuild.Inputs inputs) {
    return new Esbuild.Inputs() {
      @Override
      public void start(Esbuild.Resolver resolver) {
        inputs.start(resolver);
      }

      @Override
      public Esbuild.Resolved resolve(String importer, String specifier, CompiledModule.Use use) {
        return stubs.has(importer)
            ? Esbuild.Resolved.ON_DISK
            : inputs.resolve(importer, specifier, use);
      }

      @Override
      public Esbuild.Loaded load(String path) {
        return stubs.has(path) ? stubs.load(path) : inputs.load(path);
      }
    };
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
                    && (BundlePaths.isOnDisk(path)
                        || stubs.has(path.substring(path.indexOf(':') + 1)))) {
                  addRequests(path, each.specifier(), requests);
                } else if (each.target() != null
                    && Request.isBare(each.specifier())
                    && map.offered(each.specifier()) != null) {
                  // It may have been given the project's copy, and have one of its own.
                  LibraryFile from = paths.locate(path);
                  if (from != null && !map.has(from.library(), each.specifier())) {
                    requests.add(new Request(from, each.specifier(), Request.Kind.IMPORT));
                  }
                }
              }
            });
    return requests;
  }

  private void addRequests(String importer, String specifier, List<Request> requests) {
    if (options.nodeEnv().equals("test")
        && Libraries.OF_THE_RUNNER.contains(Library.nameIn(specifier))) {
      return;
    }
    LibraryFile file = paths.locate(importer);
    Library owner =
        file != null ? file.library() : stubs.owner(importer.substring(importer.indexOf(':') + 1));
    if (owner == null && BundlePaths.isOnDisk(importer)) {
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
      LibraryFile file = paths.locate(error.file());
      if (file == null) {
        mended |=
            specifier.lookingAt()
                && stubs.close(error.file().substring(error.file().indexOf(':') + 1));
        if (BundlePaths.isOnDisk(error.file())) {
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
      } else if (!error.text().contains("strict mode") && !TopLevelAwait.isAmong(List.of(error))) {
        problems.add(errors.other(file, error, true));
      }
    }
    if (!problems.isEmpty()) {
      suspended.values().forEach(problems::addAll);
    }
    PackagerException.throwIfErrors(problems);
    return mended;
  }
}
