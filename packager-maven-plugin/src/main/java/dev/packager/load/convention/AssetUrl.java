package dev.packager.load.convention;

import dev.packager.model.Json;
import java.util.SortedMap;

/** {@code new URL("./a.png", import.meta.url)}: the URL of an asset, or of a worker's script. */
final class AssetUrl implements Convention {
  @Override
  public boolean mayApply(String code) {
    return code.contains("import.meta.url");
  }

  @Override
  public void visit(Script script, int at) {
    if (!script.is(at, "new URL (")) {
      return;
    }
    int start = at + 3;
    int end = script.argumentEnd(start);
    String pattern = script.is(end, ", import . meta . url") ? script.pattern(start) : null;
    if (pattern == null
        || pattern.isEmpty()
        || pattern.startsWith(Script.ANY)
        || pattern.matches("(?is)([a-z][a-z0-9+.-]*:|//|#).*|(.*/)?\\.{0,2}")) {
      return;
    }
    boolean isWorker = script.is(at - 3, "new Worker (") || script.is(at - 3, "new SharedWorker (");
    String query = isWorker ? "?worker&url" : "?url";
    if (!pattern.contains(Script.ANY)) {
      String path = pattern.replaceFirst("(?s)[?#].*", "");
      String fragment =
          pattern.contains("#") ? "+" + Json.quote(pattern.substring(pattern.indexOf('#'))) : "";
      script.replace(start, end - 1, script.importDefault(path + query + "&located") + fragment);
      return;
    }
    SortedMap<String, String> files =
        ComputedPathMatches.of(
            script, pattern.matches("(?s)[./@~#].*") ? pattern : "./" + pattern, false);
    if (files != null) {
      StringBuilder cases = new StringBuilder();
      files.forEach(
          (spelling, file) ->
              cases
                  .append("case ")
                  .append(
                      Json.quote(
                          pattern.startsWith("./") || !spelling.startsWith("./")
                              ? spelling
                              : spelling.substring(2)))
                  .append(":return ")
                  .append(script.importDefault(script.specifierOf(file) + query))
                  .append(';'));
      String name = script.newName(0);
      script.append("function " + name + "(path){switch(path){" + cases + "}return path}");
      script.replace(start - 1, start - 1, "(" + name + "(");
      script.replace(end, end, "),");
    }
  }
}
