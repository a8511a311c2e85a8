package dev.packager.js;

import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import dev.packager.model.Position;
import dev.packager.model.SourceFile;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A script's tokens, and the edits to them. New declarations go after the last line, from where
 * they are hoisted.
 */
public class ScriptEditor {
  /** Stands in a {@link #pattern} for what is computed. */
  public static final String ANY = "\0";

  public final SourceFile file;
  private final String code;
  private final Lexer lexer;
  private final List<Token> tokens = new ArrayList<>();
  private final NavigableMap<Integer, Edit> edits = new TreeMap<>();
  private final Set<String> appended = new LinkedHashSet<>();
  private final List<Diagnostic> diagnostics = new ArrayList<>();
  private int names;

  /** The depth is the number of brackets that are open after it. */
  private record Token(Lexer.Token kind, int start, int end, int depth, boolean isProperty) {}

  private record Edit(int last, String text) {}

  public ScriptEditor(SourceFile file, String code, boolean jsx) {
    this.file = file;
    this.code = code;
    lexer = new Lexer(code, jsx);
    for (Lexer.Token kind = lexer.next(); kind != Lexer.Token.END; kind = lexer.next()) {
      tokens.add(new Token(kind, lexer.start(), lexer.end(), lexer.depth(), lexer.isProperty()));
    }
  }

  public int size() {
    return tokens.size();
  }

  /** The token's text; empty beyond either end. */
  public String text(int at) {
    return at < 0 || at >= tokens.size()
        ? ""
        : code.substring(tokens.get(at).start(), tokens.get(at).end());
  }

  public int depth(int at) {
    return at < 0 ? 0 : tokens.get(at).depth();
  }

  /** Whether these tokens, with spaces between them, start here, and not as a property. */
  public boolean is(int at, String words) {
    if (at < 0
        || at >= tokens.size()
        || code.charAt(tokens.get(at).start()) != words.charAt(0)
        || tokens.get(at).isProperty()) {
      return false;
    }
    int next = at;
    for (String word : words.split(" ")) {
      if (!text(next++).equals(word)) {
        return false;
      }
    }
    return true;
  }

  /** The value of a string or of a template with nothing computed in it; else null. */
  public @Nullable String string(int at) {
    boolean isString =
        at < tokens.size()
            && (tokens.get(at).kind() == Lexer.Token.STRING || text(at).matches("(?s)`.*`"));
    return isString ? lexer.stringValue(tokens.get(at).start(), tokens.get(at).end()) : null;
  }

  /** The comma or bracket that ends the argument which starts here. */
  public int argumentEnd(int start) {
    int at = start;
    while (at < tokens.size()
        && depth(at) >= depth(start - 1)
        && !(depth(at) == depth(start - 1) && text(at).equals(","))) {
      at++;
    }
    return at;
  }

  /** The bracket that closes the one here. */
  public int close(int open) {
    int at = open;
    while (at < tokens.size() && depth(at) >= depth(open)) {
      at++;
    }
    return at;
  }

  /**
   * An argument that is a template or a sum of strings, with {@link #ANY} for the rest; else null.
   */
  public @Nullable String pattern(int start) {
    StringBuilder pattern = new StringBuilder();
    int level = depth(start - 1);
    int end = argumentEnd(start);
    for (int at = start; at < end; at++) {
      Token token = tokens.get(at);
      String text = text(at);
      boolean isOutermost = depth(at - 1) == level;
      boolean isTemplate =
          token.kind() == Lexer.Token.OTHER
              && (isOutermost
                  ? text.startsWith("`")
                  : depth(at - 1) == level + 1 && text.matches("(?s)}.*(`|\\$\\{)"));
      if (isTemplate || (isOutermost && token.kind() == Lexer.Token.STRING)) {
        boolean opens = isTemplate && text.endsWith("${");
        pattern
            .append(lexer.stringValue(token.start(), token.end() - (opens ? 1 : 0)))
            .append(opens ? ANY : "");
      } else if (isOutermost
          && (text.matches("[|&]") || (text.equals("?") && !text(at + 1).equals(".")))) {
        return null;
      } else if (isOutermost && !text.equals("+")) {
        pattern.append(ANY);
      }
    }
    return pattern.toString().replaceAll(ANY + "+", ANY);
  }

  /** A name that the code does not have, of this length if there is room. */
  public String newName(int length) {
    String name;
    do {
      String number = Integer.toString(names++, Character.MAX_RADIX);
      name = "$" + "_".repeat(Math.max(2, length - 1 - number.length())) + number;
    } while (code.contains(name));
    return name;
  }

  /** Imports the default export of a module, and returns its name. */
  public String importDefault(String specifier) {
    String name = newName(0);
    append("import " + name + " from " + Json.quote(specifier) + ";");
    return name;
  }

  public void append(String declaration) {
    appended.add(declaration);
  }

  /** Puts one line of text in the place of these tokens. */
  public void replace(int first, int last, String text) {
    edits.put(first, new Edit(Math.min(last, tokens.size() - 1), text));
  }

  /** Puts spaces in the place of these tokens, and returns them. */
  public String take(int first, int last) {
    replace(first, last, "");
    return code.substring(tokens.get(first).start(), tokens.get(last).end());
  }

  public boolean isUntouched(int at) {
    Map.Entry<Integer, Edit> before = edits.floorEntry(at);
    return before == null || before.getValue().last() < at;
  }

  /** Another compiler may have moved the code, and then only the file is named. */
  public void report(int at, Diagnostic problem) {
    Position place = Position.of(code, tokens.get(at).start());
    Diagnostic placed =
        problem.at(file.origin(), file.text(), place.line() + 1, place.column() + 1);
    diagnostics.add(
        placed.lineText().startsWith(text(at), place.column())
            ? placed
            : problem.in(file.origin()));
  }

  public List<Diagnostic> diagnostics() {
    return diagnostics;
  }

  public String result() {
    StringBuilder result = new StringBuilder();
    int copied = 0;
    for (Map.Entry<Integer, Edit> edit : edits.entrySet()) {
      int start = tokens.get(edit.getKey()).start();
      int end = tokens.get(edit.getValue().last()).end();
      String blank = code.substring(start, end).replaceAll("[^\n]", " ");
      String text = edit.getValue().text();
      int room = blank.contains("\n") ? blank.indexOf('\n') : blank.length();
      result
          .append(code, copied, start)
          .append(text)
          .append(blank, Math.min(room, text.length()), blank.length());
      copied = end;
    }
    result.append(code, copied, code.length());
    return appended.isEmpty()
        ? result.toString()
        : result.append("\n;").append(String.join("\n", appended)).toString();
  }
}
