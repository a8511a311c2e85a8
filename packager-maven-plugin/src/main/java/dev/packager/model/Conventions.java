package dev.packager.model;

import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What a project's sources may take for granted.
 *
 * @param root the folder that a path such as {@code /src/a} starts from, from the POM's folder
 * @param base the page's path on its host, ending in a slash; null if its links are relative
 * @param camelCase whether a CSS Module's {@code a-b} is also {@code aB}
 * @param compilerOptions of tsconfig.json's kind, which win over that file's
 */
public record Conventions(
    Flavor flavor,
    String root,
    @Nullable String base,
    Constants constants,
    List<Alias> aliases,
    boolean camelCase,
    Map<String, Object> compilerOptions,
    ToolOptions tools) {

  public static final Conventions NONE =
      new Conventions(
          Flavor.OWN, "", null, Constants.NONE, List.of(), false, Map.of(), ToolOptions.NONE);

  /** Whose conventions they are. */
  public enum Flavor {
    /** Without {@code viteConventions}. */
    OWN,
    VITE,
    /** Vite's, and those of webpack that such apps lean on. */
    CREATE_REACT_APP
  }

  /** Whether {@code viteConventions} is on. */
  public boolean isOn() {
    return flavor != Flavor.OWN;
  }

  /**
   * The same for a page in a folder of the site, such as a ref's, with its base among the
   * constants.
   */
  public Conventions below(String folder) {
    if (constants.meta().isEmpty()) {
      return base == null ? this : withBase(base + PackagePaths.toUrl(folder), constants);
    }
    String path = base == null ? "./" : base + PackagePaths.toUrl(folder);
    SortedMap<String, String> meta = new TreeMap<>(constants.meta());
    meta.put("BASE_URL", Json.text(path));
    SortedMap<String, String> process = new TreeMap<>(constants.process());
    if (isOn()) {
      process.put("PUBLIC_URL", Json.text(path.substring(0, path.length() - 1)));
    }
    return withBase(
        base == null ? null : path,
        new Constants(meta, process, constants.define(), constants.canChange()));
  }

  private Conventions withBase(@Nullable String path, Constants values) {
    return new Conventions(flavor, root, path, values, aliases, camelCase, compilerOptions, tools);
  }
}
