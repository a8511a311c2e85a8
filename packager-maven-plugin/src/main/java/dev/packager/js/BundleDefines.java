package dev.packager.js;

import dev.packager.model.Json;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The constants of one bundle. esbuild would make each object among them a module, which every
 * other module then starts by calling. So an object is a free variable to esbuild, and whoever
 * finishes a script declares those that it reads.
 *
 * @param declarations by the text with which code reads each
 */
public record BundleDefines(List<String> flags, Map<String, String> declarations) {
  /** What {@code process.env} becomes. Minifying keeps the name. */
  static final String ENV = "__packager.env";

  private static final Pattern BEYOND_ASCII = Pattern.compile("[^ -~]");

  /**
   * Takes the code of each constant by its name.
   *
   * @param readsProcess whether {@code process.env} is the page's, which may come after this code
   */
  static BundleDefines of(Map<String, String> values, boolean readsProcess, List<String> others) {
    Map<String, String> declarations = new TreeMap<>();
    Map<String, String> defined = new TreeMap<>(values);
    if (readsProcess) {
      defined.put(Defines.PROCESS, ENV);
      declarations.put(ENV, "__packager={get env(){return globalThis.process?.env??{}}}");
    }
    for (Map.Entry<String, String> each : defined.entrySet()) {
      if (isObject(each.getValue())) {
        boolean isEnv = each.getKey().equals(Defines.PROCESS);
        String name = isEnv ? ENV : "__packager" + declarations.size() + "_";
        String value = ascii(each.setValue(name));
        declarations.put(name, isEnv ? "__packager={env:" + value + "}" : name + "=" + value);
      }
    }
    List<String> flags = new ArrayList<>(Defines.flags(defined));
    flags.addAll(others);
    return new BundleDefines(flags, declarations);
  }

  /** The statement, on one line, that this output of esbuild's needs before it; or nothing. */
  public String before(String code) {
    String needed =
        declarations.entrySet().stream()
            .filter(each -> code.contains(each.getKey()))
            .map(Map.Entry::getValue)
            .collect(Collectors.joining(","));
    return needed.isEmpty() ? "" : "var " + needed + ";";
  }

  /** What is no JSON, or means something else as code, is left to esbuild. */
  private static boolean isObject(String value) {
    if (!(value.startsWith("{") || value.startsWith("[")) || value.contains("__proto__")) {
      return false;
    }
    try {
      Json.check(value);
      return true;
    } catch (Json.SyntaxException e) {
      return false;
    }
  }

  /** In compact JSON, all else is inside a string. */
  private static String ascii(String json) {
    return BEYOND_ASCII
        .matcher(Json.compact(json))
        .replaceAll(
            found ->
                found
                    .group()
                    .chars()
                    .mapToObj(c -> "\\\\u" + HexFormat.of().toHexDigits((char) c))
                    .collect(Collectors.joining()));
  }
}
