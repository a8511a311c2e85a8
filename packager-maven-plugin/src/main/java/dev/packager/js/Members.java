package dev.packager.js;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** Finds which members of the modules that it requires a compiled script can read. */
public final class Members {
  private Members() {}

  /**
   * The names by specifier, for those that are only ever held in a variable and read as {@code
   * variable.name}. Any other use leaves the specifier out.
   */
  public static Map<String, Set<String>> readIn(String code) {
    Map<String, String> specifiers = new HashMap<>();
    Set<String> whole = new HashSet<>();
    Map<String, Set<String>> members = new HashMap<>();
    Map<String, Integer> otherUses = new HashMap<>();
    Lexer lexer = new Lexer(code, false);
    String declared = "";
    int declaredEnd = 0;
    for (Lexer.Token token = lexer.next(); token != Lexer.Token.END; token = lexer.next()) {
      if (token != Lexer.Token.NAME || lexer.isProperty()) {
        continue;
      }
      String name = lexer.text();
      int after = lexer.skipSpace(lexer.end());
      if (name.equals("require") && lexer.charAt(after) == '(') {
        int start = lexer.skipSpace(after + 1);
        int end = lexer.stringEnd(start);
        String specifier = lexer.stringValue(start, end);
        boolean isHeld = lexer.start() - declaredEnd < 20 && isWholeValue(code, declaredEnd, lexer.start(), end);
        if (!isHeld || specifiers.put(declared, specifier) != null) {
          whole.add(specifier);
        }
      } else if (lexer.charAt(after) == '.') {
        int start = lexer.skipSpace(after + 1);
        members.computeIfAbsent(name, same -> new HashSet<>()).add(code.substring(start, lexer.nameEnd(start)));
      } else {
        otherUses.merge(name, 1, Integer::sum);
        if (lexer.follows("var") || lexer.follows("const")) {
          declared = name;
          declaredEnd = lexer.end();
        }
      }
    }
    Map<String, Set<String>> read = new HashMap<>();
    specifiers.forEach((variable, specifier) -> {
      read.computeIfAbsent(specifier, same -> new HashSet<>()).addAll(members.getOrDefault(variable, Set.of()));
      if (otherUses.getOrDefault(variable, 0) > 1) {
        whole.add(specifier);
      }
    });
    read.keySet().removeAll(whole);
    return read;
  }

  /** Whether the call is all that follows the variable, but for the conversion of its exports. */
  private static boolean isWholeValue(String code, int variableEnd, int keyword, int stringEnd) {
    return switch (code.substring(variableEnd, keyword)) {
      case " = " -> code.startsWith(");", stringEnd);
      case " = __toESM(" -> code.startsWith("));", stringEnd) || code.startsWith("), 1);", stringEnd);
      default -> false;
    };
  }
}
