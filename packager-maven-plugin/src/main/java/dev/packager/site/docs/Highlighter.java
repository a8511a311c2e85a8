package dev.packager.site.docs;

import dev.packager.model.Html;

/**
 * Colours code in one pass. It guesses where a parser would know, and a wrong guess costs only a
 * colour: the text is never changed.
 */
final class Highlighter {
  private final String code;
  private final Syntax syntax;
  private final StringBuilder html = new StringBuilder();
  private int at;
  private boolean inTag;
  private boolean afterValue;

  private Highlighter(String code, Syntax syntax) {
    this.code = code;
    this.syntax = syntax;
  }

  static boolean knows(String language) {
    return Syntax.of(language) != null;
  }

  /** The code as a {@code pre} element; plain, if the language is unknown. */
  static String block(String code, String language) {
    Syntax syntax = Syntax.of(language);
    String html = syntax == null ? Html.escape(code) : new Highlighter(code, syntax).run();
    return "<pre tabindex=\"0\"><code>" + html + "</code></pre>";
  }

  private String run() {
    while (at < code.length()) {
      if (!comment() && !markup() && !string() && !regex() && !word()) {
        char c = code.charAt(at);
        afterValue = c == ' ' ? afterValue : ")]}<".indexOf(c) >= 0;
        emit("", at + 1);
      }
    }
    return html.toString();
  }

  private boolean comment() {
    String start = syntax.commentStart();
    // In CoffeeScript, four hashes or more are a line comment.
    if (!start.isEmpty() && code.startsWith(start, at) && !code.startsWith("####", at)) {
      return emit("comment", after(syntax.commentEnd(), at + start.length()));
    }
    boolean apart = syntax.kind() == Syntax.Kind.SCRIPT || Character.isWhitespace(charAt(at - 1));
    return apart
        && !syntax.lineComment().isEmpty()
        && code.startsWith(syntax.lineComment(), at)
        && emit("comment", after("\n", at));
  }

  private boolean markup() {
    if (syntax.kind() != Syntax.Kind.MARKUP) {
      return false;
    }
    if (code.charAt(at) == '<') {
      inTag = true;
      emit("", "/?!".indexOf(charAt(at + 1)) >= 0 ? at + 2 : at + 1);
      return emit("keyword", wordEnd());
    }
    inTag &= code.charAt(at) != '>';
    int next = code.indexOf('<', at);
    return !inTag && emit("", next < 0 ? code.length() : next);
  }

  private boolean string() {
    if ("\"'`".indexOf(code.charAt(at)) < 0) {
      return false;
    }
    for (String quote : syntax.quotes()) {
      if (code.startsWith(quote, at)) {
        boolean multiline = quote.length() > 1 || quote.equals("`");
        for (int i = at + quote.length();
            i < code.length() && (multiline || code.charAt(i) != '\n');
            i++) {
          if (code.startsWith(quote, i)) {
            afterValue = true;
            return emit("string", i + quote.length());
          }
          i += code.charAt(i) == '\\' ? 1 : 0;
        }
      }
    }
    return false;
  }

  private boolean regex() {
    if (code.charAt(at) != '/' || syntax.kind() != Syntax.Kind.SCRIPT) {
      return false;
    }
    // CoffeeScript calls without brackets: "match /x/" has a space before and none after.
    boolean argument = charAt(at - 1) == ' ' && " =>".indexOf(charAt(at + 1)) < 0;
    if (afterValue && !argument) {
      return false;
    }
    boolean inClass = false;
    for (int i = at + 1; charAt(i) != '\n'; i++) {
      char c = code.charAt(i);
      if (c == '/' && !inClass) {
        afterValue = true;
        return emit("string", i + 1);
      }
      inClass = c == '[' || (inClass && c != ']');
      i += c == '\\' ? 1 : 0;
    }
    return false;
  }

  private boolean word() {
    int end = wordEnd();
    if (end == at) {
      return false;
    }
    char first = code.charAt(at);
    char next = charAt(end);
    String kind = "";
    if (Character.isDigit(first) || first == '#') {
      kind = "number";
    } else if (next == ':' || inTag || first == '@') {
      kind = "property";
    } else if (charAt(at - 1) != '.' && syntax.keywords().contains(code.substring(at, end))) {
      kind = "keyword";
    } else if (next == '('
        || (syntax.kind() == Syntax.Kind.SCRIPT && Character.isUpperCase(first))) {
      kind = "name";
    }
    afterValue = !kind.equals("keyword");
    return emit(kind, end);
  }

  private int wordEnd() {
    int end = at;
    while (Character.isLetterOrDigit(charAt(end)) || syntax.wordSigns().indexOf(charAt(end)) >= 0) {
      end++;
    }
    return end;
  }

  /** Beyond either end of the code lies a line break. */
  private char charAt(int index) {
    return index >= 0 && index < code.length() ? code.charAt(index) : '\n';
  }

  private int after(String terminator, int from) {
    int found = code.indexOf(terminator, from);
    return found < 0 ? code.length() : found + terminator.length();
  }

  /** Writes the code up to an index. Always true, so that a rule can end with it. */
  private boolean emit(String kind, int end) {
    if (!kind.isEmpty()) {
      html.append("<span class=\"").append(kind).append("\">");
    }
    for (; at < end; at++) {
      char c = code.charAt(at);
      switch (c) {
        case '<' -> html.append("&lt;");
        case '&' -> html.append("&amp;");
        default -> html.append(c);
      }
    }
    html.append(kind.isEmpty() ? "" : "</span>");
    return true;
  }
}
