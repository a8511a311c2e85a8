package dev.packager.modules;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.packager.js.BundleDefines;
import dev.packager.js.ScriptFlags;
import dev.packager.load.FrontEnd;
import dev.packager.load.library.LibraryBundler;
import dev.packager.load.library.LibraryEntryPoint;
import dev.packager.load.library.LibraryFile;
import dev.packager.load.library.LibraryJob;
import dev.packager.load.library.LibraryResource;
import dev.packager.load.library.Request;
import dev.packager.model.Compilation;
import dev.packager.model.CompiledModule;
import dev.packager.model.Conventions;
import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import dev.packager.model.PackagerException;
import dev.packager.npm.Libraries;
import dev.packager.npm.Library;
import dev.packager.store.Fingerprint;
import dev.packager.store.Store;
import dev.packager.tool.esbuild.Esbuild;
import dev.packager.tool.esbuild.Metafile;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Bundles the libraries ahead, for a package of modules, the tests and the development server. The
 * result is kept beside the libraries, so that it outlives {@code mvn clean}.
 */
final class Prebundler implements LibraryJob {
  /** Where esbuild names an input in code that is not minified: in a comment, and as a function. */
  private static final Pattern NAMED =
      Pattern.compile("(?m)^(// |  \")((?:\\(disabled\\):)?\\.\\./[^\"\n]*)");

  private static final String RESOURCE = "(resources)/";

  private final LibraryBundler bundler;
  private final Collection<LibraryEntryPoint> roots;
  private final List<String> flags;
  private final Map<String, Prebundle.Reached> resources = new HashMap<>();
  private final Map<String, String> stubs = new LinkedHashMap<>();

  private Prebundler(
      LibraryBundler bundler, Collection<LibraryEntryPoint> roots, List<String> flags) {
    this.bundler = bundler;
    this.roots = roots;
    this.flags = flags;
  }

  /** Takes a file of the project that imports each library, for messages. */
  static Prebundle bundle(
      FrontEnd front,
      Collection<LibraryEntryPoint> roots,
      Map<Library, String> importers,
      boolean forTests) {
    Libraries libraries = front.libraries();
    Conventions conventions = front.sources().conventions();
    BundleDefines defines = BundleDefines.withLibraries(front.defines(), List.of());
    List<String> flags = new ArrayList<>(ScriptFlags.forLibraries(front.sources().tsconfig()));
    flags.addAll(defines.flags());
    // Minifying the syntax drops the branches for another NODE_ENV, and the files that they
    // require.
    flags.addAll(List.of("--format=cjs", "--minify-syntax", "--outdir=."));
    List<Object> key =
        new ArrayList<>(
            List.of(
                flags,
                defines.declarations(),
                forTests,
                libraries.identity(),
                front.tools().esbuild().identity(),
                conventions.dedupe(),
                Fingerprint.of(conventions.tools().byTool())));
    for (LibraryEntryPoint root : roots) {
      key.add(root.file().key());
      root.requests().stream()
          .map(request -> request.kind() + " " + request.specifier())
          .sorted()
          .forEach(key::add);
    }
    Store store =
        new Store(libraries.workFolder().resolve("bundles"), front.tools().cache().version());
    Prebundle bundle = store.getShared(Json.text(key), libraries.readings()::stillHold);
    if (bundle == null) {
      Prebundler job = new Prebundler(front.bundler(forTests), roots, flags);
      job.bundler.errors().setImporters(importers);
      bundle = job.result(job.bundler.bundle(job), defines);
      store.putShared(Json.text(key), libraries.readings().all(), bundle);
      int count = bundle.libraries().size();
      front
          .tools()
          .log()
          .info(
              "Bundled "
                  + count
                  + (count == 1 ? " library" : " libraries")
                  + (forTests ? " for the tests" : ""));
    }
    return bundle;
  }

  @Override
  public List<String> entries() {
    StringBuilder code = new StringBuilder("module.exports = {\n");
    for (LibraryEntryPoint root : roots) {
      Request imported = root.request(Request.Kind.IMPORT);
      String stub =
          imported != null && bundler.asCommonJs().contains(root.file().library())
              ? bundler.stubs().toRequired(imported)
              : null;
      stub = Esbuild.VIRTUAL + (stub == null ? bundler.stubs().to(root.file()) : stub);
      stubs.put(root.file().key(), stub);
      code.append(Json.quote(root.file().key()))
          .append(": () => require(")
          .append(Json.quote(stub))
          .append("),\n");
    }
    return List.of(bundler.stubs().of("entry", null, code.append("};").toString()));
  }

  @Override
  public List<String> flags() {
    return flags;
  }

  @Override
  public Collection<LibraryEntryPoint> roots() {
    return roots;
  }

  @Override
  public String resource(LibraryFile file, LibraryResource.Kind kind) {
    String path = RESOURCE + kind.key(file) + ".js";
    resources.put(
        Esbuild.VIRTUAL + path,
        new Prebundle.Reached(
            kind.key(file), new LibraryResource(file.library().route(), file.path(), kind), false));
    return path;
  }

  @Override
  public String lazy(LibraryFile script) {
    return bundler.stubs().toLazy(script, false);
  }

  @Override
  public Esbuild.Resolved resolve(String importer, String specifier, CompiledModule.Use use) {
    return Esbuild.Resolved.EXTERNAL;
  }

  @Override
  public Esbuild.Loaded load(String path) {
    String key = requireNonNull(resources.get(Esbuild.VIRTUAL + path)).key();
    return new Esbuild.Loaded(
        ("module.exports = require(" + Json.quote("/" + key) + ");").getBytes(UTF_8), "js", null);
  }

  private Prebundle result(Esbuild.Bundled bundled, BundleDefines defines) {
    PackagerException.throwIfErrors(bundled.errors().stream().map(this::error).toList());
    Metafile metafile = bundled.metafile();
    SortedSet<Diagnostic> warnings = new TreeSet<>();
    Map<String, Compilation.Library> described = bundler.describe(metafile, warnings);
    Set<String> splitting = new HashSet<>(metafile.inputs().keySet());
    splitting.removeIf(path -> metafile.targets(path, true).isEmpty());
    Map<String, Prebundle.Entry> entries = new TreeMap<>();
    roots.forEach(root -> entries.put(root.file().key(), describe(root, metafile, splitting)));
    String code =
        NAMED
            .matcher(new String(bundled.files().values().iterator().next(), UTF_8))
            .replaceAll(
                named ->
                    Matcher.quoteReplacement(
                        metafile.inputs().containsKey(named.group(2))
                            ? named.group(1) + bundler.paths().shown(named.group(2))
                            : named.group()));
    return new Prebundle(defines.before(code) + code, entries, described, List.copyOf(warnings));
  }

  private Diagnostic error(Esbuild.Message error) {
    LibraryFile file = bundler.paths().locate(error.file());
    return file == null
        ? bundler.errors().unplaced(error)
        : bundler.errors().other(file, error, true);
  }

  private Prebundle.Entry describe(
      LibraryEntryPoint root, Metafile metafile, Set<String> splitting) {
    String stub = requireNonNull(stubs.get(root.file().key()));
    boolean isEsModule =
        bundler.asCommonJs().contains(root.file().library())
            || metafile.targets(stub, false).stream()
                .anyMatch(path -> metafile.file(path).format().equals("esm"));
    if (resources.isEmpty() && splitting.isEmpty()) {
      return new Prebundle.Entry(isEsModule, List.of(), false);
    }
    Set<String> atOnce = metafile.reach(stub, false);
    Set<String> all = new LinkedHashSet<>(atOnce);
    all.addAll(metafile.reach(stub, true));
    List<Prebundle.Reached> reached = new ArrayList<>();
    for (String path : all) {
      Prebundle.Reached resource = resources.get(path);
      if (resource != null) {
        reached.add(
            new Prebundle.Reached(resource.key(), resource.resource(), !atOnce.contains(path)));
      }
    }
    return new Prebundle.Entry(isEsModule, reached, !Collections.disjoint(all, splitting));
  }
}
