package dev.packager.model;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The part of a {@code tsconfig.json} that changes what the compiler writes.
 *
 * @param options the compiler options for JSX, decorators, class fields and unused imports
 * @param paths the {@code paths} option, with targets as paths from the project's root
 * @param baseUrl the {@code baseUrl} option as a path from the project's root, or null
 */
public record TsConfig(
    Map<String, Object> options, Map<String, List<String>> paths, @Nullable String baseUrl) {
  public static final TsConfig NONE = new TsConfig(Map.of(), Map.of(), null);

  /** The same, with these options in the place of its own. */
  public TsConfig with(Map<String, Object> others) {
    Map<String, Object> all = new TreeMap<>(options);
    all.putAll(others);
    return new TsConfig(all, paths, baseUrl);
  }

  /** As the content of one file beside the POM; null if nothing is set. */
  public @Nullable Map<String, Object> toJson() {
    Map<String, Object> all = new TreeMap<>(options);
    if (baseUrl != null) {
      all.put("baseUrl", "./" + baseUrl);
    }
    Map<String, Object> targets = new LinkedHashMap<>();
    for (Map.Entry<String, List<String>> alias : paths.entrySet()) {
      String base = baseUrl == null ? "" : baseUrl;
      targets.put(
          alias.getKey(),
          alias.getValue().stream().map(path -> "./" + PackagePaths.relative(base, path)).toList());
    }
    if (!targets.isEmpty()) {
      all.put("paths", targets);
    }
    return all.isEmpty() ? null : Json.object("compilerOptions", all);
  }
}
