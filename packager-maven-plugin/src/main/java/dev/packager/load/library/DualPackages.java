package dev.packager.load.library;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.packager.model.CompiledModule;
import dev.packager.npm.Library;
import dev.packager.tool.esbuild.Esbuild;
import dev.packager.tool.esbuild.Metafile;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Finds the libraries that are both imported and required. Each would run twice, once in each of
 * its builds, so everyone gets the same. That is its ES build if the other was only compiled from
 * it, since that one can be tree-shaken.
 */
final class DualPackages {
  private final Map<Library, Uses> uses = new LinkedHashMap<>();
  private final Metafile metafile;
  private final Function<String, @Nullable LibraryFile> locate;

  private static final class Uses {
    final Set<String> names = new TreeSet<>();
    final Set<String> importedFormats = new HashSet<>();
    final Set<String> imported = new HashSet<>();

    /** Only files that are no ES module. */
    final Set<String> required = new HashSet<>();

    boolean isRequiredByProject;
  }

  /** Takes the way from one of esbuild's paths to its file. */
  DualPackages(Metafile metafile, Function<String, @Nullable LibraryFile> locate) {
    this.metafile = metafile;
    this.locate = locate;
  }

  /** Adds those of this bundle to the decisions, and says whether any is new. */
  boolean unify(Collection<LibraryEntryPoint> roots, BundlingDecisions decisions) {
    Map<String, String> paths = new HashMap<>();
    metafile
        .inputs()
        .forEach(
            (path, input) -> {
              LibraryFile file = locate.apply(path);
              paths.put(file == null ? "" : file.shown(), path);
              for (Metafile.Import each : input.imports()) {
                if (each.target() != null
                    && Request.isBare(each.specifier())
                    && !each.specifier().startsWith(Esbuild.VIRTUAL)) {
                  add(
                      each.target(),
                      each.specifier(),
                      each.use() == CompiledModule.Use.REQUIRE,
                      false);
                }
              }
            });
    for (LibraryEntryPoint root : roots) {
      String path = paths.get(root.file().shown());
      for (Request request : root.requests()) {
        if (path != null) {
          add(path, request.specifier(), request.kind() == Request.Kind.REQUIRE, true);
        }
      }
    }
    uses.entrySet().removeIf(each -> !isDual(each.getKey(), each.getValue()));
    // What only a CommonJS build required may be gone once that build is.
    return decide(
            decisions.asModules,
            library -> !decisions.asCommonJs.containsKey(library) && hasTwins(library))
        || decide(decisions.asCommonJs, library -> !decisions.asModules.containsKey(library));
  }

  private boolean decide(Map<Library, Set<String>> decided, Predicate<Library> fits) {
    boolean added = false;
    for (Map.Entry<Library, Uses> each : uses.entrySet()) {
      if (fits.test(each.getKey())) {
        added |=
            decided
                .computeIfAbsent(each.getKey(), library -> new TreeSet<>())
                .addAll(each.getValue().names);
      }
    }
    return added;
  }

  private void add(String path, String specifier, boolean isRequire, boolean isOfProject) {
    LibraryFile target = locate.apply(path);
    if (target == null
        || target.path().endsWith(".json")
        || (!target.path().endsWith("js") && target.isResource())) {
      return;
    }
    String format = metafile.file(path).format();
    Uses own = uses.computeIfAbsent(target.library(), library -> new Uses());
    own.names.add(Library.nameIn(specifier));
    if (!isRequire) {
      own.importedFormats.add(format);
      own.imported.add(path);
    } else if (!format.equals("esm")) {
      own.required.add(path);
      own.isRequiredByProject |= isOfProject;
    }
  }

  private boolean isDual(Library library, Uses own) {
    Map<String, Object> manifest = library.manifest();
    // Between "module" and "main", esbuild has already chosen the latter for all, but with Node's
    // rule for the default.
    boolean isSwapped =
        manifest.containsKey("module")
            && !manifest.containsKey("exports")
            && !own.importedFormats.isEmpty();
    return !own.required.isEmpty()
        && (isSwapped || (own.importedFormats.contains("esm") && !isWrapped(own)));
  }

  /** Whether all that is required of a library exports just what an ES module would. */
  private boolean hasTwins(Library library) {
    Uses own = requireNonNull(uses.get(library));
    return !own.isRequiredByProject
        && own.required.stream()
            .map(path -> new String(library.read(requireNonNull(locate.apply(path)).path()), UTF_8))
            .allMatch(code -> code.contains("__esModule") && !code.contains("module.exports"));
  }

  /** Whether one build only wraps the other, so that there is one instance already. */
  private boolean isWrapped(Uses own) {
    Set<String> byImport = new HashSet<>();
    own.imported.forEach(path -> byImport.addAll(inside(path)));
    return own.required.stream()
        .allMatch(
            path ->
                byImport.contains(path)
                    || inside(path).stream()
                        .anyMatch(
                            other ->
                                byImport.contains(other)
                                    && metafile.file(other).format().equals("esm")));
  }

  /** The file, and those that it names by a path. */
  private Set<String> inside(String path) {
    Set<String> found = new HashSet<>(Set.of(path));
    metafile.file(path).imports().stream()
        .filter(each -> each.specifier().startsWith("."))
        .map(Metafile.Import::target)
        .filter(Objects::nonNull)
        .forEach(found::add);
    return found;
  }
}
