package dev.packager.language;

import dev.packager.model.Diagnostic;
import java.util.List;
import java.util.stream.Stream;

/**
 * A source in a language that the rest of the compiler understands.
 *
 * @param mappings source-map mappings from {@code code} to the source, or empty if lines agree
 */
public record Translation(Syntax syntax, String code, String mappings, List<Diagnostic> warnings) {
  /** What the code is. JavaScript may be CommonJS or an ES module. */
  public enum Syntax {
    JS,
    JSX,
    TS,
    TSX,
    CSS,
    JSON
  }

  public Translation(Syntax syntax, String code, String mappings) {
    this(syntax, code, mappings, List.of());
  }

  /** The same, after a step that keeps no map. */
  public Translation with(String other) {
    return new Translation(syntax, other, "", warnings);
  }

  public Translation warning(List<Diagnostic> more) {
    return new Translation(
        syntax, code, mappings, Stream.concat(more.stream(), warnings.stream()).toList());
  }
}
