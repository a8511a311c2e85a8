package dev.packager.load;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.packager.language.css.StyleReferences;
import dev.packager.model.CompiledModule;
import dev.packager.model.CompiledModule.Form;
import dev.packager.model.Conventions;
import dev.packager.model.MediaTypes;
import dev.packager.model.Rule;
import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Brings a joined sheet's imports from elsewhere to its top, the only place where a browser heeds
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

  /** Starts the URL of rules that have been made an import. */
  public static final String INLINE = "data:text/css;charset=utf-8;base64,";

  private static final String JOINT = CompiledModule.JOINT;

  private StyleImports() {}

  public static CompiledModule onTop(
      CompiledModule style,
      Function<String, @Nullable CompiledModule> modules,
      Conventions conventions) {
    List<String> pieces = new ArrayList<>(StyleText.pieces(style));
    String first = pieces.get(0);
    String whole =
        pieces.size() == 1
            ? ""
            : StyleText.joined(style, modules, other -> JOINT + other.key() + JOINT);
    List<StyleReferences.Reference> imports =
        StyleReferences.in(whole).stream().filter(StyleReferences.Reference::isImport).toList();
    if (imports.stream().allMatch(rule -> rule.end() <= first.length())) {
      return style;
    }
    String ordered =
        conventions.has(Rule.HOISTED_IMPORTS) ? null : inOrder(whole, imports, modules);
    if (ordered != null) {
      return StyleText.with(style, List.of(ordered.split(JOINT, -1)));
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
    String layers = layerOrder(whole);
    pieces.set(0, layers + String.join("", rules) + rest + first.substring(copied));
    return StyleText.with(style, pieces);
  }

  /**
   * The CSS with what comes before each import as an import too, of a data URL, so that the cascade
   * stays. Null if that would change its meaning: it is in a block, or has a URL that is not
   * absolute.
   */
  private static @Nullable String inOrder(
      String whole,
      List<StyleReferences.Reference> imports,
      Function<String, @Nullable CompiledModule> modules) {
    StringBuilder css = new StringBuilder();
    int copied = 0;
    for (StyleReferences.Reference rule : imports) {
      String[] pieces = whole.substring(copied, rule.start()).split(JOINT, -1);
      for (int i = 1; i < pieces.length; i += 2) {
        CompiledModule asset = requireNonNull(modules.apply(pieces[i]));
        pieces[i] =
            asset.input().form() == Form.PUBLIC
                ? "/"
                : MediaTypes.dataUrl(asset.file().path(), asset.file().bytes());
      }
      String before = String.join("", pieces);
      if (!StyleReferences.in(before).isEmpty()
          || before.chars().map(c -> c == '{' ? 1 : c == '}' ? -1 : 0).sum() != 0) {
        return null;
      }
      css.append(
              before.contains("{")
                  ? "@import \""
                      + INLINE
                      + Base64.getEncoder().encodeToString(before.getBytes(UTF_8))
                      + "\";\n"
                  : before)
          .append(whole.substring(rule.start(), rule.end()).replaceFirst(";?\\z", ";"));
      copied = rule.end();
    }
    return css + whole.substring(copied);
  }

  /**
   * Layers rank by their first mention, which moving an import would change. This statement keeps
   * their order.
   */
  public static String layerOrder(String css) {
    if (StyleReferences.in(css).stream()
        .noneMatch(rule -> rule.isImport() && rule.before().startsWith("@layer"))) {
      return "";
    }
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
