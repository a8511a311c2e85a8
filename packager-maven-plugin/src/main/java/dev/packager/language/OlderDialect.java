package dev.packager.language;

import dev.packager.language.host.HostedCompiler;
import dev.packager.language.template.TemplateNode;
import dev.packager.language.template.TemplateNode.Kind;
import dev.packager.language.template.TemplateNode.Span;
import dev.packager.model.Diagnostic;
import dev.packager.model.PackagerException;
import dev.packager.model.SourceFile;
import dev.packager.tool.engine.Engines;
import dev.packager.tool.engine.JsEngine;
import dev.packager.tool.engine.JsException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * All that the older builders took in a source and that the languages' own compilers do not. Only
 * the flat layout gets it.
 */
public final class OlderDialect {
  private static final Pattern FILTER = Pattern.compile(":[A-Za-z_]");
  private static final Pattern HELPER =
      Pattern.compile("(on|each|with|render)\\s+(?=[\\w@$\"'(\\[{])");
  private static final Pattern BARE_DATA_URL =
      Pattern.compile("\"[^\"\n]*+\"|'[^'\n]*+'|url\\((data:[^\\s\"'()]*)\\)");
  private static final String GRADIENT = "(?<![\\w-])(?=(repeating-)?(linear|radial)-gradient\\()";
  private static final Pattern HAS_GRADIENT = Pattern.compile(GRADIENT);

  private OlderDialect() {}

  /** Whether the Haml line at this offset, which starts with a colon, is text and no filter. */
  public static boolean isText(String template, int offset) {
    return !FILTER.matcher(template).region(offset, template.length()).lookingAt();
  }

  /**
   * Makes each {@code - on}, {@code - each}, {@code - with} and {@code - render} a call of {@code
   * template/older.ts}, unless the template can see a function of that name.
   */
  public static void callHelpers(List<TemplateNode> nodes) {
    for (int i = 0; i < nodes.size(); i++) {
      TemplateNode node = nodes.get(i);
      callHelpers(node.children());
      Matcher call = HELPER.matcher(node.content().text());
      if (node.kind() == Kind.CODE && call.lookingAt()) {
        Span arguments =
            new Span(
                node.content().text().substring(call.end()), node.content().offset() + call.end());
        nodes.set(i, node.asArgumentsOf(callee(call.group(1)), arguments));
      }
    }
  }

  private static String callee(String name) {
    String ours = "__t.older." + name + ".bind(null, __model)";
    boolean isReserved = name.equals("on") || name.equals("with");
    return isReserved
        ? ours + " "
        : "(if typeof %1$s is 'function' then %1$s else %2$s) ".formatted(name, ours);
  }

  /** Stylus reads a {@code data:} URL only in quotes. */
  public static String beforeStylus(String source) {
    return BARE_DATA_URL
        .matcher(source)
        .replaceAll(found -> found.group(1) == null ? "$0" : "url(\"$1\")");
  }

  /**
   * Puts a prefixed copy before each declaration of a gradient. Only that form takes a starting
   * side, as in {@code linear-gradient(left, ...)}; where the plain one is valid, it still wins.
   */
  public static String afterStylus(String css) {
    StringBuilder result = new StringBuilder();
    for (String line : css.split("(?<=\n)")) {
      Matcher gradient = HAS_GRADIENT.matcher(line);
      if (gradient.find() && line.matches("\\s+[\\w-]+: .*;\n")) {
        result.append(gradient.replaceAll("-webkit-"));
      }
      result.append(line);
    }
    return result.toString();
  }

  /** CSON that may compute its value, in an engine of its own, which reaches nothing. */
  record ComputedCson(HostedCompiler compiler, Engines engines) implements Language {
    private static final String REMEDY = "Make the file's last line a value that JSON can hold.";

    @Override
    public String version() {
      return "computed CSON, " + compiler.version();
    }

    @Override
    public Translation translate(SourceFile file, Siblings files) {
      Translation read = compiler.run("readOrCompileCson", file, files, "Correct the CSON here.");
      return read.syntax() == Translation.Syntax.JSON ? read : compute(file, read.code());
    }

    private Translation compute(SourceFile file, String code) {
      try (JsEngine engine = engines.open()) {
        engine.evaluate(
            "cson",
            "const { stringify } = JSON; var compute = (code) => stringify((0, eval)(code));");
        String json = engine.call("compute", code);
        if (json.isEmpty()) {
          throw new PackagerException(
              Diagnostic.error("this file does not evaluate to a value", REMEDY).in(file.origin()));
        }
        return new Translation(Translation.Syntax.JSON, json, "");
      } catch (JsException e) {
        throw new PackagerException(
            HostedCompiler.failure(
                    "its code", e, "It runs alone, with no require, file or network. " + REMEDY)
                .in(file.origin()));
      }
    }
  }
}
