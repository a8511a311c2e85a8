package dev.packager.model;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;

/**
 * The compiled modules of a package.
 *
 * @param modules by key, sorted
 * @param entryPoint the key of the module that runs first
 * @param libraries the npm libraries that modules came from, by their folder in the package
 * @param bundled the folders of those whose scripts are in the bundle of libraries
 */
public record Compilation(
    SortedMap<String, CompiledModule> modules,
    String entryPoint,
    Map<String, Library> libraries,
    Set<String> bundled,
    List<Diagnostic> warnings) {

  /**
   * An npm library.
   *
   * @param license its SPDX name, or empty
   * @param notice the text of its licence files
   * @param bytes how much of it has been bundled
   */
  public record Library(
      String name, String version, String license, String notice, boolean testOnly, long bytes) {
    public Library withBytes(long count) {
      return new Library(name, version, license, notice, testOnly, count);
    }
  }
}
