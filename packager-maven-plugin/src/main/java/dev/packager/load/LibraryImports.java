package dev.packager.load;

import static java.util.Objects.requireNonNull;

import dev.packager.js.Scan;
import dev.packager.load.library.LibraryBundler;
import dev.packager.load.library.LibraryEntryPoint;
import dev.packager.load.library.LibraryFile;
import dev.packager.load.library.Request;
import dev.packager.load.library.ResolutionProbe;
import dev.packager.model.Conventions;
import dev.packager.model.PackagePaths;
import dev.packager.model.Releases;
import dev.packager.model.Rule;
import dev.packager.npm.Libraries;
import dev.packager.npm.Library;
import dev.packager.npm.MissingLibrary;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Follows specifiers into libraries. esbuild resolves them, many at a time, so a new one is first
 * only noted, and its module is linked again once there is an answer.
 */
public final class LibraryImports {
  private final Libraries libraries;
  private final Conventions conventions;
  private final boolean isForTests;
  private final Supplier<LibraryBundler> bundlers;
  private final Set<Request> waiting = new LinkedHashSet<>();
  private final Map<Request, Optional<ResolutionProbe.Answer>> answers = new HashMap<>();
  private final Map<String, CompilationUnit> resources = new HashMap<>();
  private final SortedMap<String, LibraryEntryPoint> roots = new TreeMap<>();
  private final SortedSet<String> names = new TreeSet<>();
  private @Nullable ResolutionProbe probe;
  private int postponed;
  private @Nullable Running running;
  private @Nullable Boolean hasVite8;

  /** A bundle that is being made. */
  public interface Running {
    /** Takes whether the answer may come only in its next round. */
    Answered answer(Request request, boolean mayWait);
  }

  /**
   * What a bundle that is being made knows of a request.
   *
   * @param file null if it has not found one
   * @param isLater whether it must be made again before it can know
   */
  public record Answered(@Nullable LibraryFile file, boolean isLater) {}

  public LibraryImports(
      Libraries libraries,
      Conventions conventions,
      boolean isForTests,
      Supplier<LibraryBundler> bundlers) {
    this.isForTests = isForTests;
    this.conventions = conventions;
    this.libraries = libraries;
    this.bundlers = bundlers;
  }

  /**
   * From now on, asks a running bundle, and gives each answer at once. Returns the one that it
   * asked before.
   */
  public @Nullable Running askRunning(@Nullable Running bundle) {
    Running before = running;
    running = bundle;
    return before;
  }

  /**
   * Whether a default import of CommonJS gives this script all the exports. Vite does so from
   * version 8 on, in the files that Node.js would take for ES modules.
   */
  boolean asInNode(CompilationUnit unit, LoadedFile loaded) {
    String extension = PackagePaths.extension(unit.file().path());
    if (!unit.isOwn()
        || loaded.isData()
        || !conventions.has(Rule.ES_MODULES)
        || !(List.of("mjs", "mts").contains(extension)
            || (conventions.has(Rule.TYPE_MODULE) && !List.of("cjs", "cts").contains(extension)))) {
      return false;
    }
    if (hasVite8 == null) {
      String version = libraries.lists("vite") ? libraries.version("vite") : null;
      hasVite8 = version != null && Releases.compare(version.replaceFirst("-.*", ""), "8.0.0") >= 0;
    }
    String code = hasVite8 ? loaded.text(unit.file()) : "";
    return code.contains("import")
        && (!code.contains("exports") || Scan.of(code, loaded.hasJsx()).has(Scan.Trait.ES_MODULE));
  }

  /** Where a specifier leads; null if it names no library that the project has. */
  ImportResolver.@Nullable Target resolve(
      CompilationUnit from, String specifier, ImportResolver.Want want) {
    LibraryFile place = from.inLibrary();
    Library library = place == null ? null : place.library();
    if (place != null && ImportResolver.isPath(specifier)) {
      String path = PackagePaths.resolve(PackagePaths.folder(place.path()), specifier);
      if (path != null
          && place.library().isFile(path)
          && new LibraryFile(place.library(), path).isResource()) {
        return new ImportResolver.ToModule(resource(new LibraryFile(place.library(), path)));
      }
    } else {
      library = MissingLibrary.find(libraries, specifier, library);
    }
    if (library == null) {
      return null;
    }
    if (library.testOnly() && from.isOwn() && !from.file().isTest() && !isForTests) {
      return ImportResolver.TEST_ONLY;
    }
    if (from.isOwn()) {
      names.add(Library.nameIn(specifier));
    }
    Request request =
        new Request(
            place,
            specifier,
            from.kind() == FileKind.STYLE
                ? Request.Kind.STYLE
                : want == ImportResolver.Want.REQUIRE ? Request.Kind.REQUIRE : Request.Kind.IMPORT);
    return answered(request, library, want);
  }

  /**
   * The first of some files that one of the project's libraries has, whatever it exports; else
   * null.
   */
  ImportResolver.@Nullable Target inside(String name, List<String> paths) {
    Library library = libraries.find(name, null);
    if (library == null) {
      return null;
    }
    libraries.fetch(List.of(library));
    return paths.stream()
        .filter(library::isFile)
        .findFirst()
        .map(
            path ->
                answered(
                    new Request(
                        new LibraryFile(library, "package.json"), "./" + path, Request.Kind.IMPORT),
                    library,
                    ImportResolver.Want.IMPORT))
        .orElse(null);
  }

  private ImportResolver.Target answered(
      Request request, Library library, ImportResolver.Want want) {
    if (!answers.containsKey(request) && running != null) {
      // Only a script's import can be put off, since nothing is linked to it before the next round.
      boolean isScript =
          request.from() == null
              && request.kind() != Request.Kind.STYLE
              && want != ImportResolver.Want.FILE;
      Answered answered =
          request.from() == null ? running.answer(request, isScript) : new Answered(null, false);
      LibraryFile file = answered.file();
      if (file != null && (request.kind() != Request.Kind.STYLE || file.isResource())) {
        answers.put(request, Optional.of(new ResolutionProbe.Answer(file, request)));
      } else if (!answered.isLater()) {
        ask(List.of(request));
      }
    }
    if (!answers.containsKey(request)) {
      waiting.add(request);
      postponed++;
      return new ImportResolver.Nowhere("");
    }
    Optional<ResolutionProbe.Answer> answer = answers.getOrDefault(request, Optional.empty());
    return answer.isEmpty()
        ? new ImportResolver.Nowhere(MissingLibrary.missingIn(library))
        : target(answer.get(), want);
  }

  private ImportResolver.Target target(ResolutionProbe.Answer answer, ImportResolver.Want want) {
    LibraryFile file = answer.file();
    if (file == null) {
      return new ImportResolver.ToModule(requireNonNull(CompilationUnit.builtIn("empty")));
    }
    if (file.isResource()
        || want == ImportResolver.Want.FILE
        || FileKind.of(file.path()) == FileKind.OTHER) {
      return new ImportResolver.ToModule(resource(file));
    }
    if (answer.request().kind() == Request.Kind.STYLE) {
      return new ImportResolver.Nowhere(
          "It leads to "
              + file.shown()
              + ". Name a style sheet, an image or a font, with its extension.");
    }

    addRoot(file, answer.request());
    return new ImportResolver.ToLibrary(file);
  }

  private void addRoot(LibraryFile file, Request request) {
    roots
        .computeIfAbsent(file.key(), key -> new LibraryEntryPoint(file, new LinkedHashSet<>()))
        .requests()
        .add(request);
  }

  /** Makes a library's script a root, and returns its key. */
  String script(LibraryFile file) {
    addRoot(
        file,
        new Request(
            new LibraryFile(file.library(), "package.json"),
            "./" + file.path(),
            Request.Kind.IMPORT));
    return file.key();
  }

  public CompilationUnit resource(LibraryFile file) {
    return resources.computeIfAbsent(
        file.key(), key -> CompilationUnit.inLibrary(file, conventions));
  }

  /** How often a specifier has had no answer yet. What was linked meanwhile is void. */
  public int postponed() {
    return postponed;
  }

  /** Answers all that has been noted, which may download libraries. */
  public void answer() {
    ask(List.copyOf(waiting));
    waiting.clear();
  }

  private void ask(List<Request> requests) {
    if (probe == null) {
      probe = new ResolutionProbe(bundlers.get());
    }
    Map<Request, ResolutionProbe.Answer> found = probe.resolve(requests);
    requests.forEach(request -> answers.put(request, Optional.ofNullable(found.get(request))));
  }

  /** The scripts that modules have asked for, by key. */
  public SortedMap<String, LibraryEntryPoint> roots() {
    return roots;
  }

  /** The names by which the project imports libraries. */
  public SortedSet<String> names() {
    return names;
  }

  String remedy(String specifier) {
    return MissingLibrary.remedy(libraries, specifier);
  }
}
