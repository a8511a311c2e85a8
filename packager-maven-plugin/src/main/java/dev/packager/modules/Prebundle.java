package dev.packager.modules;

import dev.packager.load.library.LibraryResource;
import dev.packager.model.Compilation;
import dev.packager.model.Diagnostic;
import java.util.List;
import java.util.Map;

/**
 * The libraries' scripts as one CommonJS module, which exports for each root's key a function that
 * runs it. So each library has one instance, and runs no sooner than it is asked for.
 *
 * @param entries by their root's key
 * @param libraries those in the code, by label
 */
public record Prebundle(
    String code,
    Map<String, Entry> entries,
    Map<String, Compilation.Library> libraries,
    List<Diagnostic> warnings) {
  static final Prebundle NONE = new Prebundle("", Map.of(), Map.of(), List.of());

  /**
   * What running a root does.
   *
   * @param isEsModule whether it is one, or stands for one as its CommonJS twin
   * @param resources those that it reaches, in the order in which it does
   * @param splits whether it reaches an {@code import()}
   */
  record Entry(boolean isEsModule, List<Reached> resources, boolean splits) {}

  /**
   * What the code requires from the package.
   *
   * @param isLazy whether only an {@code import()} leads to it
   */
  record Reached(String key, LibraryResource resource, boolean isLazy) {}
}
