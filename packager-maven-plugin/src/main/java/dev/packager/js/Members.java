package dev.packager.js;

import dev.packager.model.Json;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds which members of a module that it requires a compiled script can read. */
public final class Members {
  /** What stands between the variable and the specifier, and after that. */
  private static final List<List<String>> FORMS =
      List.of(
          List.of(" = require(", ");"),
          List.of(" = __toESM(require(", "));"),
          List.of(" = __toESM(require(", "), 1);"));

  private Members() {}

  /**
   * The names, if the module is only ever held in variables that are read as {@code variable.name};
   * else null. It searches the text, so a string or another variable of that name can only add a
   * name or make the answer null.
   */
  public static @Nullable Set<String> readIn(String code, String specifier) {
    String quoted = Json.quote(specifier);
    Set<String> names = new HashSet<>();
    int at = code.indexOf(quoted);
    if (at < 0 || code.contains("eval(")) {
      return null;
    }
    for (; at >= 0; at = code.indexOf(quoted, at + 1)) {
      int end = variableEnd(code, at, at + quoted.length());
      int start = end;
      while (start > 0 && Lexer.isNamePart(code.charAt(start - 1))) {
        start--;
      }
      boolean isDeclared =
          code.startsWith("var ", start - 4) || code.startsWith("const ", start - 6);
      if (start == end || !isDeclared || !addMembers(code, start, end, quoted, names)) {
        return null;
      }
    }
    return names;
  }

  /** Where the variable ends whose whole value the call is; else 0. */
  private static int variableEnd(String code, int quote, int afterQuote) {
    for (List<String> form : FORMS) {
      if (code.startsWith(form.get(0), quote - form.get(0).length())
          && code.startsWith(form.get(1), afterQuote)) {
        return quote - form.get(0).length();
      }
    }
    return 0;
  }

  private static boolean addMembers(
      String code, int start, int end, String quoted, Set<String> names) {
    String variable = code.substring(start, end);
    for (int at = code.indexOf(variable); at >= 0; at = code.indexOf(variable, at + 1)) {
      int after = at + variable.length();
      int last = after;
      if (at == start
          || isNamePart(code, at - 1)
          || isNamePart(code, after)
          || isInside(quoted, variable, code, at)) {
        continue;
      }
      while (code.startsWith(".", after) && isNamePart(code, last + 1)) {
        last++;
      }
      if (last == after) {
        return false;
      }
      names.add(code.substring(after + 1, last + 1));
    }
    return true;
  }

  /** A namespace is often called after its module. */
  private static boolean isInside(String quoted, String variable, String code, int at) {
    for (int in = quoted.indexOf(variable); in >= 0; in = quoted.indexOf(variable, in + 1)) {
      if (code.startsWith(quoted, at - in)) {
        return true;
      }
    }
    return false;
  }

  private static boolean isNamePart(String code, int at) {
    return at >= 0 && at < code.length() && Lexer.isNamePart(code.charAt(at));
  }
}
