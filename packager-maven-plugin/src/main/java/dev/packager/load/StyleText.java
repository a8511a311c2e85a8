package dev.packager.load;

import dev.packager.model.CompiledModule;
import dev.packager.model.CompiledModule.Form;
import dev.packager.model.CompiledModule.Link;
import dev.packager.model.CompiledModule.Use;
import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import dev.packager.model.PackagerException;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The text of a style sheet that is a module: pieces of CSS, and the keys of other modules between
 * them.
 */
public final class StyleText {
  private StyleText() {}

  static List<String> pieces(CompiledModule style) {
    return List.of(style.inputCode().split(CompiledModule.JOINT, -1));
  }

  /** The same module, with these pieces. */
  static CompiledModule with(CompiledModule style, List<String> pieces) {
    Map<String, Link> links = new LinkedHashMap<>();
    StringBuilder content =
        new StringBuilder("module.exports = ").append(Json.quote(pieces.get(0)));
    for (int i = 1; i < pieces.size(); i += 2) {
      links.put("/" + pieces.get(i), new Link(pieces.get(i), false, Use.REQUIRE));
      content
          .append(" + require(")
          .append(Json.quote("/" + pieces.get(i)))
          .append(") + ")
          .append(Json.quote(pieces.get(i + 1)));
    }
    return new CompiledModule(
        style.key(),
        style.file(),
        style.role(),
        content.append(';').toString(),
        "",
        links,
        style.library(),
        new CompiledModule.Input(
            Form.STYLE, String.join(CompiledModule.JOINT, pieces), "", true, true));
  }

  /**
   * The CSS, with that of the sheets that it imports.
   *
   * @param urls gives the URL of any other module
   */
  public static String joined(
      CompiledModule style,
      Function<String, @Nullable CompiledModule> modules,
      Function<CompiledModule, String> urls) {
    return joined(style, modules, urls, new HashSet<>());
  }

  private static String joined(
      CompiledModule style,
      Function<String, @Nullable CompiledModule> modules,
      Function<CompiledModule, String> urls,
      Set<String> open) {
    if (!open.add(style.key())) {
      throw new PackagerException(
          Diagnostic.error(
                  "this style sheet imports itself, directly or through others",
                  "Remove one @import of the cycle.")
              .in(style.file().origin()));
    }
    StringBuilder css = new StringBuilder();
    List<String> pieces = pieces(style);
    for (int i = 0; i < pieces.size(); i++) {
      CompiledModule other = i % 2 == 0 ? null : modules.apply(pieces.get(i));
      css.append(
          other == null
              ? pieces.get(i)
              : other.input().form() == Form.STYLE
                  ? joined(other, modules, urls, open)
                  : urls.apply(other));
    }
    open.remove(style.key());
    return css.toString();
  }
}
