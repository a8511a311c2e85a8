package dev.packager.bundle;

import static dev.packager.bundle.VirtualFile.name;
import static dev.packager.bundle.VirtualFile.require;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.packager.js.BundleDefines;
import dev.packager.js.ScriptFlags;
import dev.packager.load.FrontEnd;
import dev.packager.load.StyleText;
import dev.packager.load.library.LibraryBundler;
import dev.packager.load.library.LibraryEntryPoint;
import dev.packager.load.library.LibraryFile;
import dev.packager.load.library.LibraryJob;
import dev.packager.load.library.LibraryStubs;
import dev.packager.load.library.Request;
import dev.packager.model.CompiledModule;
import dev.packager.model.CompiledModule.Form;
import dev.packager.model.CompiledModule.Link;
import dev.packager.model.CompiledModule.Use;
import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import dev.packager.model.Units;
import dev.packager.npm.Library;
import dev.packager.tool.WebResources;
import dev.packager.tool.esbuild.Esbuild;
import dev.packager.tool.esbuild.EsbuildMessages;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What esbuild bundles. The project's ES modules go in as they are, to be tree-shaken, and it reads
 * the libraries from the disk. Each input is made when it is first named.
 */
abstract class BundleGraph implements LibraryJob {
  static final String GLUE = "(packager)/";
  static final String PAGE = GLUE + "page.js";

  /** Ends the path of a script to which esbuild is to give Node's rule for default imports. */
  static final String AS_IN_NODE = CompiledModule.AS_IN_NODE + ".mjs";

  /** Stands on both sides of a path from the page, where no text has it. */
  private static final String HERE = "\uFFFF";

  final Context context;
  final LibraryBundler bundler;
  private final Map<String, VirtualFile> files = new HashMap<>();
  private final Set<String> planned = new HashSet<>();
  private final Deque<Runnable> work = new ArrayDeque<>();
  private final Map<String, LibraryEntryPoint> roots = new TreeMap<>();
  private final Map<Library, String> importers = new HashMap<>();

  /**
   * What the bundles of a page and of its workers share.
   *
   * @param withSource whether source maps hold the sources' text
   */
  record Context(
      FrontEnd front, BundleDefines defines, boolean withSource, Assets assets, Workers workers) {}

  BundleGraph(Context context) {
    this.context = context;
    bundler = context.front().bundler(false);
    bundler.errors().setImporters(importers);
  }

  abstract CompiledModule module(String key);

  /** Where a module's specifier leads; null if nowhere. */
  abstract @Nullable Link follow(CompiledModule from, String specifier, Use use);

  /** The input that an {@code import()} is to lead to. */
  abstract String lazy(Link link);

  /** The input that applies a style sheet. */
  abstract VirtualFile applied(CompiledModule module);

  /** The flags for the form of the output. */
  abstract List<String> format();

  @Override
  public List<String> flags() {
    List<String> flags =
        new ArrayList<>(ScriptFlags.forLibraries(context.front().sources().tsconfig()));
    flags.addAll(context.defines().flags());
    // ASCII runs the same whatever charset a server claims for it.
    flags.remove("--charset=utf8");
    flags.addAll(
        List.of(
            "--minify",
            "--outdir=" + Assets.FOLDER,
            "--sourcemap=external",
            "--sources-content=" + context.withSource(),
            "--define:global=globalThis"));
    flags.addAll(format());
    return flags;
  }

  @Override
  public Collection<LibraryEntryPoint> roots() {
    return roots.values();
  }

  @Override
  public Esbuild.Resolved resolve(String importer, String specifier, Use use) {
    CompiledModule from = requireNonNull(files.get(importer)).module();
    Link link = from == null ? null : follow(from, specifier, use);
    if (from == null || link == null) {
      return from == null ? Esbuild.Resolved.ON_DISK : Esbuild.Resolved.EXTERNAL;
    }
    LibraryEntryPoint root = root(link);
    if (root != null) {
      importers.putIfAbsent(root.file().library(), from.file().origin());
    }
    String path =
        use == Use.DYNAMIC
            ? lazy(link)
            : root != null && use == Use.IMPORT
                ? imported(link, root, specifier)
                : input(from, specifier, link);
    finishPlans();
    onImport(importer, specifier, path, use);
    VirtualFile target = files.get(path);
    return path == null
        ? Esbuild.Resolved.ON_DISK
        : Esbuild.Resolved.virtual(
            path, target != null && target.module() != null && target.module().input().pure());
  }

  /**
   * Is told where each import of a module leads. The path is null for one that is left to esbuild.
   */
  void onImport(String importer, String specifier, @Nullable String path, Use use) {}

  @Override
  public Esbuild.Loaded load(String path) {
    finishPlans();
    VirtualFile file = requireNonNull(files.get(path), path);
    return new Esbuild.Loaded(file.code().get(), file.loader(), null);
  }

  /** Queues the making of an input, once, and returns its path. */
  final String plan(String path, Supplier<VirtualFile> file) {
    if (planned.add(path)) {
      work.add(() -> files.put(path, file.get()));
    }
    return path;
  }

  final void finishPlans() {
    while (!work.isEmpty()) {
      work.removeFirst().run();
    }
  }

  final @Nullable VirtualFile file(String path) {
    return files.get(path);
  }

  /** The library's script that a link leads to, or null. */
  final @Nullable LibraryEntryPoint root(Link link) {
    String key = link.target().replace(CompiledModule.AS_IN_NODE, "");
    LibraryEntryPoint root =
        link.isDependency() ? null : context.front().imports().roots().get(key);
    if (root == null || module(link.target()).input().form() != Form.LIBRARY) {
      return null;
    }
    roots.put(key, root);
    return root;
  }

  /** The stub for a root's CommonJS twin, if everyone is to have that; else null. */
  private @Nullable String twin(LibraryEntryPoint root) {
    Request imported = root.request(Request.Kind.IMPORT);
    return imported != null && bundler.asCommonJs().contains(root.file().library())
        ? bundler.stubs().toRequiredAsImported(imported)
        : null;
  }

  /** Null if esbuild, left to itself, takes the import to the same script. */
  private @Nullable String imported(Link link, LibraryEntryPoint root, String specifier) {
    String twin = twin(root);
    return twin != null
            || root.requests().contains(new Request(null, specifier, Request.Kind.IMPORT))
        ? twin
        : bundler.stubs().toExports(root.file(), link.target().endsWith(CompiledModule.AS_IN_NODE));
  }

  /** The code of a module that {@code import()} takes for a promise of a library's script. */
  final String lazyLibrary(Link link, LibraryEntryPoint root) {
    String twin = twin(root);
    return twin != null
        ? LibraryStubs.lazy(name(twin))
        : "export {then} from "
            + name(
                bundler
                    .stubs()
                    .toLazy(root.file(), link.target().endsWith(CompiledModule.AS_IN_NODE)));
  }

  /** The input that one module's static import or require leads to. */
  String input(CompiledModule from, String specifier, Link link) {
    return link.isDependency()
        ? value(link)
        : new JsonInputs(this).seenBy(from, specifier, link, value(link));
  }

  /** The input whose exports are those of the link's target. */
  String value(Link link) {
    LibraryEntryPoint root = root(link);
    if (root != null) {
      Request imported = root.request(Request.Kind.IMPORT);
      String twin =
          twin(root) == null ? null : bundler.stubs().toRequired(requireNonNull(imported));
      return twin != null ? twin : bundler.stubs().to(root.file());
    }
    CompiledModule module = module(link.target());
    return plan(
        pathOf(module),
        () ->
            switch (module.input().form()) {
              case JSON -> JsonInputs.of(module);
              case STYLE ->
                  text(
                      module,
                      StyleText.joined(
                          module, this::module, each -> fromPage(context.assets().url(each))));
              case ASSET, FILE, PUBLIC -> text(module, fromPage(context.assets().url(module)));
              case WORKER -> worker(module);
              case APPLIED_STYLE -> applied(module);
              default -> script(module);
            });
  }

  final String value(String key) {
    return value(new Link(key, false, Use.REQUIRE));
  }

  /** esbuild goes by the extension in giving a file Node's rule for default imports. */
  String pathOf(CompiledModule module) {
    String origin =
        VirtualFile.path(module.file()) + CompiledModule.variant(module.key(), module.file());
    return origin.endsWith(".mjs") || origin.endsWith(".mts") ? origin + ".js" : origin;
  }

  VirtualFile script(CompiledModule module) {
    String mappings = module.input().mappings();
    return new VirtualFile(
        module.input().form().name().toLowerCase(Locale.ROOT),
        () -> VirtualFile.withMap(module.inputCode(), module.file(), mappings),
        module,
        mappings);
  }

  /** The key of the one module that a generated one stands for. */
  static String target(CompiledModule generated) {
    return generated.links().values().iterator().next().target();
  }

  private VirtualFile worker(CompiledModule module) {
    String path = context.workers().script(target(module));
    return path.isEmpty()
        ? VirtualFile.glue("module.exports=location.href")
        : text(module, fromPage(path));
  }

  private static String fromPage(String url) {
    return url.startsWith("data:") ? url : HERE + url + HERE;
  }

  /** An input that exports a text, with the page's URL filled in. */
  private VirtualFile text(CompiledModule module, String text) {
    if (!text.contains(HERE)) {
      return VirtualFile.data("text", text);
    }
    plan(PAGE, this::page);
    String[] pieces = text.split(HERE);
    String code =
        IntStream.range(0, pieces.length)
            .filter(i -> !pieces[i].isEmpty())
            .mapToObj(i -> i % 2 == 0 ? Json.quote(pieces[i]) : url(pieces[i]))
            .collect(Collectors.joining("+", "module.exports=", ""));
    return new VirtualFile("js", () -> code.getBytes(UTF_8), module, "");
  }

  /** The input that exports the URL of the site's folder. */
  VirtualFile page() {
    return VirtualFile.glue(WebResources.text("builtin/page.js"));
  }

  /** An expression for the URL of a file, by its path from the page. */
  String url(String path) {
    return require(PAGE) + "+" + Json.quote(path);
  }

  /** The source map of an output, with no path of this machine in it. */
  final byte[] mapOf(Esbuild.Bundled bundled, String output) {
    return bundler
        .paths()
        .inMap(
            requireNonNull(bundled.files().get(output + ".map")),
            PackagePaths.folder(output),
            context.withSource(),
            name -> name.replace(AS_IN_NODE, ""));
  }

  /** Throws if the bundle failed for code that only sloppy mode allows. */
  final void checkStrict(Esbuild.Bundled bundled) {
    for (Esbuild.Message error : bundled.errors()) {
      if (error.text().contains("strict mode")) {
        throw new NotStrictException(bundler.paths().shown(error.file()) + ": " + error.text());
      }
    }
  }

  /** Throws the bundle's errors, or says what has made it larger. */
  final void finish(Esbuild.Bundled bundled) {
    PackagerException.throwIfErrors(
        bundled.errors().stream().map(error -> diagnostic(error, true)).toList());
    List<String> whole = bundler.asCommonJs().stream().map(Library::name).sorted().toList();
    if (!whole.isEmpty()) {
      context
          .front()
          .tools()
          .log()
          .info(
              "Loaded with both import and require, so bundled as CommonJS and not tree-shaken: "
                  + Units.some(whole, 3));
    }
  }

  /** One of esbuild's messages, at its place in a source or a library. */
  final Diagnostic diagnostic(Esbuild.Message message, boolean isError) {
    LibraryFile inLibrary = bundler.paths().locate(message.file());
    if (inLibrary != null) {
      return bundler.errors().other(inLibrary, message, isError);
    }
    String path = Objects.toString(bundler.paths().shown(message.file()), "");
    String text =
        message
            .text()
            .replace(Esbuild.VIRTUAL, "")
            .replace(AS_IN_NODE, "")
            .replaceAll("(?:\\.\\./)+\\S*?(node_modules/)", "$1");
    VirtualFile file = files.get(path);
    if (file == null || file.module() == null) {
      return Diagnostic.error(
              text, "Build with -Dpackager.optimize=false, which leaves this module as it is.")
          .in(path);
    }
    return EsbuildMessages.diagnostic(
        new Esbuild.Message(message.id(), text, message.note(), path, message.position()),
        isError,
        file.module().file(),
        file.mappings());
  }
}
