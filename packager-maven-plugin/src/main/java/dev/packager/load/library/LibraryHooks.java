package dev.packager.load.library;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.model.CompiledModule;
import dev.packager.model.Json;
import dev.packager.model.PackagePaths;
import dev.packager.modules.Prebundle;
import dev.packager.npm.Library;
import dev.packager.store.FileNames;
import dev.packager.tool.esbuild.Esbuild;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The few imports in libraries that esbuild must not follow by itself. It asks only of specifiers
 * that fit a pattern, since a question for each of thousands would cost more than the bundle.
 */
public final class LibraryHooks implements Esbuild.Disk {
  private static final String DECLARATIONS = "\\.d\\.[cm]?ts$";

  private final LibraryMap map;
  private final LibraryStubs doors;
  private final Decisions decisions;
  private final Resources resources;

  /** What has been decided for a bundle, in earlier rounds or an earlier bundle. */
  public static final class Decisions {
    /** Libraries whose imports get their CommonJS build, with the names that they go by. */
    public final Map<Library, Set<String>> unified = new LinkedHashMap<>();

    /** Imports that are left to fail in the browser, since the library may guard them. */
    public final Set<Request> missing = new HashSet<>();

    /** The extensions of files that only a computed require takes in, and that are no code. */
    final Set<String> unread = new TreeSet<>();

    /** The files that name assets by {@link AssetUrls}. */
    public final Set<LibraryFile> locating = new LinkedHashSet<>();

    public final CutIndexes indexes = new CutIndexes(new HashMap<>());

    /** The components, as esbuild reads them. */
    public final Map<LibraryFile, Prebundle.Compiled> compiled = new ConcurrentHashMap<>();

    /**
     * Those that a round has reached. Their compilers need esbuild, which is busy until it ends.
     */
    final Set<LibraryFile> uncompiled = ConcurrentHashMap.newKeySet();

    /** The virtual file for each {@code import()} that is to be a chunk of ours. */
    final Map<Request, String> lazy = new HashMap<>();
  }

  public LibraryHooks(
      LibraryMap map, LibraryStubs doors, Decisions decisions, Resources resources) {
    this.map = map;
    this.doors = doors;
    this.decisions = decisions;
    this.resources = resources;
  }

  @Override
  public String resolveFilter() {
    Set<String> patterns = new TreeSet<>(List.of("^\\.\\.?/.*(" + LibraryFile.RESOURCE + ")"));
    decisions
        .unified
        .values()
        .forEach(names -> names.forEach(name -> patterns.add("^" + literal(name) + "(/|$)")));
    Stream.concat(decisions.missing.stream(), decisions.lazy.keySet().stream())
        .forEach(request -> patterns.add("^" + literal(request.specifier()) + "$"));
    return String.join("|", patterns);
  }

  private static String literal(String text) {
    return text.replaceAll("[\\p{Punct}&&[^_]]", "\\\\$0");
  }

  @Override
  public String loadFilter() {
    return DECLARATIONS
        + "|"
        + LibraryFile.COMPONENT
        + "|"
        + LibraryFile.RESOURCE
        + Stream.concat(decisions.locating.stream(), decisions.indexes.code().keySet().stream())
            .map(
                file ->
                    "|"
                        + literal(FileNames.name(file.library().folder()) + "/" + file.path())
                            .replace("\\/", "[/\\\\]")
                        + "$")
            .collect(Collectors.joining());
  }

  @Override
  public Esbuild.Resolved resolve(Path importer, String specifier, CompiledModule.Use use) {
    LibraryFile from = map.locate(importer);
    if (from == null) {
      return Esbuild.Resolved.ON_DISK;
    }
    Request request = new Request(from, specifier, Request.Kind.IMPORT);
    if (decisions.missing.contains(request)) {
      return Esbuild.Resolved.EXTERNAL;
    }
    String path = use == CompiledModule.Use.DYNAMIC ? decisions.lazy.get(request) : null;
    if (path == null && !Request.isBare(specifier)) {
      path = resource(from, specifier);
    } else if (path == null
        && use != CompiledModule.Use.REQUIRE
        && !LibraryFile.isResource(specifier)) {
      Library library = map.find(from.library(), specifier);
      boolean isTurnedOff =
          Boolean.FALSE.equals(Json.asMap(from.library().manifest().get("browser")).get(specifier));
      path =
          decisions.unified.containsKey(library) && !isTurnedOff
              ? doors.toRequiredAsImported(request)
              : null;
    }
    return path == null ? Esbuild.Resolved.ON_DISK : Esbuild.Resolved.virtual(path, false);
  }

  /** Resolved here, a style sheet stays even if its library claims to have no side effects. */
  private @Nullable String resource(LibraryFile from, String specifier) {
    String path = PackagePaths.resolve(PackagePaths.folder(from.path()), specifier);
    if (path == null
        || !LibraryFile.isResource(path)
        || !new LibraryFile(from.library(), path).exists()) {
      return null;
    }
    LibraryFile file = new LibraryFile(from.library(), path);
    return resources.path(file, file.isStyle() && !isUsedAsText(from, specifier));
  }

  private static boolean isUsedAsText(LibraryFile from, String specifier) {
    Pattern bound =
        Pattern.compile(
            "(\\bfrom|=\\s*(\\w+\\()?require\\()\\s*[\"']" + Pattern.quote(specifier) + "[\"']");
    return bound.matcher(new String(from.library().read(from.path()), UTF_8)).find();
  }

  @Override
  public Esbuild.Loaded load(Path path) {
    LibraryFile file = map.locate(path);
    String index = decisions.indexes.code().get(file);
    if (file != null && index != null) {
      return new Esbuild.Loaded(index.getBytes(UTF_8), "js", file.folder());
    }
    if (file != null && file.isComponent()) {
      Prebundle.Compiled compiled = decisions.compiled.get(file);
      if (compiled == null) {
        decisions.uncompiled.add(file);
        compiled = new Prebundle.Compiled("module.exports = {};", "js");
      }
      return new Esbuild.Loaded(compiled.code().getBytes(UTF_8), compiled.loader(), file.folder());
    }
    if (file != null && !file.isResource() && !file.path().matches(".*" + DECLARATIONS)) {
      String rewritten = AssetUrls.rewrite(file);
      return new Esbuild.Loaded(
          rewritten == null ? file.library().read(file.path()) : rewritten.getBytes(UTF_8),
          PackagePaths.extension(file.path()).replaceFirst("^[cm]", ""),
          file.folder());
    }
    // A computed import makes esbuild take in every file of a folder, declarations too.
    String code =
        file == null || !file.isResource()
            ? ""
            : "export { default } from "
                + Json.quote(Esbuild.VIRTUAL + resources.path(file, file.isStyle()))
                + ";";
    return new Esbuild.Loaded(code.getBytes(UTF_8), "js", null);
  }
}
