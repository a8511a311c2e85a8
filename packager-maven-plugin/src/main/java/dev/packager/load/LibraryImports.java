package dev.packager.load;

import static java.util.Objects.requireNonNull;

import dev.packager.load.library.LibraryBundler;
import dev.packager.load.library.LibraryFile;
import dev.packager.load.library.Probe;
import dev.packager.load.library.Request;
import dev.packager.load.library.Root;
import dev.packager.model.Conventions;
import dev.packager.model.PackagePaths;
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
  private final Map<Request, Optional<Probe.Answer>> answers = new HashMap<>();
  private final Map<String, Unit> resources = new HashMap<>();
  private final SortedMap<String, Root> roots = new TreeMap<>();
  private final SortedSet<String> names = new TreeSet<>();
  private @Nullable Probe probe;
  private int postponed;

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

  /** Where a specifier leads; null if it names no library that the project has. */
  ImportResolver.@Nullable Target resolve(Unit from, String specifier, ImportResolver.Want want) {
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
    if (!answers.containsKey(request)) {
      waiting.add(request);
      postponed++;
      return new ImportResolver.Nowhere("");
    }
    Optional<Probe.Answer> answer = answers.getOrDefault(request, Optional.empty());
    return answer.isEmpty()
        ? new ImportResolver.Nowhere(MissingLibrary.missingIn(library))
        : target(answer.get(), want);
  }

  private ImportResolver.Target target(Probe.Answer answer, ImportResolver.Want want) {
    LibraryFile file = answer.file();
    if (file == null) {
      return new ImportResolver.ToModule(requireNonNull(Unit.builtIn("empty")));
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

    roots
        .computeIfAbsent(file.key(), key -> new Root(file, new LinkedHashSet<>()))
        .requests()
        .add(answer.request());
    return new ImportResolver.ToLibrary(file);
  }

  public Unit resource(LibraryFile file) {
    return resources.computeIfAbsent(file.key(), key -> Unit.inLibrary(file, conventions));
  }

  /** How often a specifier has had no answer yet. What was linked meanwhile is void. */
  public int postponed() {
    return postponed;
  }

  /** Answers all that has been noted, which may download libraries. */
  public void answer() {
    if (probe == null) {
      probe = new Probe(bundlers.get());
    }
    Map<Request, Probe.Answer> found = probe.resolve(waiting);
    waiting.forEach(request -> answers.put(request, Optional.ofNullable(found.get(request))));
    waiting.clear();
  }

  /** The scripts that modules have asked for, by key. */
  public SortedMap<String, Root> roots() {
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
