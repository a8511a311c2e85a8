package dev.packager.bundle;

import static java.util.Objects.requireNonNull;

import dev.packager.load.library.LibraryBundler;
import dev.packager.load.library.Request;
import dev.packager.load.library.Root;
import dev.packager.modules.Prebundle;
import java.util.Map;

/** The way from an optimized bundle's own files into the libraries on disk. */
public final class LibraryInputs {
  private final LibraryBundler bundler;
  private final Map<String, Root> roots;
  private final Prebundle bundle;

  /** Takes the bundle in the package, whose choices the page follows so that both run the same. */
  public LibraryInputs(LibraryBundler bundler, Map<String, Root> roots, Prebundle bundle) {
    this.bundler = bundler;
    this.roots = roots;
    this.bundle = bundle;
    bundler.follow(bundle);
    bundler.reach(roots.values().stream().flatMap(root -> root.requests().stream()).toList());
  }

  LibraryBundler bundler() {
    return bundler;
  }

  boolean has(String key) {
    return bundle.entries().containsKey(key);
  }

  Prebundle.Entry entry(String key) {
    return requireNonNull(bundle.entries().get(key), key);
  }

  Map<Request, Prebundle.Script> lazyImports() {
    return bundle.lazy();
  }

  /**
   * Whether esbuild, left to itself, takes this import to the module's script. It can then shake
   * it.
   */
  boolean isFoundByImport(String key, String specifier) {
    Root root = requireNonNull(roots.get(key));
    return root.file().equals(entry(key).script().file())
        && root.requests().contains(new Request(null, specifier, Request.Kind.IMPORT));
  }
}
