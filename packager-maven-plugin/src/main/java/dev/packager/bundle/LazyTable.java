package dev.packager.bundle;

import dev.packager.model.Json;
import dev.packager.model.PackagePaths;
import dev.packager.tool.WebResources;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What a page must fetch for each {@code import()}. Its form is that of {@code optimized/table.ts}.
 */
final class LazyTable {
  private final String loader;
  private final Map<String, Integer> files = new LinkedHashMap<>();
  private final Map<String, List<Integer>> chunks = new LinkedHashMap<>();

  /** Takes the global through which chunks ask. */
  LazyTable(String loader) {
    this.loader = loader;
  }

  /** Takes the path of the chunk, and then those of the scripts and the sheets that it needs. */
  void add(String id, boolean isCommonJs, List<String> paths) {
    List<Integer> numbers = new ArrayList<>(List.of(isCommonJs ? 1 : 0));
    paths.forEach(path -> numbers.add(files.computeIfAbsent(path, same -> files.size())));
    chunks.put(id, numbers);
  }

  /** With paths from a folder of the site. */
  Map<String, Object> json(String folder) {
    List<String> paths =
        files.keySet().stream().map(path -> PackagePaths.relative(folder, path)).toList();
    return Json.object("global", loader, "files", paths, "chunks", chunks);
  }

  /**
   * The code that sets up the loader, for a script in a folder; none if there is no lazy chunk.
   *
   * @param ownUrl an expression for that script's URL
   */
  String code(String folder, String ownUrl) {
    return chunks.isEmpty()
        ? ""
        : "((TABLE,OWN_URL)=>{"
            + WebResources.text("optimized/lazy.js").strip()
            + "})("
            + Json.text(json(folder))
            + ","
            + ownUrl
            + ");";
  }
}
