package dev.packager.js.strip;

import static dev.packager.js.strip.DeclinedException.unless;

import java.util.regex.Pattern;

/**
 * Splits a module into tokens, and pairs its brackets. Whether a slash opens a regular expression
 * is a guess from the token before it; after a wrong one, the parser cannot go on.
 */
final class Tokenizer {
  private static final int MAX_BRACKETS = 200;

  /** The characters of names. A file with any beyond ASCII in a name is declined. */
  private static final boolean[] NAME_PARTS = new boolean[128];

  static {
    for (char c = 0; c < NAME_PARTS.length; c++) {
      NAME_PARTS[c] = Character.isLetterOrDigit(c) || c == '_' || c == '$';
    }
  }

  /** Apart, since most files have only whole numbers and simple escapes. */
  private static final class Forms {
    static final String DIGITS = "[0-9]++(?:_[0-9]++){0,99}+";
    static final String WHOLE = "(?:0|(?=[1-9])" + DIGITS + ")";
    static final Pattern NUMBER =
        Pattern.compile(
            "(?:0[xX]\\p{XDigit}++(?:_\\p{XDigit}++){0,99}+|0[oO][0-7]++|0[bB][01]++(?:_[01]++){0,99}+)n?|"
                + (WHOLE + "n|")
                + ("(?:" + WHOLE + "(?:\\.(?:" + DIGITS + ")?)?|\\." + DIGITS + ")")
                + ("(?:[eE][+-]?" + DIGITS + ")?"));
    static final Pattern ESCAPE =
        Pattern.compile(
            "0(?![0-9])|x\\p{XDigit}{2}|u\\p{XDigit}{4}|u\\{(?:10\\p{XDigit}{4}|\\p{XDigit}{1,5})}");
  }

  private final Tokens tokens;
  private final String source;
  private final char[] chars;
  private final int[] open = new int[MAX_BRACKETS];

  /** One more than the last word's token for each hash, so that a word is looked up only once. */
  private final int[] recentTokens = new int[256];

  private final Token[] recentKinds = new Token[256];
  private int depth;
  private int at;
  private int lineFlags;
  private Token previous = Token.SEMICOLON;

  private Tokenizer(String source) {
    this.source = source;
    tokens = new Tokens(source);
    chars = tokens.chars;
  }

  static Tokens read(String source) {
    // These end a line too, which would shift the source map.
    unless(source.indexOf('\r') < 0 && source.indexOf(0x2028) < 0 && source.indexOf(0x2029) < 0);
    return new Tokenizer(source).read();
  }

  private Tokens read() {
    while (at < chars.length) {
      next();
    }
    unless(depth == 0);
    tokens.finish();
    return tokens;
  }

  private void next() {
    char c = chars[at];
    if (c == ' ' || c == '\t') {
      at++;
    } else if (c == '\n') {
      lineFlags |= Tokens.AFTER_NEWLINE;
      at++;
    } else if (c == '/' && (charAt(at + 1) == '/' || charAt(at + 1) == '*')) {
      comment();
    } else {
      int start = at;
      previous = isNameStart(c) ? word() : other(c);
      tokens.add(previous, start, at, lineFlags);
      lineFlags = 0;
    }
  }

  private Token other(char c) {
    switch (c) {
      case '(', '[', '{' -> {
        push();
        at++;
        return c == '(' ? Token.OPEN_PAREN : c == '[' ? Token.OPEN_BRACKET : Token.OPEN_BRACE;
      }
      case ')', ']', '}' -> {
        unless(depth > 0);
        int opening = open[--depth];
        tokens.partners[opening] = tokens.count;
        if (c == '}' && tokens.kinds[opening] != Token.OPEN_BRACE) {
          return template(Token.TEMPLATE_MIDDLE, Token.TEMPLATE_TAIL);
        }
        at++;
        return c == ')' ? Token.CLOSE_PAREN : c == ']' ? Token.CLOSE_BRACKET : Token.CLOSE_BRACE;
      }
      case '`' -> {
        return template(Token.TEMPLATE_HEAD, Token.TEMPLATE);
      }
      case '"', '\'' -> {
        return string(c);
      }
      case '#' -> {
        unless(isNameStart(charAt(at + 1)));
        at = nameEnd(at + 1);
        return Token.PRIVATE_NAME;
      }
      default -> {
        if (isDigit(c) || (c == '.' && isDigit(charAt(at + 1)))) {
          return number();
        }
        return c == '/' && !endsValue(previous) ? regularExpression() : mark(c);
      }
    }
  }

  private void push() {
    unless(depth < MAX_BRACKETS);
    open[depth++] = tokens.count;
  }

  private Token word() {
    int start = at;
    int end = nameEnd(start + 1);
    int slot =
        (chars[start] * 31 + chars[end - 1] * 7 + chars[(start + end) / 2] + end - start) & 255;
    int recent = recentTokens[slot] - 1;
    if (recent >= 0 && isSame(recent, start, end)) {
      tokens.words[tokens.count] = tokens.words[recent];
    } else {
      String word = source.substring(start, end);
      tokens.words[tokens.count] = word;
      tokens.vocabulary.add(word);
      recentTokens[slot] = tokens.count + 1;
      recentKinds[slot] = Token.BY_SPELLING.getOrDefault(word, Token.NAME);
    }
    at = end;
    return previous == Token.DOT || previous == Token.QUESTION_DOT ? Token.NAME : recentKinds[slot];
  }

  private boolean isSame(int token, int start, int end) {
    int other = tokens.starts[token];
    int offset = start;
    while (offset < end && chars[offset] == chars[other]) {
      offset++;
      other++;
    }
    return offset == end && other == tokens.ends[token];
  }

  /** Reads the longest punctuation that starts here. */
  private Token mark(char c) {
    Token single = c < Token.BY_CHARACTER.length ? Token.BY_CHARACTER[c] : null;
    if (single == null) {
      throw new DeclinedException();
    }
    char next = charAt(at + 1);
    boolean goesOn = next == '=' || next == c || next == '>' || (c == '?' && next == '.');
    if (goesOn && !(c == '?' && next == '.' && isDigit(charAt(at + 2)))) {
      for (int end = Math.min(at + 3, chars.length); end > at + 1; end--) {
        Token longer = Token.BY_SPELLING.get(source.substring(at, end));
        if (longer != null) {
          at = end;
          return longer;
        }
      }
    }
    unless(next != '!' || !source.startsWith("<!--", at));
    at++;
    return single;
  }

  private void comment() {
    boolean block = chars[at + 1] == '*';
    int end = source.indexOf(block ? "*/" : "\n", at + 2);
    unless(end >= 0 || !block);
    String comment = source.substring(at, end < 0 ? chars.length : block ? end + 2 : end);
    unless(!comment.contains("sourceMappingURL"));
    if (comment.startsWith("!", 2)
        || comment.contains("@license")
        || comment.contains("@preserve")) {
      tokens.notices.add(comment);
    }
    lineFlags |= Tokens.AFTER_COMMENT;
    lineFlags |= comment.indexOf('\n') >= 0 ? Tokens.AFTER_NEWLINE : 0;
    at += comment.length();
  }

  private Token number() {
    int start = at;
    while (isDigit(charAt(at))) {
      at++;
    }
    if (charAt(at) == '.' || isNameStart(charAt(at)) || (chars[start] == '0' && at > start + 1)) {
      at = match(Forms.NUMBER, start);
      unless(nameEnd(at) == at);
    }
    return chars[at - 1] == 'n' ? Token.LITERAL : Token.NUMBER;
  }

  private Token string(char quote) {
    for (at++; charAt(at) != quote; at++) {
      unless(at < chars.length && chars[at] != '\n');
      if (chars[at] == '\\') {
        escape();
      }
    }
    at++;
    return Token.STRING;
  }

  private Token template(Token goingOn, Token ending) {
    for (at++; charAt(at) != '`'; at++) {
      unless(at < chars.length);
      lineFlags |= chars[at] == '\n' ? Tokens.SPANS_LINES : 0;
      if (chars[at] == '\\') {
        escape();
      } else if (chars[at] == '$' && charAt(at + 1) == '{') {
        push();
        at += 2;
        return goingOn;
      }
    }
    at++;
    return ending;
  }

  /** Checks what follows a backslash, and moves on to its first character. */
  private void escape() {
    char c = charAt(++at);
    lineFlags |= c == '\n' ? Tokens.SPANS_LINES : 0;
    if (c == 'x' || c == 'u' || isDigit(c)) {
      match(Forms.ESCAPE, at);
    }
  }

  private int match(Pattern form, int start) {
    var matcher = form.matcher(source).region(start, chars.length);
    unless(matcher.lookingAt());
    return matcher.end();
  }

  private Token regularExpression() {
    boolean inClass = false;
    int groups = 0;
    for (at++; inClass || charAt(at) != '/'; at++) {
      char c = charAt(at);
      at += c == '\\' ? 1 : 0;
      unless(at < chars.length && chars[at] != '\n');
      groups += inClass ? 0 : c == '(' ? 1 : c == ')' ? -1 : 0;
      unless(groups >= 0);
      inClass = c == '[' || (inClass && c != ']');
    }
    int seen = 0;
    for (int end = nameEnd(++at); at < end; at++) {
      int flag = "dgimsuy".indexOf(chars[at]);
      unless(flag >= 0 && (seen & (1 << flag)) == 0);
      seen |= 1 << flag;
    }
    return Token.REGEXP;
  }

  private static boolean endsValue(Token token) {
    return switch (token) {
      case NAME, PRIVATE_NAME, LITERAL, THIS, ARGUMENTS, INCREMENT -> true;
      case STRING, NUMBER, REGEXP, TEMPLATE, TEMPLATE_TAIL -> true;
      case CLOSE_PAREN, CLOSE_BRACKET, CLOSE_BRACE -> true;
      default -> false;
    };
  }

  private int nameEnd(int from) {
    int end = from;
    while (end < chars.length && chars[end] < NAME_PARTS.length && NAME_PARTS[chars[end]]) {
      end++;
    }
    return end;
  }

  private char charAt(int index) {
    return index < chars.length ? chars[index] : 0;
  }

  static boolean isNamePart(char c) {
    return c < NAME_PARTS.length && NAME_PARTS[c];
  }

  private static boolean isNameStart(char c) {
    return isNamePart(c) && !isDigit(c);
  }

  private static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }
}
