package dev.packager.js;

import dev.packager.model.Json;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Turns {@code ^mod^name} and {@code "mod"^name} into imports. Each literal becomes a name of its
 * own length, and the imports go after the last line (the language hoists them), so that every line
 * and column of the code stays where it was.
 */
public final class ImportLiterals {
  private static final Pattern CARETS = Pattern.compile("\\^([^\\s^]+)\\^");
  private static final Pattern NUMERIC =
      Pattern.compile(
          "\\s*[-+]?(0[xob][\\da-f]+|[\\d.]*(e[-+]?\\d+)?)\\s*", Pattern.CASE_INSENSITIVE);

  private final String code;
  private final Lexer lexer;
  private final StringBuilder body = new StringBuilder();
  private final StringBuilder imports = new StringBuilder();
  private final Map<String, String> names = new HashMap<>();
  private int copied;
  private int counter;

  private ImportLiterals(String code, boolean jsx) {
    this.code = code;
    this.lexer = new Lexer(code, jsx);
  }

  public static String expand(String code, boolean jsx) {
    return code.indexOf('^') < 0 ? code : new ImportLiterals(code, jsx).expand();
  }

  private String expand() {
    for (Lexer.Token token = lexer.next(); token != Lexer.Token.END; token = lexer.next()) {
      if (!lexer.beginsOperand() && token != Lexer.Token.STRING) {
        continue;
      }
      if (lexer.is("^")) {
        Matcher literal = CARETS.matcher(code).region(lexer.start(), code.length());
        if (literal.lookingAt()) {
          replace(literal.group(1), literal.end());
        }
      } else if (token == Lexer.Token.STRING && lexer.charAt(lexer.end()) == '^') {
        String module = lexer.stringValue(lexer.start(), lexer.end());
        if (!isXor(module) && !code.substring(lexer.start(), lexer.end()).contains("\n")) {
          replace(module, lexer.end() + 1);
        }
      }
    }
    return names.isEmpty()
        ? code
        : body.append(code, copied, code.length()).append("\n;").append(imports).toString();
  }

  /** A string's caret is the operator if the string is a number, or an operand is set apart. */
  private boolean isXor(String string) {
    int after = lexer.end() + 1;
    int next = lexer.skipSpace(after);
    char operand = lexer.charAt(next);
    boolean apart = next > after && code.substring(after, next).indexOf('\n') < 0;
    String word = code.substring(next, lexer.nameEnd(next));
    return NUMERIC.matcher(string).matches()
        || lexer.follows("^")
        || (next == after && (Character.isDigit(operand) || "\"'~".indexOf(operand) >= 0))
        || (apart
            && !Set.of("as", "satisfies", "in", "instanceof").contains(word)
            && (!word.isEmpty() || "\"'(~".indexOf(operand) >= 0));
  }

  private void replace(String module, int afterCaret) {
    int end = lexer.charAt(afterCaret) == '*' ? afterCaret + 1 : lexer.nameEnd(afterCaret);
    String export = end == afterCaret ? "default" : code.substring(afterCaret, end);
    String name = names.get(export + " " + module);
    if (name == null) {
      name = unusedName();
      names.put(export + " " + module, name);
      String binding = export.equals("*") ? "* as " + name : "{ " + export + " as " + name + " }";
      imports
          .append("import ")
          .append(binding)
          .append(" from ")
          .append(Json.quote(module))
          .append(";");
    }
    body.append(code, copied, lexer.start())
        .append(name)
        .append(" ".repeat(Math.max(0, end - lexer.start() - name.length())));
    copied = end;
    lexer.extendTo(end);
  }

  private String unusedName() {
    String name;
    do {
      name = "$_" + Integer.toString(counter++, Character.MAX_RADIX);
    } while (code.contains(name));
    return name;
  }
}
