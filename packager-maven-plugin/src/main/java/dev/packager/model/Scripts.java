package dev.packager.model;

import java.util.List;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/**
 * What an optimized page runs. Paths are relative to the page.
 *
 * @param startup the scripts to run, in order
 * @param modules null if they are plain scripts
 * @param styles the style sheets to link, in order
 * @param files those, and the chunks, assets and source maps
 */
public record Scripts(
    List<String> startup,
    @Nullable Modules modules,
    List<String> styles,
    SortedMap<String, byte[]> files) {
  /**
   * What ES modules need besides.
   *
   * @param preloads the chunks that they import statically
   * @param prelude the code that must run before them, in a plain script beside them
   */
  public record Modules(List<String> preloads, String prelude) {}

  /** Whether the page needs the file in order to start. */
  public boolean startsWith(String path) {
    return startup.contains(path)
        || styles.contains(path)
        || (modules != null && modules.preloads().contains(path));
  }
}
