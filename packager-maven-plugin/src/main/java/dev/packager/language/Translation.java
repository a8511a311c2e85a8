package dev.packager.language;

/**
 * A source in a language that the rest of the compiler understands.
 *
 * @param mappings source-map mappings from {@code code} to the source, or empty if lines agree
 */
public record Translation(Syntax syntax, String code, String mappings) {
  /** What the code is. JavaScript may be CommonJS or an ES module. */
  public enum Syntax {
    JS,
    JSX,
    TS,
    TSX,
    CSS,
    JSON
  }
}
