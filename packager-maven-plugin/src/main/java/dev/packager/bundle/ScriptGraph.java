package dev.packager.bundle;

import static dev.packager.bundle.VirtualFile.name;
import static dev.packager.bundle.VirtualFile.require;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.packager.load.library.LibraryEntryPoint;
import dev.packager.load.library.LibraryFile;
import dev.packager.load.library.LibraryResource;
import dev.packager.load.library.LibraryStubs;
import dev.packager.model.Compilation;
import dev.packager.model.CompiledModule;
import dev.packager.model.CompiledModule.Form;
import dev.packager.model.CompiledModule.Link;
import dev.packager.model.CompiledModule.Use;
import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import dev.packager.tool.WebResources;
import dev.packager.tool.esbuild.Esbuild;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One page or worker as plain scripts, made from a package's compiled modules. What needs the
 * loader is left to {@link LoaderInputs}, which must know all of it before esbuild starts.
 */
final class ScriptGraph extends BundleGraph {
  private static final String ENTRY = GLUE + "entry.js";

  private final Map<String, CompiledModule> modules;
  private final StartupStyles styles;
  private final LoaderInputs loader;
  private final String main;
  private final Set<String> reachedLibraries = new HashSet<>();
  private boolean hasChunks;
  private boolean isSplit;

  ScriptGraph(
      Context context,
      Compilation compilation,
      String entry,
      StartupStyles styles,
      LoaderInputs.Source packages) {
    super(context);
    this.styles = styles;
    modules = compilation.modules();
    loader = new LoaderInputs(this, packages);
    main = value(entry);
    plan(ENTRY, () -> VirtualFile.glue("import " + name(main)));
    finishPlans();
    loader.finish();
  }

  /** Takes whether to split it into ES modules, for {@link Chunks}. */
  Esbuild.Bundled bundle(boolean split) {
    isSplit = split;
    return bundler.bundle(this);
  }

  boolean hasChunks() {
    return hasChunks;
  }

  /** What made the bundle larger than its imports. */
  SortedSet<String> notes() {
    return loader.notes();
  }

  @Override
  public List<String> entries() {
    return List.of(ENTRY);
  }

  @Override
  List<String> format() {
    return isSplit
        ? List.of("--format=esm", "--splitting", "--chunk-names=[hash]")
        : List.of("--format=iife");
  }

  @Override
  CompiledModule module(String key) {
    return requireNonNull(modules.get(key), key);
  }

  @Override
  @Nullable Link follow(CompiledModule from, String specifier, Use use) {
    return from.links().get(specifier);
  }

  @Override
  public String resource(LibraryFile file, LibraryResource.Kind kind) {
    if (!modules.containsKey(kind.key(file))) {
      throw new PackagerException(file.shown() + " changed during the build", "Build again.");
    }
    return value(kind.key(file));
  }

  @Override
  String value(Link link) {
    if (link.isDependency()) {
      return plan(
          GLUE + "package/" + PackagePaths.toUrl(link.target()).replace("/", "%2F") + ".js",
          () -> loader.exportsOf(link));
    }
    CompiledModule module = module(link.target());
    if (module.input().form() == Form.PACKAGED) {
      return plan(GLUE + "use/" + module.key() + ".js", () -> loader.exportsOf(module));
    }
    if (module.input().form() == Form.LIBRARY && reachedLibraries.add(module.key())) {
      for (Link resource : module.links().values()) {
        boolean isTheBundle =
            module(resource.target()).links().isEmpty()
                && module(resource.target()).input().form() == Form.LIBRARY;
        hasChunks |= resource.isLazy() && isTheBundle;
        if (!isTheBundle) {
          value(resource);
        }
      }
    }
    return super.value(link);
  }

  @Override
  VirtualFile script(CompiledModule module) {
    module.links().values().forEach(this::value);
    planLazyImports(module);
    return super.script(module);
  }

  void planLazyImports(CompiledModule module) {
    module.links().values().stream().filter(Link::isLazy).forEach(this::lazy);
  }

  @Override
  String lazy(Link link) {
    hasChunks = true;
    String path = value(link);
    LibraryEntryPoint root = root(link);
    if (root != null) {
      return chunk(link.target(), () -> lazyLibrary(link, root));
    }
    if (!link.isDependency() && module(link.target()).input().isEsModule()) {
      return chunk(path, () -> LibraryStubs.lazy(name(path)));
    }
    String interop =
        plan(GLUE + "import.js", () -> VirtualFile.glue(WebResources.text("builtin/import.js")));
    return chunk(
        path,
        () ->
            "export const then=(yes,no)=>"
                + require(interop)
                + "(()=>"
                + require(path)
                + ").then(yes,no)");
  }

  @Override
  public String lazy(LibraryFile script) {
    String stub = bundler.stubs().toLazy(script, false);
    return chunk(stub, () -> "export {then} from " + name(stub));
  }

  /**
   * The entry of a chunk. It imports the app, so that all start-up code stays in one chunk, in its
   * own order: esbuild would run what is shared with this chunk first.
   */
  private String chunk(String path, Supplier<String> code) {
    return plan(
        GLUE + "lazy/" + path + ".js",
        () ->
            new VirtualFile(
                "js", () -> ("import " + name(main) + ";" + code.get()).getBytes(UTF_8), null, ""));
  }

  @Override
  VirtualFile applied(CompiledModule module) {
    String css = name(value(target(module)));
    return VirtualFile.glue(
        styles.has(module)
            ? "export {default} from " + css
            : "import css from "
                + css
                + ";export default "
                + require(value("node_modules/packager/style"))
                + "(css)");
  }
}
