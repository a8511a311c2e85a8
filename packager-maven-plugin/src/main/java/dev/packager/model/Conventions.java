package dev.packager.model;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What a project's sources may take for granted.
 *
 * @param root the folder that a path such as {@code /src/a} starts from, from the POM's folder
 * @param base the page's path on its host, ending in a slash; null if its links are relative
 * @param dedupe the libraries of which every importer gets the project's copy
 * @param camelCase whether a CSS Module's {@code a-b} is also {@code aB}
 * @param compilerOptions of tsconfig.json's kind, which win over that file's
 */
public record Conventions(
    Set<Rule> rules,
    String root,
    @Nullable String base,
    Constants constants,
    List<Alias> aliases,
    List<String> dedupe,
    boolean camelCase,
    Map<String, Object> compilerOptions,
    ToolOptions tools,
    SitePlan site) {

  public static final Conventions NONE =
      new Conventions(
          Rule.NONE,
          "",
          null,
          Constants.NONE,
          List.of(),
          List.of(),
          false,
          Map.of(),
          ToolOptions.NONE,
          SitePlan.NONE);

  public boolean has(Rule rule) {
    return rules.contains(rule);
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
    if (has(Rule.CLOSED_ENV)) {
      process.put("PUBLIC_URL", Json.text(path.substring(0, path.length() - 1)));
    }
    return withBase(
        base == null ? null : path,
        new Constants(meta, process, constants.define(), constants.canChange()));
  }

  /** The same for any place of the site. */
  public Conventions anywhere() {
    return withBase(null, constants).below("");
  }

  private Conventions withBase(@Nullable String path, Constants values) {
    return new Conventions(
        rules, root, path, values, aliases, dedupe, camelCase, compilerOptions, tools, site);
  }
}
