package dev.packager.bundle;

import dev.packager.model.SiteEntry;
import dev.packager.tool.esbuild.Metafile;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What esbuild has made of an app, by its own paths.
 *
 * @param starts one for each of the site's entries
 * @param lazyOrigins the source that a lazy chunk stands for, by its entry point
 */
record AppChunks(
    Metafile metafile,
    Map<String, ModuleChunks.Chunk> chunks,
    List<Start> starts,
    Map<String, String> lazyOrigins) {
  /**
   * What one entry needs.
   *
   * @param key of the module that runs it in a package
   * @param startup its chunk, and then what that imports; none for a style sheet
   * @param lazy by each chunk that it may load
   */
  record Start(
      SiteEntry entry,
      String key,
      List<String> startup,
      AppSheets.@Nullable Sheet sheet,
      Map<String, Lazy> lazy) {}

  /** A lazy chunk, then the others that it needs and that are not loaded yet; and their sheets. */
  record Lazy(List<String> scripts, List<AppSheets.Sheet> sheets) {}

  /**
   * Fills in each start's lazy chunks.
   *
   * @param sharesLoader whether one table serves all, so that a chunk can count only on what each
   *     entry that may load it starts with
   */
  void findLazy(ChunkSheets marks, AppSheets sheets, boolean sharesLoader) {
    Map<String, Set<String>> common = new HashMap<>();
    for (Start start : sharesLoader ? starts : List.<Start>of()) {
      lazyOf(start)
          .forEach(
              lazy ->
                  common
                      .computeIfAbsent(lazy, same -> new HashSet<>(start.startup()))
                      .retainAll(start.startup()));
    }
    for (Start start : starts) {
      Set<String> startup = Set.copyOf(start.startup());
      for (String lazy : lazyOf(start)) {
        Set<String> loaded = common.getOrDefault(lazy, startup);
        start
            .lazy()
            .put(
                lazy,
                new Lazy(
                    metafile.reach(lazy, false).stream()
                        .filter(chunk -> !loaded.contains(chunk))
                        .toList(),
                    marks.ofLazy(lazy, loaded).entrySet().stream()
                        .map(
                            each ->
                                sheets.ofChunk(each.getValue(), ModuleChunks.name(each.getKey())))
                        .toList()));
      }
    }
  }

  private List<String> lazyOf(Start start) {
    return start.startup().stream()
        .limit(1)
        .flatMap(output -> metafile.reach(output, true).stream())
        .flatMap(chunk -> metafile.targets(chunk, true).stream())
        .distinct()
        .toList();
  }
}
