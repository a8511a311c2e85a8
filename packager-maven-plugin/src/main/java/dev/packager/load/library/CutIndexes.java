package dev.packager.load.library;

import dev.packager.tool.esbuild.Esbuild;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The indexes of one bundle that esbuild reads as a {@link Barrel} has cut them.
 *
 * @param code what is left of each
 */
public record CutIndexes(Map<LibraryFile, String> code) {
  private static final Pattern NO_EXPORT =
      Pattern.compile("No matching export in \"(.*)\" for import");

  /** Cuts those that allow it to these exports. */
  public void cut(Map<LibraryFile, Set<String>> used) {
    used.forEach((file, names) -> code.computeIfAbsent(file, same -> Barrel.cut(file, names)));
  }

  /** Whether the error may go away once an index is whole again. */
  boolean mayCause(Esbuild.Message error) {
    return !code.isEmpty() && NO_EXPORT.matcher(error.text()).lookingAt();
  }

  /**
   * Gives back its whole index to a library that another one imports, or whose files import each
   * other and so depend on the index for their order. Says whether it did.
   *
   * @param doors the inputs through which the project itself imports
   * @param locate gives the file behind one of esbuild's paths
   */
  public boolean restore(
      Metafile metafile,
      List<Esbuild.Message> errors,
      Collection<String> doors,
      Function<String, @Nullable LibraryFile> locate) {
    if (code.isEmpty()) {
      return false;
    }
    Map<String, LibraryFile> byPath = new HashMap<>();
    Set<LibraryFile> needed = new HashSet<>();
    for (String path : metafile.inputs().keySet()) {
      LibraryFile file = locate.apply(path);
      if (file != null && code.containsKey(file)) {
        byPath.put(path, file);
        needed.addAll(metafile.reachesCycle(path) ? Set.of(file) : Set.of());
      }
    }
    for (Map.Entry<String, Metafile.Input> input : metafile.inputs().entrySet()) {
      for (Metafile.Import each : input.getValue().imports()) {
        if (byPath.containsKey(each.target()) && !doors.contains(input.getKey())) {
          needed.add(byPath.get(each.target()));
        } else if (each.specifier().startsWith(".") && each.specifier().contains("*")) {
          // esbuild does not say which files a computed import may be.
          LibraryFile importer = locate.apply(input.getKey());
          code.keySet().stream()
              .filter(file -> importer != null && file.library().equals(importer.library()))
              .forEach(needed::add);
        }
      }
    }
    for (Esbuild.Message error : errors) {
      Matcher missed = NO_EXPORT.matcher(error.text());
      LibraryFile file = missed.lookingAt() ? locate.apply(missed.group(1)) : null;
      // It may be missed further on, in a file that exports all of the index.
      needed.addAll(file != null && code.containsKey(file) ? Set.of(file) : code.keySet());
    }
    return code.keySet().removeAll(needed);
  }
}
