package dev.packager.model;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What an app's site is made from, and what its files are called.
 *
 * @param entries the pages come first; the other layouts have none
 * @param manifest the path in the site of a manifest in Vite's format, or null
 * @param outDir the folder that Vite would write, from the POM's folder, if a server relies on it
 * @param copiesTemplates whether the HTML and SVG files below the root go among the classes
 */
public record SitePlan(
    List<SiteEntry> entries,
    OutputNames names,
    @Nullable String manifest,
    @Nullable String outDir,
    boolean copiesTemplates) {
  public static final SitePlan NONE = new SitePlan(List.of(), OutputNames.USUAL, null, null, false);

  /** Whether some entry is a script or a style sheet. */
  public boolean hasBareEntries() {
    return entries.stream().anyMatch(entry -> !entry.isPage());
  }

  /** Whether every page is a server's. */
  public boolean hasNoPage() {
    return !entries.isEmpty() && !entries.get(0).isPage();
  }

  /** Whether a page that we did not write may load a script, which must then need no other tag. */
  public boolean standsAlone() {
    return hasBareEntries() || manifest != null || names.entries() != null;
  }
}
