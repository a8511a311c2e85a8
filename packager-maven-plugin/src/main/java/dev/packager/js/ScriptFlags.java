package dev.packager.js;

import dev.packager.model.Json;
import dev.packager.model.TsConfig;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** esbuild's flags for a project's language options, shared by compiling and bundling. */
public final class ScriptFlags {
  private ScriptFlags() {}

  /** Browsers run ES2022; what is newer, such as decorators, is lowered. */
  public static List<String> of(TsConfig tsconfig) {
    Map<String, Object> options = tsconfig.options();
    List<String> flags = new ArrayList<>(List.of("--target=es2022", "--charset=utf8"));
    String jsx = Json.asString(options.get("jsx"), "").toLowerCase(Locale.ROOT);
    if (jsx.equals("react")
        || (!jsx.startsWith("react-jsx") && options.containsKey("jsxFactory"))) {
      flags.add("--jsx-factory=" + Json.asString(options.get("jsxFactory"), "React.createElement"));
      flags.add(
          "--jsx-fragment=" + Json.asString(options.get("jsxFragmentFactory"), "React.Fragment"));
    } else {
      flags.add("--jsx=automatic");
      flags.add("--jsx-import-source=" + Json.asString(options.get("jsxImportSource"), "react"));
    }
    return flags;
  }

  /**
   * For a bundle that reads libraries from the disk, where no tsconfig.json of theirs may count.
   */
  public static List<String> forLibraries(TsConfig tsconfig) {
    List<String> flags = new ArrayList<>(of(tsconfig));

    flags.addAll(
        typeScript(tsconfig).isEmpty() ? List.of("--tsconfig-raw={}") : typeScript(tsconfig));
    return flags;
  }

  /** The flag for the options that have none of their own; empty if there are no such options. */
  public static List<String> typeScript(TsConfig tsconfig) {
    Map<String, Object> options = new TreeMap<>(tsconfig.options());
    options.keySet().removeIf(name -> name.startsWith("jsx"));
    return options.isEmpty()
        ? List.of()
        : List.of("--tsconfig-raw=" + Json.text(Json.object("compilerOptions", options)));
  }
}
