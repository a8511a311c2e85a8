package dev.packager.js;

import dev.packager.model.Constants;
import dev.packager.model.Conventions;
import dev.packager.model.Json;
import dev.packager.model.Rule;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * esbuild's flags that put a project's constants into code. Each costs time, so a file gets only
 * those it may need.
 */
public record Defines(Conventions conventions, String nodeEnv) {
  static final String PROCESS = "process.env";

  static final String META = "import.meta.env";

  private static final Pattern FIELD =
      Pattern.compile(
          "(process|import\\s*\\.meta)\\s*\\??\\.env\\b(?:\\s*\\??\\.([A-Za-z_$][\\w$]*))?");

  /**
   * The fields that the code reads, such as {@code process.env.A}, and the object itself where it
   * is used whole.
   */
  public static SortedSet<String> namesIn(String code) {
    SortedSet<String> names = new TreeSet<>();
    if (code.contains(".env")) {
      for (Matcher field = FIELD.matcher(code); field.find(); ) {
        names.add(
            (field.group(1).equals("process") ? PROCESS : META)
                + (field.group(2) == null ? "" : "." + field.group(2)));
      }
    }
    return names;
  }

  /** For one of the project's files. */
  public List<String> forCode(String code) {
    Map<String, String> values = fields(namesIn(code));
    if (code.contains("NODE_ENV")) {
      values.put(PROCESS + ".NODE_ENV", Json.text(nodeEnv));
    }
    if (conventions.constants().canChange() && !values.isEmpty()) {
      // See vitest/environment.ts.
      values.clear();
      values.putAll(Map.of(PROCESS, "__packagerEnv.process", META, "__packagerEnv.meta"));
    }
    always()
        .forEach(
            (name, value) -> {
              if (code.contains(name)) {
                values.put(name, value);
              }
            });
    return flags(values);
  }

  /** Whether the build has a value for this field of {@code process.env}. */
  public boolean hasValue(String field) {
    Constants constants = conventions.constants();
    return field.equals("NODE_ENV")
        || constants.process().containsKey(field)
        || constants.define().containsKey(PROCESS + "." + field)
        || constants.define().containsKey(PROCESS);
  }

  /** Whether a name such as {@code process.env.A} is undefined for good. */
  public boolean isUnset(String name) {
    return !conventions.constants().canChange()
        && !conventions.constants().define().containsKey(name)
        && "undefined".equals(fields(List.of(name)).get(name));
  }

  Map<String, String> always() {
    Map<String, String> values = new TreeMap<>(conventions.constants().define());
    values.putIfAbsent(Constants.HOT, "undefined");
    if (conventions.has(Rule.BUNDLED_SCRIPTS)) {
      values.putIfAbsent("import.meta.vitest", "undefined");
      values.putIfAbsent("module.hot", "undefined");
    }
    return values;
  }

  Map<String, String> fields(Collection<String> names) {
    if (names.isEmpty()) {
      return new TreeMap<>();
    }
    Map<String, String> process = new TreeMap<>(conventions.constants().process());
    process.put("NODE_ENV", Json.text(nodeEnv));
    Map<String, String> values = new TreeMap<>();
    for (String name : names) {
      boolean isMeta = name.startsWith(META);
      String object = isMeta ? META : PROCESS;
      Map<String, String> fields = isMeta ? conventions.constants().meta() : process;
      String field = name.substring(Math.min(name.length(), object.length() + 1));
      boolean isClosed = isMeta ? !fields.isEmpty() : conventions.has(Rule.CLOSED_ENV);
      if (conventions.constants().define().containsKey(object) && !fields.containsKey(field)) {
        continue;
      }
      if (fields.containsKey(field) && field.matches("[A-Za-z_$][\\w$]*")) {
        values.put(name, fields.get(field));
      } else if (isClosed && (field.isEmpty() || field.equals("hasOwnProperty"))) {
        values.put(
            object,
            fields.entrySet().stream()
                .map(each -> Json.text(each.getKey()) + ":" + each.getValue())
                .collect(Collectors.joining(",", "{", "}")));
      } else if (isClosed && !fields.containsKey(field)) {
        values.put(name, "undefined");
      }
    }
    return values;
  }

  static List<String> flags(Map<String, String> values) {
    List<String> flags = new ArrayList<>();
    values.forEach((name, value) -> flags.add("--define:" + name + "=" + value));
    return flags;
  }
}
