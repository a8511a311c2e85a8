package dev.packager.language.template;

import dev.packager.language.template.TemplateNode.Kind;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What the template compiler must know of the CoffeeScript inside a template. */
final class TemplateCode {
  private static final Pattern CONTINUATION = Pattern.compile("(else|when|catch|finally)\\b");
  private static final Pattern FUNCTION = Pattern.compile("[-=]>\\s*$");
  private static final Pattern LOOP =
      Pattern.compile("for\\s+(?:own\\s+)?([^@=]+?)\\s+(?:in|of|from)\\s");
  private static final Pattern VARIABLE = Pattern.compile("[\\p{L}_$][\\p{L}\\w$]*+(?!\\s*:)");
  private static final Pattern ASSIGNMENT = Pattern.compile("(?<![=!<>])=(?![=>])");
  private static final Pattern JUMP = Pattern.compile("\\b(return|break|continue)\\b");

  private TemplateCode() {}

  /**
   * The offset after the string, bracket or single character at {@code start}, or -1 if it is not
   * closed on its line.
   */
  static int skip(String text, int start) {
    StringBuilder closers = new StringBuilder();
    for (int at = start; at < text.length() && text.charAt(at) != '\n'; at++) {
      char c = text.charAt(at);
      char closer = closers.isEmpty() ? '\n' : closers.charAt(closers.length() - 1);
      int opener = "\"'([{".indexOf(c);
      if (c == closer) {
        closers.setLength(closers.length() - 1);
      } else if (closer != '"' && closer != '\'') {
        closers.append(opener < 0 ? "" : "\"')]}".substring(opener, opener + 1));
      } else if (c == '\\' && !text.startsWith("\n", at + 1)) {
        at++;
      } else if (closer == '"' && text.startsWith("#{", at)) {
        closers.append('}');
        at++;
      }
      if (closers.isEmpty()) {
        return at + 1;
      }
    }
    return -1;
  }

  /** Whether the line belongs to the statement before it, as {@code else} does. */
  static boolean continues(TemplateNode node) {
    return node.kind() == Kind.CODE && CONTINUATION.matcher(node.content().text()).lookingAt();
  }

  /**
   * Whether a statement, with the lines that continue it, adds content and can run again alone: no
   * later line may need a variable that it sets.
   */
  static boolean standsAlone(List<TemplateNode> statement) {
    TemplateNode head = statement.get(0);
    if (head.kind() != Kind.CODE || continues(head) || !addsContent(statement)) {
      return false;
    }
    return !uses(statement, JUMP) && !uses(statement, ASSIGNMENT);
  }

  /** The variables of a {@code for} whose body can be a function of them; otherwise none. */
  static List<String> loopVariables(TemplateNode node) {
    Matcher loop = LOOP.matcher(node.content().text());
    if (!loop.lookingAt() || !addsContent(node.children()) || uses(node.children(), JUMP)) {
      return List.of();
    }
    return VARIABLE
        .matcher(loop.group(1))
        .results()
        .map(match -> match.group())
        .distinct()
        .toList();
  }

  private static boolean addsContent(List<TemplateNode> nodes) {
    for (TemplateNode node : nodes) {
      if (node.kind() == Kind.CODE ? addsContent(node.children()) : !isScript(node)) {
        return true;
      }
    }
    return false;
  }

  /** Looks only at the code that runs in the same function. */
  private static boolean uses(List<TemplateNode> nodes, Pattern pattern) {
    for (TemplateNode node : nodes) {
      if (node.kind() == Kind.CODE || isScript(node)) {
        String code = node.content().text();
        boolean ownScope = FUNCTION.matcher(code).find() || !loopVariables(node).isEmpty();
        if (pattern.matcher(code).find() || (!ownScope && uses(node.children(), pattern))) {
          return true;
        }
      }
    }
    return false;
  }

  private static boolean isScript(TemplateNode node) {
    return node.kind() == Kind.COFFEESCRIPT || node.kind() == Kind.JAVASCRIPT;
  }
}
