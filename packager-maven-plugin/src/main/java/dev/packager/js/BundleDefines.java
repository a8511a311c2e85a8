package dev.packager.js;

import static dev.packager.js.Defines.META;
import static dev.packager.js.Defines.PROCESS;

import dev.packager.model.Alias;
import dev.packager.model.Constants;
import dev.packager.model.Conventions;
import dev.packager.model.Json;
import dev.packager.model.Rule;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * What is replaced in one bundle. esbuild would make each constant that is an object a module,
 * which every other module then starts by calling. So an object is a free variable to esbuild, and
 * whoever finishes a script declares those that it reads.
 *
 * @param declarations by the text with which code reads each
 */
public record BundleDefines(List<String> flags, Map<String, String> declarations) {
  /** What {@code process.env} becomes. Minifying keeps the name. */
  private static final String ENV = "__packager.env";

  /** Vue leaves these to the bundler. */
  private static final Map<String, String> VUE_FLAGS =
      Map.of(
          "__VUE_OPTIONS_API__",
          "true",
          "__VUE_PROD_DEVTOOLS__",
          "false",
          "__VUE_PROD_HYDRATION_MISMATCH_DETAILS__",
          "false");

  /** Left open like objects, so that one bundle serves for any place of the site. */
  private static final Set<String> BASE = Set.of(META + ".BASE_URL", PROCESS + ".PUBLIC_URL");

  /** An ES module that saw those of the bundle around it would take the page for Node.js. */
  private static final Map<String, String> NOT_COMMONJS =
      Map.of(
          "module",
          "globalThis.module",
          "exports",
          "globalThis.exports",
          "module.hot",
          "undefined");

  /**
   * For a bundle with libraries in it.
   *
   * @param names those that its code is known to read, so that branches on the unset ones go
   */
  public static BundleDefines withLibraries(Defines defines, Collection<String> names) {
    Conventions conventions = defines.conventions();
    Set<String> all = new TreeSet<>(names);
    all.addAll(List.of(PROCESS, META, PROCESS + ".NODE_ENV"));
    conventions.constants().process().keySet().forEach(name -> all.add(PROCESS + "." + name));
    conventions.constants().meta().keySet().forEach(name -> all.add(META + "." + name));
    Map<String, String> values = defines.fields(all);
    boolean readsProcess =
        !conventions.has(Rule.CLOSED_ENV) && !conventions.constants().define().containsKey(PROCESS);
    values.putAll(VUE_FLAGS);
    values.putAll(NOT_COMMONJS);
    values.putAll(defines.always());
    values.put(Constants.HOT, "undefined");
    List<String> aliases =
        conventions.aliases().stream()
            .filter(Alias::isBetweenLibraries)
            .map(alias -> "--alias:" + alias.find() + "=" + alias.replacement())
            .toList();
    return of(values, readsProcess, aliases);
  }

  /** For a bundle of the project's own files, which read only these names. */
  public static BundleDefines ofProject(Defines defines, Collection<String> names) {
    Map<String, String> values = defines.fields(names);
    values.put(PROCESS + ".NODE_ENV", Json.quote(defines.nodeEnv()));
    values.putAll(defines.always());
    return of(values, false, List.of());
  }

  /**
   * Takes the code of each constant by its name.
   *
   * @param readsProcess whether {@code process.env} is the page's, which may come after this code
   */
  private static BundleDefines of(
      Map<String, String> values, boolean readsProcess, List<String> others) {
    Map<String, String> declarations = new TreeMap<>();
    Map<String, String> defined = new TreeMap<>(values);
    if (readsProcess) {
      defined.put(PROCESS, ENV);
      declarations.put(ENV, "__packager={get env(){return globalThis.process?.env??{}}}");
    }
    for (Map.Entry<String, String> each : defined.entrySet()) {
      if (isObject(each.getValue()) || BASE.contains(each.getKey())) {
        boolean isEnv = each.getKey().equals(PROCESS);
        String name = isEnv ? ENV : "__packager" + declarations.size() + "_";
        String value = Json.ascii(each.setValue(name));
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
}
