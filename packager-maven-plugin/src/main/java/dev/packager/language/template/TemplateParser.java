package dev.packager.language.template;

import dev.packager.language.OlderDialect;
import dev.packager.language.template.TemplateNode.Attribute;
import dev.packager.language.template.TemplateNode.Kind;
import dev.packager.language.template.TemplateNode.Span;
import dev.packager.model.Diagnostic;
import dev.packager.model.PackagerException;
import dev.packager.model.SourceFile;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads a template in either spelling. Jadelet's own parser knows only one of them and keeps no
 * positions, which errors and source maps need.
 */
final class TemplateParser {
  private static final int DEEPEST = 200;
  private static final Pattern TAG = Pattern.compile("[A-Za-z_][\\w:-]*");
  private static final Pattern SHORTHAND = Pattern.compile("[.#][\\p{L}_:-][\\p{L}\\w:-]*");
  private static final Pattern ATTRIBUTE = Pattern.compile("@?[A-Za-z_][\\w:-]*");

  private final SourceFile file;
  private final String text;
  private final boolean haml;
  private final boolean older;
  private int at;

  private TemplateParser(SourceFile file, boolean haml, boolean older) {
    this.older = older;
    this.file = file;
    this.text = file.text();
    this.haml = haml;
  }

  /** In Haml spelling a tag starts with {@code %}, and a bare line is text. */
  static List<TemplateNode> parse(SourceFile file, boolean haml, boolean older) {
    List<TemplateNode> roots = new ArrayList<>();
    new TemplateParser(file, haml, older).lines(-1, roots, 0);
    if (haml && older) {
      OlderDialect.callHelpers(roots);
    }
    return roots;
  }

  private void lines(int parentIndent, List<TemplateNode> into, int depth) {
    for (int indent = nextIndent(); indent > parentIndent; indent = nextIndent()) {
      skipSpaces();
      if (depth > DEEPEST) {
        throw error(at, "this line is nested too deeply", "Move part of it to another template.");
      } else if (startsWith(haml ? "/" : "//") || startsWith("-#") || startsWith("- #")) {
        restOfLine();
        block(indent);
      } else if (peek() == ':' && !(older && OlderDialect.isText(text, at))) {
        into.add(filter(indent));
      } else {
        TemplateNode node = line();
        into.add(node);
        boolean nests = node.kind() == Kind.ELEMENT || node.kind() == Kind.CODE;
        lines(indent, nests ? node.children() : into, depth + 1);
      }
    }
  }

  /** Moves to the start of the next line that is not blank; -1 at the end. A tab is two spaces. */
  private int nextIndent() {
    int indent = 0;
    for (int i = at; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == '\n') {
        at = i + 1;
        indent = 0;
      } else if (c == ' ' || c == '\t') {
        indent += c == ' ' ? 1 : 2;
      } else {
        return indent;
      }
    }
    return -1;
  }

  private TemplateNode line() {
    char first = peek();
    if (first == '=' || first == '-') {
      return code();
    } else if (first == '|' || first == '\\') {
      at += startsWith("| ") ? 2 : 1;
      return new TemplateNode(Kind.TEXT, restOfLine());
    } else if ((haml ? first == '%' : sees(TAG)) || sees(SHORTHAND)) {
      return element();
    } else if (first == '%') {
      throw error(
          at, "\"%\" starts a tag only in Haml spelling", "Remove it, or name the file .haml.");
    }
    return new TemplateNode(Kind.TEXT, restOfLine());
  }

  private TemplateNode code() {
    int sign = at++;
    skipSpaces();
    Span code = restOfLine();
    if (code.text().isBlank()) {
      throw error(
          sign,
          "there is no code after \"" + text.charAt(sign) + "\"",
          "For text, start the line with \"| \".");
    }
    return new TemplateNode(text.charAt(sign) == '=' ? Kind.VALUE : Kind.CODE, code);
  }

  private TemplateNode element() {
    if (peek() == '%') {
      at++;
      if (!sees(TAG)) {
        throw error(
            at, "there is no tag name after \"%\"", "For text, start the line with \"| \".");
      }
    }
    TemplateNode element =
        new TemplateNode(Kind.ELEMENT, sees(TAG) ? take(TAG) : new Span("div", at));
    while (sees(SHORTHAND)) {
      String name = peek() == '.' ? "class" : "id";
      Span word = take(SHORTHAND);
      element
          .attributes()
          .add(new Attribute(name, new Span(word.text().substring(1), word.offset()), true));
    }
    if (peek() == '(') {
      attributes(element.attributes());
    }
    if (peek() == '=') {
      element.children().add(code());
    } else if (peek() == ' ' || peek() == '\t' || peek() == '\n') {
      at += peek() == '\n' ? 0 : 1;
      Span rest = restOfLine();
      if (!rest.text().isBlank()) {
        element.children().add(new TemplateNode(Kind.TEXT, rest));
      }
    } else {
      throw unexpected("Write tag#id.class(name=value), then a space and text, or \"=\" and code.");
    }
    return element;
  }

  private void attributes(List<Attribute> into) {
    int open = at++;
    while (true) {
      while (at < text.length() && " \t\n,".indexOf(peek()) >= 0) {
        at++;
      }
      if (peek() == ')') {
        at++;
        return;
      } else if (!sees(ATTRIBUTE)) {
        throw text.indexOf(')', at) < 0 || text.lastIndexOf('\n', at) > open
            ? unclosed(open)
            : unexpected(
                "Write name=value, name=\"text\" or @name, with no space around \"=\". Put code that has spaces in parentheses: name=(a + b).");
      }
      Span name = take(ATTRIBUTE);
      if (name.text().startsWith("@")) {
        String key = name.text().substring(1);
        String code = key.contains("-") || key.contains(":") ? "@[\"" + key + "\"]" : name.text();
        into.add(new Attribute(key, new Span(code, name.offset()), false));
      } else if (peek() == '=') {
        at++;
        into.add(new Attribute(name.text(), value(), false));
      } else {
        into.add(new Attribute(name.text(), new Span("", name.offset()), true));
      }
    }
  }

  /** Code up to the first space, comma or ")" that is outside strings and brackets. */
  private Span value() {
    int start = at;
    while (" \t\n,)".indexOf(peek()) < 0) {
      int end = TemplateCode.skip(text, at);
      if (end < 0) {
        throw unclosed(at);
      }
      at = end;
    }
    if (at == start) {
      throw error(
          at, "there is no value after \"=\"", "Write name=value, with no space around \"=\".");
    }
    return new Span(text.substring(start, at), start);
  }

  private TemplateNode filter(int indent) {
    Span name = restOfLine();
    Kind kind =
        switch (name.text().strip()) {
          case ":plain" -> Kind.TEXT;
          case ":verbatim" -> Kind.VERBATIM;
          case ":coffeescript" -> Kind.COFFEESCRIPT;
          case ":javascript" -> Kind.JAVASCRIPT;
          default ->
              throw error(
                  name.offset(),
                  "there is no filter called \"" + name.text().strip() + "\"",
                  "Use :plain, :verbatim, :coffeescript or :javascript. For text, start the line with \"| \".");
        };
    TemplateNode filter = new TemplateNode(kind, name);
    for (Span line : block(indent)) {
      filter.children().add(new TemplateNode(kind, line));
    }
    return filter.children().isEmpty() ? new TemplateNode(Kind.COFFEESCRIPT, name) : filter;
  }

  /** The lines indented under the current one, as they are, less the first one's indentation. */
  private List<Span> block(int parentIndent) {
    List<Span> lines = new ArrayList<>();
    int margin = Integer.MAX_VALUE;
    for (int end = at; nextIndent() > parentIndent; end = at) {
      for (int i = text.indexOf('\n', end + 1);
          !lines.isEmpty() && i >= 0 && i < at;
          i = text.indexOf('\n', i + 1)) {
        lines.add(new Span("", i));
      }
      int start = at;
      skipSpaces();
      margin = lines.isEmpty() ? at - start : margin;
      at = Math.min(at, start + margin);
      lines.add(restOfLine());
    }
    return lines;
  }

  private Span restOfLine() {
    int start = at;
    int end = text.indexOf('\n', at);
    at = end < 0 ? text.length() : end;
    return new Span(text.substring(start, at), start);
  }

  private void skipSpaces() {
    while (peek() == ' ' || peek() == '\t') {
      at++;
    }
  }

  private char peek() {
    return at < text.length() ? text.charAt(at) : '\n';
  }

  private boolean startsWith(String prefix) {
    return text.startsWith(prefix, at);
  }

  private boolean sees(Pattern pattern) {
    return pattern.matcher(text).region(at, text.length()).lookingAt();
  }

  private Span take(Pattern pattern) {
    Matcher matcher = pattern.matcher(text).region(at, text.length());
    Span span = new Span(matcher.lookingAt() ? matcher.group() : "", at);
    at += span.text().length();
    return span;
  }

  private PackagerException unclosed(int offset) {
    return error(offset, "this " + text.charAt(offset) + " is never closed", "Close it.");
  }

  private PackagerException unexpected(String remedy) {
    return error(at, "unexpected \"" + Character.toString(text.codePointAt(at)) + "\"", remedy);
  }

  private PackagerException error(int offset, String message, String remedy) {
    return new PackagerException(Diagnostic.error(message, remedy).at(file.origin(), text, offset));
  }
}
