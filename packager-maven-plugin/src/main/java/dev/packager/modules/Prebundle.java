package dev.packager.modules;

import dev.packager.load.library.LibraryFile;
import dev.packager.load.library.Request;
import dev.packager.model.Compilation;
import dev.packager.model.CompiledModule;
import dev.packager.model.Diagnostic;
import dev.packager.npm.Library;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The libraries' scripts as one CommonJS module, which exports for each root's key a function that
 * runs it. So each library has one instance, and runs no sooner than it is asked for.
 *
 * @param entries by their root's key
 * @param lazy where each {@code import()} in the libraries leads
 * @param unified the libraries whose imports got their CommonJS build, with the names that they go
 *     by
 * @param missing the imports that are left to fail in the browser
 * @param locating the files whose URLs of assets were rewritten
 * @param compiled the code of the components that it has
 * @param indexes the code of those that were cut
 * @param unset the fields of {@code process.env} that it reads, and that have no value
 * @param libraries those in the code, by label
 */
public record Prebundle(
    String code,
    Map<String, Entry> entries,
    Map<Request, Script> lazy,
    Map<Library, Set<String>> unified,
    Set<Request> missing,
    Set<LibraryFile> locating,
    Map<LibraryFile, Compiled> compiled,
    Map<LibraryFile, String> indexes,
    Set<String> unset,
    Map<String, Compilation.Library> libraries,
    List<Diagnostic> warnings) {

  public static final Prebundle NONE =
      new Prebundle(
          "", Map.of(), Map.of(), Map.of(), Set.of(), Set.of(), Map.of(), Map.of(), Set.of(),
          Map.of(), List.of());

  /** A component's code, and the name of esbuild's loader for it. */
  public record Compiled(String code, String loader) {}

  /** A script that the bundle runs. */
  public record Script(LibraryFile file, boolean isEsModule) {}

  /**
   * What running a root does.
   *
   * @param script the root's own file, or its CommonJS twin
   * @param resources those that it reaches, in the order in which it does
   * @param splits whether it reaches an {@code import()}
   */
  public record Entry(Script script, List<Resource> resources, boolean splits) {}

  /**
   * A style sheet or an asset, which the code requires from the package.
   *
   * @param isLazy whether only an {@code import()} leads to it
   */
  public record Resource(LibraryFile file, boolean applied, boolean isLazy) {
    public String key() {
      return file.key() + (applied ? CompiledModule.APPLIED : "");
    }
  }
}
