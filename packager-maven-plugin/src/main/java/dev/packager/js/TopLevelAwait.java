package dev.packager.js;

import dev.packager.model.Diagnostic;
import dev.packager.model.PackagerException;
import dev.packager.model.SourceFile;
import dev.packager.tool.esbuild.Esbuild;
import java.util.List;

/**
 * An ES module that awaits at its top level, as CommonJS whose exports are a promise. Whoever asks
 * for it by {@code import()} waits for that. Once it has ended, they are its plain exports.
 */
public final class TopLevelAwait {
  private TopLevelAwait() {}

  /** Whether these are esbuild's errors for making CommonJS of such a module. */
  public static boolean isAmong(List<Esbuild.Message> errors) {
    return errors.stream().anyMatch(error -> error.text().startsWith("Top-level await"));
  }

  /** Takes the module as esbuild prints it: with semicolons, and its exports in one clause. */
  public static String wrap(SourceFile file, String module) {
    ScriptEditor script = new ScriptEditor(file, module, false);
    StringBuilder imports = new StringBuilder();
    StringBuilder getters = new StringBuilder();
    for (int at = 0; at < script.size(); at++) {
      boolean isImport = script.is(at, "import") && !script.text(at + 1).matches("[(.]");
      if (script.depth(at) > 0 || !(isImport || script.is(at, "export"))) {
        continue;
      }
      if (script.is(at, "export *")) {
        throw new PackagerException(
            Diagnostic.error(
                    "a module that awaits at its top level cannot have export *",
                    "List the names instead: export { a, b } from \"./other\".")
                .unsupported()
                .in(file.origin()));
      }
      int end = at;
      while (end < script.size() - 1 && !script.text(end).equals(";")) {
        end++;
      }
      for (int name = at + 2;
          !isImport && name < end - 1;
          name += script.text(name + 1).equals("as") ? 4 : 2) {
        String exported = script.text(script.text(name + 1).equals("as") ? name + 2 : name);
        getters
            .append("get ")
            .append(exported)
            .append("(){return ")
            .append(script.text(name))
            .append("},");
      }
      String statement = script.take(at, end);
      imports.append(isImport ? statement : "");
    }
    return "module.exports=Object.assign((async()=>{\"use strict\";"
        + script.result()
        + "\nreturn Object.defineProperty({"
        + getters
        + "},\"__esModule\",{value:true})})().then(all=>module.exports=all),{__esModule:true});\n"
        + imports;
  }
}
