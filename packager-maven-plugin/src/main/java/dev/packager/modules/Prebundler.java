package dev.packager.modules;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.packager.js.BundleDefines;
import dev.packager.load.library.AssetUrls;
import dev.packager.load.library.DualPackages;
import dev.packager.load.library.LibraryBundler;
import dev.packager.load.library.LibraryFile;
import dev.packager.load.library.LibraryHooks;
import dev.packager.load.library.Metafile;
import dev.packager.load.library.Request;
import dev.packager.load.library.Root;
import dev.packager.model.Compilation;
import dev.packager.model.CompiledModule;
import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import dev.packager.model.PackagerException;
import dev.packager.npm.Libraries;
import dev.packager.npm.Library;
import dev.packager.tool.esbuild.Esbuild;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Bundles the libraries ahead, for the package, the tests and the development server. */
public final class Prebundler {
  /** Where esbuild names an input in code that is not minified: in a comment, and as a function. */
  private static final Pattern NAMED =
      Pattern.compile("(?m)^(// |  \")((?:\\(disabled\\):)?\\.\\./[^\"\n]*)");

  /** Marks a namespace as browsers do. Vue takes the default export only from what has the mark. */
  public static final String AS_MODULE =
      "Object.defineProperty(%s,Symbol.toStringTag,{value:\"Module\"})";

  /**
   * The helper with which esbuild fills a namespace, minified or not. It has no option for that
   * mark.
   */
  private static final Pattern FILLS_NAMESPACE =
      Pattern.compile(
          "\\A.{0,20000}?= ?\\(([\\w$]+), ?[\\w$]+\\) ?=> ?\\{\\s*(for ?\\(var [\\w$]+ in [\\w$]+\\)\\s*[\\w$]+\\(\\1, ?[\\w$]+, ?\\{ ?get:)",
          Pattern.DOTALL);

  private static final String RESOURCE = "(resources)/";

  private final LibraryBundler bundler;
  private final Libraries libraries;
  private final Collection<Root> roots;
  private final Map<String, Prebundle.Resource> resources = new ConcurrentHashMap<>();
  private final Map<String, String> doors = new LinkedHashMap<>();

  private boolean isLean;
  private Metafile metafile = new Metafile(Map.of());

  /** Takes a file of the project that imports each library, for messages. */
  public Prebundler(
      LibraryBundler bundler,
      Libraries libraries,
      Collection<Root> roots,
      Map<Library, String> importers) {
    this.bundler = bundler;
    this.libraries = libraries;
    this.roots = roots;
    bundler.errors().setImporters(importers);
  }

  /**
   * Makes the bundle small, as the optimized page is that takes its place for visitors.
   *
   * @param used all that the project reads of some of the roots
   */
  public void makeLean(Map<LibraryFile, Set<String>> used) {
    isLean = true;
    bundler.decisions.indexes.cut(used);
  }

  /** Takes the flags for the project's language options, and the compiler of components. */
  public Prebundle bundle(
      List<String> languageFlags,
      BundleDefines defines,
      Function<LibraryFile, Prebundle.Compiled> components) {
    bundler.components = components;
    List<String> flags = new ArrayList<>(languageFlags);
    flags.addAll(defines.flags());
    // Minifying the syntax drops the branches for another NODE_ENV, and the files that they
    // require.
    flags.addAll(
        List.of(
            "--format=cjs",
            "--minify-syntax",
            "--outdir=.",
            "--log-override:empty-import-meta=warning"));
    if (isLean) {
      flags.add("--minify");
    }
    bundler.reach(roots.stream().flatMap(root -> root.requests().stream()).toList());
    Esbuild.Bundled bundled;
    boolean again;
    do {
      String entry = entry();
      LibraryHooks hooks =
          new LibraryHooks(bundler.map, bundler.doors(), bundler.decisions, this::resource);
      String door = bundler.doors().of("entry", null, entry);
      bundled =
          bundler.run(
              new LibraryBundler.Job(door, flags, resourceInputs(), this::resource), hooks, true);
      metafile = Metafile.of(bundled.metafile());
      // The entry changes if a root turns out to have no CommonJS build.
      again = DualPackages.unify(metafile, roots, bundler) || !entry.equals(entry());
      again |= noteAssetUrls(bundled);
      again |=
          bundler.decisions.indexes.restore(
              metafile, bundled.errors(), doors.values(), bundler::locate);
    } while (again);
    PackagerException.throwIfErrors(bundled.errors().stream().map(this::error).toList());
    return result(bundled, defines);
  }

  /** Says whether a file has been found whose assets are still to be built in. */
  private boolean noteAssetUrls(Esbuild.Bundled bundled) {
    List<LibraryFile> files =
        bundled.warnings().stream()
            .map(this::withImportMeta)
            .filter(Objects::nonNull)
            .distinct()
            .toList();
    return bundler.decisions.locating.addAll(
        files.stream().filter(file -> AssetUrls.rewrite(file) != null).toList());
  }

  private @Nullable LibraryFile withImportMeta(Esbuild.Message warning) {
    return warning.id().equals("empty-import-meta") ? bundler.locate(warning.file()) : null;
  }

  private Diagnostic error(Esbuild.Message error) {
    LibraryFile file = bundler.locate(error.file());
    return file == null
        ? bundler.errors().unplaced(error)
        : bundler.errors().other(file, error, true);
  }

  private String entry() {
    StringBuilder code = new StringBuilder("module.exports = {\n");
    for (Root root : roots) {
      Request imported = root.request(Request.Kind.IMPORT);
      String door =
          imported != null && bundler.decisions.unified.containsKey(root.file().library())
              ? bundler.doors().toRequired(imported)
              : null;
      door = Esbuild.VIRTUAL + (door == null ? bundler.doors().to(root.file()) : door);
      doors.put(root.file().key(), door);
      code.append(Json.quote(root.file().key()))
          .append(": () => require(")
          .append(Json.quote(door))
          .append("),\n");
    }
    return code.append("};").toString();
  }

  private String resource(LibraryFile file, boolean applied) {
    Prebundle.Resource resource = new Prebundle.Resource(file, applied, false);
    String path = RESOURCE + resource.key() + ".js";
    resources.put(Esbuild.VIRTUAL + path, resource);
    return path;
  }

  private Esbuild.Inputs resourceInputs() {
    return new Esbuild.Inputs() {
      @Override
      public Esbuild.Resolved resolve(String importer, String specifier, CompiledModule.Use use) {
        return Esbuild.Resolved.EXTERNAL;
      }

      @Override
      public Esbuild.Loaded load(String path) {
        String key = requireNonNull(resources.get(Esbuild.VIRTUAL + path)).key();
        return new Esbuild.Loaded(
            ("module.exports = require(" + Json.quote("/" + key) + ");").getBytes(UTF_8),
            "js",
            null);
      }
    };
  }

  private Prebundle result(Esbuild.Bundled bundled, BundleDefines defines) {
    Map<String, Compilation.Library> described = new TreeMap<>();
    Map<Request, Prebundle.Script> lazy = new LinkedHashMap<>();
    Set<String> splitting = new HashSet<>();
    SortedSet<Diagnostic> warnings = new TreeSet<>(bundler.errors().warnings());
    metafile
        .inputs()
        .forEach(
            (path, input) -> {
              LibraryFile file = bundler.locate(path);
              if (file == null) {
                return;
              }
              if (!described.containsKey(file.library().label())) {
                described.put(file.library().label(), file.library().describe());
                warnings.addAll(libraries.warnings(file.library()));
              }
              for (Metafile.Import each : input.imports()) {
                String target = each.use() == CompiledModule.Use.DYNAMIC ? each.target() : null;
                Prebundle.Script script = target == null ? null : script(target);
                if (target != null) {
                  splitting.add(path);
                }
                if (script != null) {
                  lazy.put(new Request(file, each.specifier(), Request.Kind.IMPORT), script);
                }
              }
            });
    for (Esbuild.Message warning : bundled.warnings()) {
      LibraryFile file = withImportMeta(warning);
      Diagnostic found = file == null ? null : bundler.errors().other(file, warning, false);
      // Libraries guard the other fields, which only some bundlers have.
      if (found != null && found.lineText().startsWith("import.meta.url", found.column() - 1)) {
        warnings.add(found);
      } else if (found != null
          && found.lineText().startsWith("import.meta.glob", found.column() - 1)) {
        throw new PackagerException(
            Diagnostic.error(
                    "import.meta.glob is not filled in inside a library",
                    "If it is of your workspace, give its source folder an alias in <aliases>.")
                .at(found.file(), "", found.line(), found.column()));
      }
    }
    Map<String, Prebundle.Entry> entries = new TreeMap<>();
    roots.forEach(root -> entries.put(root.file().key(), describe(root, splitting)));
    String code = code(bundled);
    return new Prebundle(
        defines.before(code) + code,
        entries,
        lazy,
        bundler.decisions.unified,
        bundler.decisions.missing,
        bundler.decisions.locating,
        bundler.decisions.compiled,
        bundler.decisions.indexes.code(),
        BundleDefines.unsetIn(code),
        described,
        List.copyOf(warnings));
  }

  private String code(Esbuild.Bundled bundled) {
    String code = new String(bundled.files().values().iterator().next(), UTF_8);
    Matcher helper = FILLS_NAMESPACE.matcher(code);
    if (helper.find()) {
      code =
          code.substring(0, helper.start(2))
              + AS_MODULE.formatted(helper.group(1))
              + ";"
              + code.substring(helper.start(2));
    }
    return isLean
        ? code
        : NAMED
            .matcher(code)
            .replaceAll(
                named ->
                    Matcher.quoteReplacement(
                        metafile.inputs().containsKey(named.group(2))
                            ? named.group(1) + bundler.shown(named.group(2))
                            : named.group()));
  }

  /** The library's script behind an input and any doors; null for a resource or an empty module. */
  private Prebundle.@Nullable Script script(String path) {
    LibraryFile file = bundler.locate(path);
    if (file != null) {
      return file.isResource()
          ? null
          : new Prebundle.Script(file, metafile.input(path).format().equals("esm"));
    }
    List<Metafile.Import> imports = metafile.input(path).imports();
    String next = imports.isEmpty() ? null : imports.get(0).target();
    return next == null ? null : script(next);
  }

  private Prebundle.Entry describe(Root root, Set<String> splitting) {
    String door = requireNonNull(doors.get(root.file().key()));
    Prebundle.Script script =
        Objects.requireNonNullElse(script(door), new Prebundle.Script(root.file(), false));
    if (resources.isEmpty() && splitting.isEmpty()) {
      return new Prebundle.Entry(script, List.of(), false);
    }
    Set<String> atOnce = metafile.reach(door, false);
    Set<String> all = new LinkedHashSet<>(atOnce);
    all.addAll(metafile.reach(door, true));
    List<Prebundle.Resource> reached = new ArrayList<>();
    for (String path : all) {
      Prebundle.Resource resource = resources.get(path);
      if (resource != null) {
        reached.add(
            new Prebundle.Resource(resource.file(), resource.applied(), !atOnce.contains(path)));
      }
    }
    return new Prebundle.Entry(script, reached, !Collections.disjoint(all, splitting));
  }
}
