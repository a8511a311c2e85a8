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
    paths.forEach(
        path -> numbers.add(files.computeIfAbsent(PackagePaths.name(path), name -> files.size())));
    chunks.put(id, numbers);
  }

  Map<String, Object> json() {
    return Json.object("global", loader, "files", files.keySet(), "chunks", chunks);
  }

  /** The code that gives a site's page its loader; none if it has no lazy chunk. */
  String prelude() {
    return chunks.isEmpty()
        ? ""
        : "(TABLE=>{"
            + WebResources.text("optimized/lazy.js").strip()
            + "})("
            + Json.text(json())
            + ");";
  }
}
