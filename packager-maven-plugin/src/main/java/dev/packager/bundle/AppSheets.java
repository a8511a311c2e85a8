package dev.packager.bundle;

import static java.util.Objects.requireNonNull;

import dev.packager.model.OutputNames;
import dev.packager.model.PackagePaths;
import dev.packager.model.SiteEntry;
import dev.packager.store.Sha256;
import dev.packager.tool.esbuild.Esbuild;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The style sheets that an app's site is to have, which are bundled once all are known. */
final class AppSheets {
  private final Assets assets;
  private final Map<Sheet, String> paths = new LinkedHashMap<>();

  /**
   * One file.
   *
   * @param keys of the sources in it
   * @param entry what it is named after
   */
  record Sheet(List<String> keys, SiteEntry entry) {}

  AppSheets(Assets assets) {
    this.assets = assets;
  }

  /** The sheet that an entry starts with; null if it has no keys. */
  @Nullable Sheet ofEntry(List<String> keys, SiteEntry entry) {
    // Pages that have the same styles share one file.
    boolean isShared = entry.isPage() && assets.names.assets() == null;
    return keys.isEmpty()
        ? null
        : add(new Sheet(keys, isShared ? new SiteEntry("main", "", false) : entry));
  }

  Sheet ofChunk(List<String> keys, String name) {
    return paths.keySet().stream()
        .filter(sheet -> sheet.keys().equals(keys) && sheet.entry().origin().isEmpty())
        .findFirst()
        .orElseGet(() -> add(new Sheet(keys, new SiteEntry(name, "", false))));
  }

  private Sheet add(Sheet sheet) {
    paths.putIfAbsent(sheet, "");
    return sheet;
  }

  /** Adds all to the assets. Their URLs are relative, so each folder costs a call. */
  void bundle(AppModules modules, Esbuild esbuild) {
    Map<String, Set<List<String>>> lists = new LinkedHashMap<>();
    paths
        .keySet()
        .forEach(
            sheet ->
                lists
                    .computeIfAbsent(folder(sheet), same -> new LinkedHashSet<>())
                    .add(sheet.keys()));
    Map<String, Map<List<String>, byte[]>> css = new HashMap<>();
    lists.forEach(
        (folder, all) ->
            css.put(folder, new SheetBundle(modules, assets, all, folder).bundle(esbuild)));
    paths.replaceAll(
        (sheet, none) -> {
          byte[] bytes = requireNonNull(requireNonNull(css.get(folder(sheet))).get(sheet.keys()));
          String path = wanted(sheet, Sha256.of(bytes));
          return sheet.entry().isFixed() ? assets.put(path, bytes) : assets.add(path, bytes);
        });
  }

  private String folder(Sheet sheet) {
    return PackagePaths.folder(wanted(sheet, OutputNames.NO_HASH));
  }

  private String wanted(Sheet sheet, String hash) {
    return sheet.entry().isFixed()
        ? sheet.entry().name() + ".css"
        : assets.names.sheet(sheet.entry().name(), hash);
  }

  String path(Sheet sheet) {
    return requireNonNull(paths.get(sheet));
  }

  Collection<String> paths() {
    return paths.values();
  }
}
