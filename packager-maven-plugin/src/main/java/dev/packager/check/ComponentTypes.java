package dev.packager.check;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.packager.model.Json;
import dev.packager.model.PackagePaths;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Stands for a Vue or Svelte component, which the checker cannot read. It has the component's named
 * exports, and a default export of any type. Nothing in it is checked.
 */
final class ComponentTypes {
  private static final Pattern SCRIPT =
      Pattern.compile(
          "(?s)<!--.*?-->|(?m:^)[ \\t]*<script\\b((?:\"[^\"]*+\"|'[^']*+'|[^>])*+)(?<!/)>(.*?)</script\\s*>");

  private static final Pattern FROM =
      Pattern.compile("\\b(?:import|export)\\b([\\w$\\s{},*]*?)\\bfrom\\s*[\"']([^\"'\\n]*)");

  private ComponentTypes() {}

  static boolean isComponent(String path) {
    return path.endsWith(".vue") || path.endsWith(".svelte");
  }

  /** The names under which these modules have components. */
  static Set<String> namesIn(List<Path> files) throws IOException {
    Set<String> names = new HashSet<>();
    for (Path file : files) {
      for (Matcher from = FROM.matcher(Files.readString(file, ISO_8859_1)); from.find(); ) {
        if (isComponent(from.group(2))) {
          names.addAll(words(from.group(1)));
        }
      }
    }
    names.removeAll(Set.of("default", "as", "type"));
    return names;
  }

  static boolean isImportedIn(String module, Set<String> names) {
    return Pattern.compile("\\.(vue|svelte)[\"']").matcher(module).find()
        || FROM.matcher(module)
            .results()
            .anyMatch(
                from ->
                    !Collections.disjoint(words(from.group(1)), names)
                        || (from.group(1).contains("*")
                            && !names.isEmpty()
                            && from.group(2).matches("[.~$#].*|@/.*")));
  }

  private static List<String> words(String clause) {
    return Pattern.compile("[\\w$]+").matcher(clause).results().map(MatchResult::group).toList();
  }

  /** What follows the component's name in that of the module. */
  static String ending(String component) {
    return Pattern.compile("lang=[\"']?[jt]sx").matcher(component).find() ? ".tsx" : ".ts";
  }

  /** The scripts stay in their columns, one line further down. */
  static String module(String path, String component) {
    StringBuilder code = new StringBuilder("// @ts-nocheck\n");
    int copied = 0;
    for (Matcher script = SCRIPT.matcher(component); script.find(); ) {
      if (script.group(2) != null
          && !script.group(1).matches("(?s).*\\btype=[\"']?(?!module|text/[jt])\\w.*")) {
        code.append(component.substring(copied, script.start(2)).replaceAll("[^\n]", " "));
        code.append(script.group(2).replaceAll("\\bexport default\\b", "const __self ="));
        copied = script.end(2);
      }
    }
    return code.append("\n;import ")
        .append(Json.quote(PackagePaths.extension(path)))
        .append("; declare const __any: any; type __any = any; export default __any;\n")
        .toString();
  }
}
