package dev.packager.language.template;

import java.util.ArrayList;
import java.util.List;

/**
 * One line of a template, with the lines indented under it.
 *
 * @param content the tag's name, the code or the text
 * @param callee code of ours that goes before a line's own; mostly empty
 */
public record TemplateNode(
    Kind kind,
    Span content,
    List<Attribute> attributes,
    List<TemplateNode> children,
    String callee) {
  public enum Kind {
    ELEMENT,
    /** Text, where {@code #{...}} is code. */
    TEXT,
    /** Text with no code in it. */
    VERBATIM,
    /** {@code = code} */
    VALUE,
    /** {@code - code} */
    CODE,
    /** The body of a {@code :coffeescript} filter. */
    COFFEESCRIPT,
    /** The body of a {@code :javascript} filter. */
    JAVASCRIPT
  }

  /** Text, and the offset in the template that it came from. */
  public record Span(String text, int offset) {}

  /** The value is code, unless it is a constant such as the name in {@code .name}. */
  record Attribute(String name, Span value, boolean constant) {}

  TemplateNode(Kind kind, Span content) {
    this(kind, content, new ArrayList<>(), new ArrayList<>(), "");
  }

  public TemplateNode asArgumentsOf(String function, Span arguments) {
    return new TemplateNode(kind, arguments, attributes, children, function);
  }
}
