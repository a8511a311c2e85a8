package dev.packager.site.docs;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * As much of a family of languages as colouring needs.
 *
 * @param lineComment what starts a comment that ends with its line, or empty
 * @param commentStart what starts a block comment, or empty
 * @param quotes the string delimiters, longest first
 * @param wordSigns what a word may hold besides letters and digits
 */
record Syntax(
    Kind kind,
    String lineComment,
    String commentStart,
    String commentEnd,
    List<String> quotes,
    String wordSigns,
    Set<String> keywords) {

  enum Kind {
    SCRIPT,
    STYLE,
    MARKUP,
    OTHER
  }

  private static final String SCRIPT_WORDS =
      "async await break case catch class const continue debugger default delete do else export"
          + " extends false finally for from function if import in instanceof let new null of"
          + " return static super switch this throw true try typeof undefined var void while yield";
  private static final String TYPE_WORDS =
      " abstract as declare enum final implements interface keyof namespace private protected"
          + " public readonly satisfies throws type";
  private static final String COFFEE_WORDS =
      " and by is isnt loop no not off on or then unless until when yes";
  private static final String SHELL_WORDS =
      "case do done elif else esac export false fi for function if in then true while";

  private static final List<String> QUOTES = List.of("\"", "'");
  private static final List<String> SCRIPT_QUOTES = List.of("\"\"\"", "'''", "\"", "'", "`");

  private static final Syntax SCRIPT =
      new Syntax(
          Kind.SCRIPT, "//", "/*", "*/", SCRIPT_QUOTES, "_$", words(SCRIPT_WORDS + TYPE_WORDS));
  private static final Syntax COFFEE =
      new Syntax(
          Kind.SCRIPT, "#", "###", "###", SCRIPT_QUOTES, "_$@", words(SCRIPT_WORDS + COFFEE_WORDS));
  private static final Syntax STYLE =
      new Syntax(Kind.STYLE, "//", "/*", "*/", QUOTES, "_-@#%", Set.of());
  private static final Syntax MARKUP =
      new Syntax(Kind.MARKUP, "", "<!--", "-->", QUOTES, "_-:.", Set.of());
  private static final Syntax TEMPLATE =
      new Syntax(Kind.OTHER, "", "", "", List.of("\""), "_-@", Set.of());
  private static final Syntax SHELL =
      new Syntax(Kind.OTHER, "#", "", "", QUOTES, "_-./", words(SHELL_WORDS));

  /** The syntax for an extension or a fence's language, if there is one. */
  static @Nullable Syntax of(String language) {
    return switch (language) {
      case "js",
          "cjs",
          "mjs",
          "jsx",
          "javascript",
          "ts",
          "cts",
          "mts",
          "tsx",
          "typescript",
          "civet",
          "json",
          "jsonc",
          "java" ->
          SCRIPT;
      case "coffee", "coffeescript", "cson" -> COFFEE;
      case "css", "scss", "less", "styl", "stylus" -> STYLE;
      case "html", "xml", "svg" -> MARKUP;
      case "jadelet", "haml", "hamlet" -> TEMPLATE;
      case "sh", "bash", "shell", "yaml", "yml", "toml", "properties" -> SHELL;
      default -> null;
    };
  }

  private static Set<String> words(String words) {
    return new HashSet<>(Arrays.asList(words.split(" ")));
  }
}
