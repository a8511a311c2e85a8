package dev.packager.bundle;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.load.library.LibraryFile;
import dev.packager.tool.esbuild.Metafile;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Which style sheets go with which chunks, in the order of their imports. */
final class ChunkSheets {
  private final Metafile metafile;
  private final Map<String, String> sheets;

  /** The chunk in which each sheet's place has been left after tree shaking. */
  private final Map<String, String> chunks = new HashMap<>();

  private final Map<String, List<String>> byChunk = new HashMap<>();

  ChunkSheets(Metafile metafile, AppGraph graph) {
    this.metafile = metafile;
    sheets = graph.sheets();
    Map<String, String> places = new HashMap<>();
    metafile
        .outputs()
        .forEach((path, output) -> output.inputs().forEach(input -> places.put(input, path)));
    sheets.keySet().forEach(input -> chunks.computeIfAbsent(input, places::get));
    for (String importer :
        chunks.size() == sheets.size() ? Set.<String>of() : metafile.inputs().keySet()) {
      for (String input : metafile.targets(importer, false)) {
        if (sheets.containsKey(input)
            && !chunks.containsKey(input)
            && isBarrel(graph.bundler.paths().locate(importer))) {
          chunks.computeIfAbsent(input, same -> nearest(importer, places, new HashSet<>()));
        }
      }
    }
  }

  /**
   * esbuild drops a barrel file even if its {@code export *} is used, and would take its sheets
   * along.
   */
  private static boolean isBarrel(@Nullable LibraryFile file) {
    return file != null
        && Pattern.compile("\\bexport\\s*\\*\\s*from")
            .matcher(new String(file.library().read(file.path()), UTF_8))
            .find();
  }

  /** The chunk of the nearest file that leads to this one. */
  private @Nullable String nearest(String path, Map<String, String> places, Set<String> seen) {
    return places.containsKey(path)
        ? places.get(path)
        : metafile.inputs().keySet().stream()
            .filter(
                importer -> metafile.targets(importer, false).contains(path) && seen.add(importer))
            .map(importer -> nearest(importer, places, seen))
            .filter(Objects::nonNull)
            .findFirst()
            .orElse(null);
  }

  private List<String> reached(String entry) {
    return chunks.isEmpty()
        ? List.of()
        : metafile.reach(metafile.file(entry).entryPoint(), false).stream()
            .filter(chunks::containsKey)
            .toList();
  }

  /** The keys of all that a page starts with, which are one file. */
  List<String> ofPage(String entry) {
    return reached(entry).stream().map(sheets::get).toList();
  }

  /**
   * Those of a lazy chunk and of the chunks that it needs, by chunk. Its own come last, as in Vite.
   */
  Map<String, List<String>> ofLazy(String entry, Set<String> loaded) {
    Map<String, List<String>> found = new LinkedHashMap<>();
    for (String input : loaded.containsAll(chunks.values()) ? List.<String>of() : reached(entry)) {
      if (!loaded.contains(chunks.get(input))) {
        found.computeIfAbsent(chunks.get(input), chunk -> new ArrayList<>()).add(sheets.get(input));
      }
    }
    // A shared chunk has one file, whoever reaches it.
    found.replaceAll((chunk, keys) -> byChunk.computeIfAbsent(chunk, same -> keys));
    List<String> own = found.remove(entry);
    if (own != null) {
      found.put(entry, own);
    }
    return found;
  }
}
