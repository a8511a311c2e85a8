package dev.packager.load.library;

import dev.packager.model.CompiledModule;
import dev.packager.npm.Library;
import dev.packager.tool.esbuild.Esbuild;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;

/**
 * Finds the libraries that are both imported and required. Each would run twice, once in each of
 * its builds, so everyone gets its CommonJS build.
 */
public final class DualPackages {
  private final Map<Library, Uses> uses = new LinkedHashMap<>();

  private final Metafile metafile;

  private static final class Uses {
    final Set<String> names = new TreeSet<>();
    final Set<String> importedFormats = new HashSet<>();
    final Set<String> imported = new HashSet<>();

    /** Only files that are no ES module. */
    final Set<String> required = new HashSet<>();
  }

  private DualPackages(Metafile metafile) {
    this.metafile = metafile;
  }

  /** Adds those of this bundle to the bundler's decisions, and says whether any is new. */
  public static boolean unify(Metafile metafile, Collection<Root> roots, LibraryBundler bundler) {
    DualPackages duals = new DualPackages(metafile);
    Map<LibraryFile, String> paths = new HashMap<>();
    Map<String, LibraryFile> files = new HashMap<>();
    metafile
        .inputs()
        .forEach(
            (path, input) -> {
              LibraryFile file = bundler.locate(path);
              if (file != null && !file.isResource() && !file.path().endsWith(".json")) {
                files.put(path, file);
                paths.put(file, path);
              }
            });
    for (Root root : roots) {
      for (Request request : paths.containsKey(root.file()) ? root.requests() : Set.<Request>of()) {
        duals.add(
            root.file(),
            request.specifier(),
            request.kind() == Request.Kind.REQUIRE,
            paths.getOrDefault(root.file(), ""));
      }
    }
    for (Metafile.Input input : metafile.inputs().values()) {
      for (Metafile.Import each : input.imports()) {
        LibraryFile target =
            Request.isBare(each.specifier()) && !each.specifier().startsWith(Esbuild.VIRTUAL)
                ? files.get(each.target())
                : null;
        if (target != null) {
          duals.add(
              target,
              each.specifier(),
              each.use() == CompiledModule.Use.REQUIRE,
              paths.getOrDefault(target, ""));
        }
      }
    }
    return duals.addTo(bundler.decisions.unified);
  }

  private void add(LibraryFile target, String specifier, boolean isRequire, String path) {
    String format = metafile.input(path).format();
    Uses own = uses.computeIfAbsent(target.library(), library -> new Uses());
    own.names.add(Library.nameIn(specifier));
    if (!isRequire) {
      own.importedFormats.add(format);
      own.imported.add(path);
    } else if (!format.equals("esm")) {
      own.required.add(path);
    }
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
                                    && metafile.input(other).format().equals("esm")));
  }

  /** The file, and those that it names by a path. */
  private Set<String> inside(String path) {
    Set<String> found = new HashSet<>(Set.of(path));
    metafile.input(path).imports().stream()
        .filter(each -> each.specifier().startsWith("."))
        .map(Metafile.Import::target)
        .filter(Objects::nonNull)
        .forEach(found::add);
    return found;
  }

  private boolean addTo(Map<Library, Set<String>> unified) {
    boolean added = false;
    for (Map.Entry<Library, Uses> each : uses.entrySet()) {
      Map<String, Object> manifest = each.getKey().manifest();
      Uses own = each.getValue();
      // Between "module" and "main", esbuild has already chosen so, but with Node's rule for the
      // default.
      boolean isSwapped =
          manifest.containsKey("module")
              && !manifest.containsKey("exports")
              && !own.importedFormats.isEmpty();
      if (!own.required.isEmpty()
          && (isSwapped || (own.importedFormats.contains("esm") && !isWrapped(own)))) {
        added |=
            unified.computeIfAbsent(each.getKey(), library -> new TreeSet<>()).addAll(own.names);
      }
    }
    return added;
  }
}
