package dev.packager.modules;

import dev.packager.js.Scan;
import dev.packager.model.CompiledModule;
import dev.packager.model.Diagnostic;
import dev.packager.model.Position;
import dev.packager.model.SourceFile;
import dev.packager.model.SourceMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * One file, compiled without regard to where its imports lead, so that it can be cached.
 *
 * @param code CommonJS, or for a style sheet the CSS
 * @param verbatim whether the code is the source itself, and must stay so
 * @param reads the fingerprint of each other file that its compiler asked for
 */
public record Transpiled(
    String code,
    String mappings,
    Scan scan,
    boolean verbatim,
    CompiledModule.Input input,
    Map<String, String> reads,
    List<Diagnostic> warnings) {

  /** The same, with the warnings of a compiler that ran before. */
  Transpiled warning(List<Diagnostic> more) {
    return more.isEmpty()
        ? this
        : new Transpiled(
            code,
            mappings,
            scan,
            verbatim,
            input,
            reads,
            Stream.concat(more.stream(), warnings.stream()).toList());
  }

  /** A diagnostic at the place in the source that an offset into the code came from. */
  public Diagnostic locate(Diagnostic diagnostic, SourceFile file, int offset, String specifier) {
    String text = file.text();
    Position generated = Position.of(code, offset);
    Position original =
        mappings.isEmpty()
            ? (verbatim ? generated : null)
            : SourceMap.parse(mappings).original(generated);
    if (original != null) {
      Diagnostic placed =
          diagnostic.at(file.origin(), text, original.line() + 1, original.column() + 1);
      int column = placed.lineText().indexOf(specifier, original.column());
      if (column > 0) {
        return diagnostic.at(file.origin(), text, placed.line(), column);
      }
    }
    // A generated import, such as an import literal's, has no place in the map.
    for (String quote : List.of("\"", "'", "^", "(")) {
      if (text.contains(quote + specifier)) {
        return diagnostic.at(file.origin(), text, text.indexOf(quote + specifier));
      }
    }
    return diagnostic.in(file.origin());
  }
}
