package dev.packager.load;

import dev.packager.js.Scan;
import dev.packager.language.css.StyleReferences;
import dev.packager.model.CompiledModule;
import dev.packager.model.Json;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Repeats a joined sheet's imports from elsewhere at its top, the only place where a browser heeds
 * them.
 */
public final class StyleImports {
  private static final Pattern LAYER =
      Pattern.compile(
          "(?is)/\\*.*?\\*/|@import\\s*+(?:"
              + StyleReferences.STRING
              + "|url\\([^)]*+\\))\\s*+layer\\(([^)]*+)\\)|@layer\\s++([^;{]*+)|"
              + StyleReferences.STRING
              + "|[{}]");

  private StyleImports() {}

  public static CompiledModule onTop(CompiledModule style, Map<String, CompiledModule> modules) {
    String first = Scan.strings(style.content()).get(0);
    String whole = joined(style, modules, new HashSet<>());
    List<StyleReferences.Reference> imports =
        StyleReferences.in(whole).stream().filter(StyleReferences.Reference::isImport).toList();
    if (imports.stream().allMatch(rule -> rule.end() <= first.length())) {
      return style;
    }
    Set<String> rules = new LinkedHashSet<>();
    StringBuilder rest = new StringBuilder();
    int copied = 0;
    for (StyleReferences.Reference rule : imports) {
      rules.add(whole.substring(rule.start(), rule.end()).replaceFirst(";?\\z", ";\n"));
      if (rule.end() <= first.length()) {
        rest.append(first, copied, rule.start());
        copied = rule.end();
      }
    }
    // Layers rank by their first mention, which moving an import would change.
    String layers =
        imports.stream().anyMatch(rule -> rule.before().startsWith("@layer")) ? layers(whole) : "";
    String top = layers + String.join("", rules) + rest + first.substring(copied);
    String start = "module.exports = ";
    String content =
        start
            + Json.quote(top)
            + style.content().substring(start.length() + Json.quote(first).length());
    return new CompiledModule(
        style.key(),
        style.file(),
        style.role(),
        content,
        "",
        style.links(),
        style.library(),
        style.input());
  }

  private static String joined(
      CompiledModule style, Map<String, CompiledModule> modules, Set<String> open) {
    if (style.input().form() != CompiledModule.Form.STYLE || !open.add(style.key())) {
      return "";
    }
    StringBuilder css = new StringBuilder();
    List<String> pieces = Scan.strings(style.content());
    for (int i = 0; i < pieces.size(); i++) {
      CompiledModule other = i % 2 == 0 ? null : modules.get(pieces.get(i).substring(1));
      css.append(other == null ? pieces.get(i) : joined(other, modules, open));
    }
    open.remove(style.key());
    return css.toString();
  }

  /** A statement of the outermost layers, in order. */
  private static String layers(String css) {
    Set<String> names = new LinkedHashSet<>();
    int depth = 0;
    for (Matcher token = LAYER.matcher(css); token.find(); ) {
      depth += token.group().equals("{") ? 1 : token.group().equals("}") ? -1 : 0;
      String list = token.group(token.group(1) == null ? 2 : 1);
      if (depth == 0 && list != null) {
        Stream.of(list.split(","))
            .map(String::strip)
            .filter(name -> !name.isEmpty())
            .forEach(names::add);
      }
    }
    return names.isEmpty() ? "" : "@layer " + String.join(", ", names) + ";\n";
  }
}
