package dev.packager.pipeline;

import dev.packager.model.Content;
import dev.packager.model.SiteEntry;
import dev.packager.store.Fingerprint;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Tells what a build means to a server's pages, which load our entries. */
final class EntryUpdates {
  private Map<String, String> shown = Map.of();

  /** What open pages must do. */
  enum Effect {
    NONE,
    SWAP_SHEETS,
    RELOAD
  }

  /** Takes the site as it is now, and the paths that were saved. */
  Effect of(Map<String, Content> site, Set<Path> changed) {
    Map<String, String> before = shown;
    shown = new HashMap<>();
    site.forEach((path, content) -> shown.put(path, Fingerprint.of(content.bytes())));
    List<String> differing =
        shown.keySet().stream()
            .filter(path -> before.containsKey(path) && !before.get(path).equals(shown.get(path)))
            .toList();
    List<String> saved =
        changed.stream()
            .filter(path -> !Files.isDirectory(path))
            .map(path -> path.toUri().getRawPath())
            .filter(path -> path.matches(".*/(src/main|classes/templates)/.*"))
            .toList();
    if (before.isEmpty()
        || differing.stream().anyMatch(path -> !path.matches("(?s).*\\.(css|map)"))
        || saved.stream().anyMatch(EntryUpdates::mayBeInPages)) {
      return Effect.RELOAD;
    }
    return !shown.equals(before) || saved.stream().anyMatch(path -> path.endsWith(".css"))
        ? Effect.SWAP_SHEETS
        : Effect.NONE;
  }

  /**
   * A template, its messages or a static file. Compiled code shows only once the server restarts.
   */
  private static boolean mayBeInPages(String path) {
    return !SiteEntry.isSheet(path)
        && !path.matches(".*(\\.(java|kt|scala|groovy)|/tailwind\\.config\\.\\w+)");
  }
}
