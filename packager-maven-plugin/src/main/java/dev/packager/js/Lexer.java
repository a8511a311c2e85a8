package dev.packager.js;

import java.util.Arrays;

/**
 * Splits JavaScript, TypeScript or JSX just finely enough to tell code from strings, comments,
 * template text, regular expressions and JSX text. It allocates nothing per token, and accepts any
 * input: reporting syntax errors is esbuild's job.
 */
public final class Lexer {
  /** What {@link #next} found. */
  public enum Token {
    NAME,
    STRING,
    /** One character of punctuation. */
    MARK,
    /** A number, a regular expression, or a piece of a template or of JSX. */
    OTHER,
    END
  }

  private static final String[] BEFORE_OPERAND = {
    "return",
    "typeof",
    "instanceof",
    "in",
    "of",
    "new",
    "delete",
    "void",
    "throw",
    "case",
    "do",
    "else",
    "yield",
    "await",
    "default",
    "extends"
  };

  // What a closing bracket goes back to. Inside JSX, the element depth is added in the higher bits.
  private static final int VALUE = 0;
  private static final int STATEMENT = 1;
  private static final int TEMPLATE = 2;
  private static final int JSX_TAG = 3;
  private static final int JSX_CHILDREN = 4;

  private final String text;
  private final char[] chars;
  private final boolean jsx;
  private int[] open = new int[32];
  private int depth;
  private int start;
  private int end;
  private int previousStart;
  private int previousEnd;
  private boolean wantsOperand = true;
  private boolean wantedOperand;

  public Lexer(String text, boolean jsx) {
    this.text = text;
    this.chars = text.toCharArray();
    this.jsx = jsx;
    this.end = text.startsWith("#!") ? lineEnd(0) : 0;
  }

  public int start() {
    return start;
  }

  public int end() {
    return end;
  }

  String text() {
    return text.substring(start, end);
  }

  /** How many brackets are open. */
  public int depth() {
    return depth;
  }

  /** Whether the token stands where an expression may begin. */
  boolean beginsOperand() {
    return wantedOperand;
  }

  boolean is(String word) {
    return end - start == word.length() && text.startsWith(word, start);
  }

  boolean follows(String word) {
    return previousEnd - previousStart == word.length() && text.startsWith(word, previousStart);
  }

  /** Whether the name comes after a dot that is not part of a spread. */
  public boolean isProperty() {
    return previousEnd - previousStart == 1
        && chars[previousStart] == '.'
        && charAt(previousStart - 1) != '.';
  }

  char charAt(int index) {
    return index >= 0 && index < chars.length ? chars[index] : 0;
  }

  /** Makes the token, taken as a value, reach to the given offset. */
  void extendTo(int offset) {
    end = offset;
    wantsOperand = false;
  }

  public Token next() {
    previousStart = start;
    previousEnd = end;
    wantedOperand = wantsOperand;
    start = skipSpace(end);
    end = Math.min(start + 1, chars.length);
    if (start == chars.length) {
      return Token.END;
    }
    char c = chars[start];
    if (isNamePart(c) || c == '#') {
      boolean number = c >= '0' && c <= '9';
      end = nameEnd(end);
      if (number && charAt(end) == '.') {
        end = nameEnd(end + 1);
      }
      wantsOperand = !number && isBeforeOperand();
      return number ? Token.OTHER : Token.NAME;
    }
    if (c == '"' || c == '\'') {
      extendTo(stringEnd(start));
      return Token.STRING;
    }
    return mark(c);
  }

  private Token mark(char c) {
    wantsOperand = true;
    switch (c) {
      case '`' -> {
        return template();
      }
      case '(' ->
          push(
              follows("if") || follows("while") || follows("for") || follows("with")
                  ? STATEMENT
                  : VALUE);
      case '[' -> push(VALUE);
      case '{' ->
          push(wantedOperand && "=(,[?".indexOf(charAt(previousEnd - 1)) >= 0 ? VALUE : STATEMENT);
      case ')', ']', '}' -> {
        int state = depth == 0 ? VALUE : open[--depth];
        if (state == TEMPLATE) {
          return template();
        }
        if (state > TEMPLATE) {
          return element(state >> 3, (state & 7) == JSX_TAG);
        }
        wantsOperand = state == STATEMENT;
      }
      case '+', '-' -> {
        if (charAt(end) == c) {
          end++;
          wantsOperand = wantedOperand;
        }
      }
      // After a value on the same line, this is TypeScript's non-null assertion.
      case '!' -> wantsOperand = wantedOperand || previousEnd != start;
      case '/' -> {
        return wantedOperand ? regularExpression() : Token.MARK;
      }
      case '<' -> {
        if (charAt(end) == '<') {
          end++;
        } else if (jsx && wantedOperand && opensElement()) {
          return element(0, true);
        }
      }
      default -> {}
    }
    return Token.MARK;
  }

  private Token template() {
    for (; end < chars.length && chars[end] != '`'; end++) {
      if (chars[end] == '\\') {
        end++;
      } else if (chars[end] == '$' && charAt(end + 1) == '{') {
        end += 2;
        push(TEMPLATE);
        return Token.OTHER;
      }
    }
    extendTo(Math.min(end + 1, chars.length));
    return Token.OTHER;
  }

  private Token regularExpression() {
    boolean inClass = false;
    for (int at = end; at < chars.length && chars[at] != '\n'; at++) {
      char c = chars[at];
      if (c == '\\') {
        at++;
      } else if (c == '[' || c == ']') {
        inClass = c == '[';
      } else if (c == '/' && !inClass) {
        extendTo(nameEnd(at + 1));
        return Token.OTHER;
      }
    }
    return Token.MARK;
  }

  /** Tells an element from the type parameters of a function, as in {@code <T,>(x: T) => x}. */
  private boolean opensElement() {
    int afterName = nameEnd(end);
    int next = skipSpace(afterName);
    if (charAt(next) == '>') {
      return text.indexOf("</" + text.substring(end, afterName), next) >= 0;
    }
    return afterName > end && charAt(next) != ',' && !text.startsWith("extends ", next);
  }

  /** Reads JSX as far as its end, or the brace that opens an expression in it. */
  private Token element(int openElements, boolean startsInTag) {
    int level = openElements;
    boolean inTag = startsInTag;
    while (end < chars.length && (inTag || level > 0)) {
      char c = chars[end++];
      if (c == '{') {
        push(level << 3 | (inTag ? JSX_TAG : JSX_CHILDREN));
        return Token.OTHER;
      } else if (inTag && (c == '"' || c == '\'')) {
        end = after(String.valueOf(c), end);
      } else if (inTag && c == '/') {
        end = Math.max(end, skipSpace(end - 1));
      } else if (inTag && c == '>') {
        level += chars[end - 2] == '/' && charAt(end - 3) != '*' ? 0 : 1;
        inTag = false;
      } else if (!inTag && c == '<' && charAt(end) == '/') {
        end = after(">", end);
        level--;
      } else if (c == '<') {
        inTag = true;
      }
    }
    wantsOperand = false;
    return Token.OTHER;
  }

  private boolean isBeforeOperand() {
    if (end - start <= 10 && chars[start] >= 'a') {
      for (String word : BEFORE_OPERAND) {
        if (word.length() == end - start && word.charAt(0) == chars[start] && is(word)) {
          return !isProperty();
        }
      }
    }
    return false;
  }

  private void push(int state) {
    if (depth == open.length) {
      open = Arrays.copyOf(open, depth * 2);
    }
    open[depth++] = state;
  }

  /** The offset of the next character that is neither white space nor in a comment. */
  int skipSpace(int from) {
    int at = from;
    while (at < chars.length) {
      char c = chars[at];
      if (c <= ' ' || (c > 127 && !isNamePart(c))) {
        at++;
      } else if (c == '/' && charAt(at + 1) == '/') {
        at = lineEnd(at);
      } else if (c == '/' && charAt(at + 1) == '*') {
        at = after("*/", at + 2);
      } else {
        break;
      }
    }
    return at;
  }

  /** The offset after the string that opens at the given one. */
  int stringEnd(int quote) {
    int at = quote + 1;
    while (at < chars.length && chars[at] != chars[quote] && chars[at] != '\n') {
      at += chars[at] == '\\' ? 2 : 1;
    }
    return Math.min(at + 1, chars.length);
  }

  int nameEnd(int from) {
    int at = from;
    while (at < chars.length && isNamePart(chars[at])) {
      at++;
    }
    return at;
  }

  private int lineEnd(int from) {
    return after("\n", from);
  }

  private int after(String needle, int from) {
    int at = text.indexOf(needle, from);
    return at < 0 ? chars.length : at + needle.length();
  }

  static boolean isNamePart(char c) {
    return (c >= 'a' && c <= 'z')
        || (c >= 'A' && c <= 'Z')
        || (c >= '0' && c <= '9')
        || c == '_'
        || c == '$'
        || (c > 127 && c != 0xFEFF && !Character.isSpaceChar(c));
  }

  /** The value of the string literal between two offsets, quotes included. */
  public String stringValue(int from, int to) {
    StringBuilder value = new StringBuilder();
    for (int at = from + 1; at < to - 1; at++) {
      if (chars[at] != '\\') {
        value.append(chars[at]);
        continue;
      }
      char escape = chars[++at];
      boolean braced = escape == 'u' && charAt(at + 1) == '{';
      int first = at + (braced ? 2 : 1);
      int last = braced ? nameEnd(first) : first + (escape == 'u' ? 4 : escape == 'x' ? 2 : 0);
      if (last > first
          && last < to
          && text.substring(first, last).matches("(?i)(10|0?[0-9a-f])?[0-9a-f]{1,4}")) {
        value.appendCodePoint(Integer.parseInt(text, first, last, 16));
        at = braced ? last : last - 1;
      } else if (escape != '\n') {
        int known = "bfnrtv0".indexOf(escape);
        value.append(known < 0 ? escape : "\b\f\n\r\t\013\0".charAt(known));
      }
    }
    return value.toString();
  }
}
