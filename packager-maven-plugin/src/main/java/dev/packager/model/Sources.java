package dev.packager.model;

import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What there is to compile.
 *
 * @param files sorted by path
 * @param fingerprints of each file's bytes, by origin
 * @param ignored the origins of what git ignores, folders ending in a slash, to explain an absence
 * @param folder where an app's other files are found as they are reached; null if {@code files} has
 *     all
 * @param project all of the project, for the compilers that read by themselves; null for a package
 * @param publicFiles by their path beside the page
 * @param pages gives an app's pages, or the template, or none. Parsing them waits until then
 */
public record Sources(
    List<SourceFile> files,
    Map<String, String> fingerprints,
    TsConfig tsconfig,
    Set<String> ignored,
    Conventions conventions,
    @Nullable SourceFolder folder,
    @Nullable SourceFolder project,
    SortedMap<String, Path> publicFiles,
    Supplier<List<WebPage>> pages) {

  /** The files, with those of an app that have been reached, sorted by path. */
  public Collection<SourceFile> all() {
    if (folder == null) {
      return files;
    }
    SortedMap<String, SourceFile> all = new TreeMap<>();
    for (Collection<SourceFile> some : List.of(folder.reached(), files)) {
      some.forEach(file -> all.put(file.path(), file));
    }
    return all.values();
  }
}
