package dev.packager.load.convention;

import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import dev.packager.model.PackagePaths;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** {@code import.meta.glob("./pages/*.tsx", options)}: an object of the files that fit. */
final class MetaGlob implements Convention {
  private static final Set<String> OPTIONS = Set.of("eager", "import", "query", "as", "base");
  private static final String EXAMPLE =
      "For example: import.meta.glob(\"./pages/*.tsx\", { eager: true })";

  @Override
  public boolean mayApply(String code) {
    return code.contains(".glob");
  }

  @Override
  public void visit(Script script, int at) {
    boolean isEager = script.is(at, "import . meta . globEager");
    if (!isEager && !script.is(at, "import . meta . glob")) {
      return;
    }
    int open = afterTypeArguments(script, at + 5);
    int close = script.text(open).equals("(") ? script.close(open) : open;
    try {
      List<Object> arguments = Json.asList(Json.parseLiteral(literal(script, open, close)));
      Map<String, Object> options =
          new HashMap<>(Json.asMap(arguments.size() > 1 ? arguments.get(1) : null));
      options.putIfAbsent("eager", isEager);
      Object first = arguments.isEmpty() ? null : arguments.get(0);
      List<Object> patterns = first instanceof String ? List.of(first) : Json.asList(first);
      if (patterns.isEmpty() || !OPTIONS.containsAll(options.keySet())) {
        script.report(
            at,
            Diagnostic.error(
                "import.meta.glob takes patterns, and the options eager, import, query, as and base",
                EXAMPLE));
        return;
      }
      String name = script.newName(0);
      script.append("function " + name + "(){return {" + entries(script, patterns, options) + "}}");
      script.replace(at, close, name + "()");
    } catch (Json.SyntaxException e) {
      script.report(
          at,
          Diagnostic.error(
              "import.meta.glob takes only literals, since the build fills it in", EXAMPLE));
    } catch (IllegalArgumentException e) {
      script.report(
          at,
          Diagnostic.error(
              "cannot read this pattern: "
                  + String.valueOf(e.getMessage()).lines().findFirst().orElse(""),
              "Start it with ./, ../, / or an alias, and use *, **, ?, [a-z] and {a,b}. A pattern that starts with ! leaves files out."));
    }
  }

  private static int afterTypeArguments(Script script, int start) {
    int at = start;
    int open = 0;
    while (at < script.size() && (open > 0 || script.text(at).equals("<"))) {
      open +=
          script.text(at).equals("<")
              ? 1
              : script.text(at).equals(">") && !script.text(at - 1).equals("=") ? -1 : 0;
      at++;
    }
    return at;
  }

  private static String literal(Script script, int open, int close) {
    StringBuilder json = new StringBuilder("[");
    for (int at = open + 1; at < close; at++) {
      String value = script.string(at);
      json.append(value == null ? script.text(at) : Json.quote(value)).append(' ');
    }
    return json.append(']').toString();
  }

  private static String entries(Script script, List<Object> patterns, Map<String, Object> options) {
    String base = Json.asString(options.get("base"), "");
    String folder = base.isEmpty() ? script.folder() : locate(script, script.folder(), base);
    Set<String> files = new TreeSet<>();
    List<Glob> left = new ArrayList<>();
    boolean areRelative = true;
    for (Object each : patterns) {
      String pattern = String.valueOf(each).replaceFirst("^!", "");
      if (!pattern.equals(each)) {
        left.add(new Glob(pattern.startsWith("**") ? pattern : locate(script, folder, pattern)));
      } else {
        Glob glob =
            new Glob(locate(script, folder, pattern.startsWith("**") ? "/" + pattern : pattern));
        script.around.below(glob.folder()).stream().filter(glob::fits).forEach(files::add);
        areRelative &= pattern.startsWith(".");
      }
    }
    files.removeIf(
        file ->
            file.equals(script.file.origin()) || left.stream().anyMatch(glob -> glob.fits(file)));
    StringBuilder entries = new StringBuilder();
    for (String file : files) {
      boolean isRelative = areRelative || !base.isEmpty();
      String path =
          PackagePaths.relative(isRelative ? folder : script.around.conventions().root(), file);
      String key = (path.startsWith("../") ? "" : isRelative ? "./" : "/") + path;
      entries
          .append(Json.quote(key))
          .append(':')
          .append(value(script, script.specifierOf(file), options))
          .append(',');
    }
    return entries.toString();
  }

  private static String locate(Script script, String folder, String pattern) {
    // The folder's own name may have a bracket, as a route's does.
    String located =
        script.around.locate(
            pattern.matches("(?s)\\.\\.?/.*[*?\\[{].*")
                ? folder.replaceAll("[*?\\[{]", "\\\\$0")
                : folder,
            pattern);
    if (located == null) {
      throw new IllegalArgumentException(Json.quote(pattern) + " is not a path in the project");
    }
    return located;
  }

  private static String value(Script script, String file, Map<String, Object> options) {
    Object query = options.getOrDefault("query", options.get("as"));
    String words =
        query instanceof Map<?, ?>
            ? String.join("&", Json.asMap(query).keySet())
            : Json.asString(query, "").replaceFirst("^\\?", "");
    String specifier = Json.quote(file + (words.isEmpty() ? "" : "?" + words));
    String export =
        Json.asString(
            options.get("import"),
            Json.asString(options.get("as"), "").matches("raw|url") ? "default" : "*");
    if (!Boolean.TRUE.equals(options.get("eager"))) {
      return "()=>import("
          + specifier
          + ")"
          + (export.equals("*") ? "" : ".then(all=>all[" + Json.quote(export) + "])");
    }
    String name = script.newName(0);
    script.append(
        "import "
            + (export.equals("*") ? "* as " + name : "{" + Json.quote(export) + " as " + name + "}")
            + " from "
            + specifier
            + ";");
    return name;
  }
}
