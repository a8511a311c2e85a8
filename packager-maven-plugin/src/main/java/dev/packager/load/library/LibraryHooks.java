package dev.packager.load.library;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.js.Scan;
import dev.packager.model.CompiledModule;
import dev.packager.model.Json;
import dev.packager.model.PackagePaths;
import dev.packager.npm.Library;
import dev.packager.store.FileNames;
import dev.packager.tool.esbuild.Esbuild;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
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
  private final LibraryStubs stubs;
  private final BundlingDecisions decisions;
  private final LibraryJob job;
  private final Function<LibraryFile, Esbuild.Loaded> components;

  LibraryHooks(
      LibraryMap map,
      LibraryStubs stubs,
      BundlingDecisions decisions,
      LibraryJob job,
      Function<LibraryFile, Esbuild.Loaded> components) {
    this.map = map;
    this.stubs = stubs;
    this.decisions = decisions;
    this.job = job;
    this.components = components;
  }

  @Override
  public String resolveFilter() {
    Set<String> patterns =
        new TreeSet<>(
            List.of("^\\.\\.?/.*(" + LibraryFile.RESOURCE + ")", literal(AssetUrls.WORKER) + "$"));
    Stream.concat(decisions.asCommonJs.values().stream(), decisions.asModules.values().stream())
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
        + decisions.rewritten.keySet().stream()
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
    } else if (path == null && !LibraryFile.isResource(specifier)) {
      Library library = map.find(from.library(), specifier);
      boolean isTurnedOff =
          Boolean.FALSE.equals(Json.asMap(from.library().manifest().get("browser")).get(specifier));
      if (use == CompiledModule.Use.REQUIRE
          && !isTurnedOff
          && decisions.asModules.containsKey(library)) {
        path = stubs.toImported(request.as(Request.Kind.REQUIRE));
      } else if (use != CompiledModule.Use.REQUIRE
          && !isTurnedOff
          && decisions.asCommonJs.containsKey(library)) {
        path = stubs.toRequiredAsImported(request);
      }
    }
    return path == null ? Esbuild.Resolved.ON_DISK : Esbuild.Resolved.virtual(path, false);
  }

  /** Resolved here, a style sheet stays even if its library claims to have no side effects. */
  private @Nullable String resource(LibraryFile from, String specifier) {
    String named = specifier.replace(AssetUrls.WORKER, "");
    String path = PackagePaths.resolve(PackagePaths.folder(from.path()), named);
    if (path == null
        || (named.equals(specifier) && !LibraryFile.isResource(path))
        || !new LibraryFile(from.library(), path).exists()) {
      return null;
    }
    LibraryFile file = new LibraryFile(from.library(), path);
    boolean isApplied =
        file.isStyle()
            && !Scan.binds(new String(from.library().read(from.path()), UTF_8), specifier);
    return job.resource(
        file,
        !named.equals(specifier)
            ? LibraryResource.Kind.WORKER
            : isApplied ? LibraryResource.Kind.APPLIED : LibraryResource.Kind.VALUE);
  }

  @Override
  public Esbuild.Loaded load(Path path) {
    LibraryFile file = map.locate(path);
    if (file != null && file.isComponent()) {
      return components.apply(file);
    }
    if (file != null && !file.isResource() && !file.path().matches(".*" + DECLARATIONS)) {
      String rewritten = decisions.rewritten.get(file);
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
                + Json.quote(
                    Esbuild.VIRTUAL
                        + job.resource(
                            file,
                            file.isStyle()
                                ? LibraryResource.Kind.APPLIED
                                : LibraryResource.Kind.VALUE))
                + ";";
    return new Esbuild.Loaded(code.getBytes(UTF_8), "js", null);
  }
}
