package dev.packager.load;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.packager.language.css.StyleReferences;
import dev.packager.model.CompiledModule;
import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import dev.packager.model.SourceFile;
import dev.packager.store.Sha256;
import dev.packager.tool.esbuild.Esbuild;
import dev.packager.tool.esbuild.EsbuildMessages;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A CSS Module: a style sheet whose names esbuild has made its own.
 *
 * @param script the ES module that applies the sheet and exports the names
 */
public record CssModule(String css, String script) {
  /** Ends the key of the sheet. */
  public static final String SHEET = ".sheet";

  private static final Pattern COMPOSES =
      Pattern.compile("(composes\\s*:)([^;{}]+?)\\sfrom\\s+[\"']([^\"']+)[\"']");
  private static final Pattern BORROWED = Pattern.compile("__from(\\d+)_(.+)");
  private static final Pattern EXPORT =
      Pattern.compile("(?m)^\\s*:export\\s*\\{((?:" + StyleReferences.STRING + "|[^}])*+)}");
  private static final Pattern EXPORTED =
      Pattern.compile("([\\w-]+)\\s*:\\s*((?:" + StyleReferences.STRING + "|[^;])*+)");
  private static final Pattern VALUES = Pattern.compile("(?m)^\\s*(@value\\s|:import\\()");

  /**
   * Where esbuild makes a name local and Vite does not: that of a container, or of a counter style.
   */
  private static final Pattern GLOBAL =
      Pattern.compile(
          "(?m)^\\s*(?:@container\\s|@counter-style\\s|(?:container(?:-name)?|list-style(?:-type)?):).*");

  /** Takes the file's CSS, which another compiler may have made. */
  public static CssModule of(
      Esbuild esbuild, CompilationUnit unit, String written, boolean camelCase) {
    SourceFile file = unit.file();
    String path = file.path() + unit.part();
    String css = EXPORT.matcher(written).replaceAll(block -> block.group().replaceAll("[^\n]", ""));
    Matcher values = VALUES.matcher(css);
    if (values.find()) {
      throw new PackagerException(
          Diagnostic.error(
                  "@value and :import are not supported in a CSS Module",
                  "Use a CSS variable, such as --gap.")
              .unsupported()
              .at(file.origin(), css, values.start(1)));
    }
    // Names from another file are filled in when the script runs, so each file compiles alone.
    List<String> others = new ArrayList<>();
    String alone =
        COMPOSES
            .matcher(css)
            .replaceAll(
                found -> {
                  others.add(found.group(3));
                  return Matcher.quoteReplacement(
                      found.group(1)
                          + found
                              .group(2)
                              .replaceAll("[^\\s,]+", "__from" + (others.size() - 1) + "_$0")
                              .replace(',', ' ')
                          + " from global");
                });
    String name =
        PackagePaths.name(file.path()).replaceFirst("\\..*", "").replaceAll("\\W", "_")
            + "_"
            + Sha256.of(path).substring(0, 6)
            + ".css";
    Esbuild.Bundled bundled =
        esbuild.bundle(
            new Esbuild.Job(
                null,
                List.of("names.js"),
                List.of("--bundle", "--format=esm", "--outdir=.", "--charset=utf8"),
                new Inputs(name, alone),
                null));
    PackagerException.throwIfErrors(
        bundled.errors().stream()
            .map(error -> EsbuildMessages.diagnostic(error, true, file, ""))
            .toList());
    Map<String, String> outputs = new HashMap<>();
    bundled
        .files()
        .forEach(
            (each, bytes) -> outputs.put(PackagePaths.extension(each), new String(bytes, UTF_8)));
    Map<String, Object> names = names(requireNonNull(outputs.get("js")), camelCase);
    EXPORT
        .matcher(written)
        .results()
        .flatMap(block -> EXPORTED.matcher(block.group(1)).results())
        .forEach(value -> names.put(value.group(1), value.group(2).strip()));
    String sheet = outputs.getOrDefault("css", "").replaceFirst("/\\* \\S*" + name + " \\*/\n", "");
    String prefix =
        PackagePaths.withoutExtension(name).replaceFirst("^[\\d_]+", "").replaceAll("_+", "_")
            + "_";
    sheet =
        GLOBAL
            .matcher(sheet)
            .replaceAll(line -> Matcher.quoteReplacement(line.group().replace(prefix, "")));
    return new CssModule(withLocalScopes(sheet, prefix, names), script(path, names, others));
  }

  /** The older esbuild leaves the selectors of a {@code @scope} as they were written. */
  private static String withLocalScopes(String css, String prefix, Map<String, Object> names) {
    return Pattern.compile("(?m)^\\s*@scope\\b.*")
        .matcher(css)
        .replaceAll(
            line ->
                Matcher.quoteReplacement(
                    line.group().contains(prefix)
                        ? line.group()
                        : Pattern.compile(":global\\(([^()]*)\\)|\\.([\\w-]+)")
                            .matcher(line.group())
                            .replaceAll(
                                found -> {
                                  if (found.group(1) == null) {
                                    names.putIfAbsent(found.group(2), prefix + found.group(2));
                                  }
                                  return found.group(1) != null ? "$1" : "." + prefix + "$2";
                                })));
  }

  private static Map<String, Object> names(String code, boolean camelCase) {
    try {
      Map<String, Object> names =
          new LinkedHashMap<>(
              Json.asMap(
                  Json.parseLiteral(
                      code.substring(code.indexOf('{'), code.lastIndexOf("export {"))
                          .strip()
                          .replaceFirst(";$", ""))));
      for (String name : camelCase ? List.copyOf(names.keySet()) : List.<String>of()) {
        names.putIfAbsent(
            Pattern.compile("(?<=.)[-_]+(\\w)")
                .matcher(name)
                .replaceAll(letter -> letter.group(1).toUpperCase(Locale.ROOT)),
            names.get(name));
      }
      return names;
    } catch (Json.SyntaxException e) {
      throw new IllegalStateException("esbuild prints an object of strings", e);
    }
  }

  private static String script(String path, Map<String, Object> names, List<String> others) {
    StringBuilder code = new StringBuilder();
    for (int i = 0; i < others.size(); i++) {
      code.append("import from" + i + " from " + Json.quote(others.get(i) + "?classes") + ";");
    }
    code.append("import " + Json.quote("./" + PackagePaths.name(path) + "?sheet") + ";");
    List<String> fields = new ArrayList<>();
    names.forEach(
        (name, classes) -> {
          String variable = "name" + fields.size();
          String value =
              Stream.of(String.valueOf(classes).split(" "))
                  .map(
                      each -> {
                        Matcher borrowed = BORROWED.matcher(each);
                        return borrowed.matches()
                            ? "from" + borrowed.group(1) + "[" + Json.quote(borrowed.group(2)) + "]"
                            : Json.quote(each);
                      })
                  .collect(Collectors.joining("+\" \"+"));
          code.append("const " + variable + "=" + value + ";");
          code.append(
              name.equals("default")
                  ? ""
                  : "export {" + variable + " as " + Json.quote(name) + "};");
          fields.add(Json.quote(name) + ":" + variable);
        });
    return code.append("export default {").append(String.join(",", fields)).append("};").toString();
  }

  private record Inputs(String name, String css) implements Esbuild.Inputs {
    @Override
    public Esbuild.Resolved resolve(String importer, String specifier, CompiledModule.Use use) {
      return importer.equals(name)
          ? Esbuild.Resolved.EXTERNAL
          : Esbuild.Resolved.virtual(name, false);
    }

    @Override
    public Esbuild.Loaded load(String path) {
      return path.equals(name)
          ? new Esbuild.Loaded(css.getBytes(UTF_8), "local-css", null)
          : new Esbuild.Loaded("export { default } from 'sheet'".getBytes(UTF_8), "js", null);
    }
  }
}
