package dev.packager.load;

import dev.packager.js.Scan;
import dev.packager.model.CompiledModule;
import dev.packager.model.CompiledModule.Form;
import dev.packager.model.Diagnostic;
import dev.packager.model.Position;
import dev.packager.model.SourceFile;
import dev.packager.model.SourceMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A file as JavaScript, CSS or JSON, with the conventions applied and its imports as written.
 *
 * @param code null if it is the file's own text
 * @param mappings from the code to the file, or empty
 * @param isData whether it only exports a value, and needs no compiler
 */
public record LoadedFile(
    Form form, @Nullable String code, String mappings, boolean isData, List<Diagnostic> warnings) {
  public String text(SourceFile file) {
    return code == null ? file.text() : code;
  }

  public boolean hasJsx() {
    return form == Form.JSX || form == Form.TSX;
  }

  /** For a bundler. */
  public CompiledModule.Input input(boolean isEsModule) {
    return new CompiledModule.Input(form, code, mappings, isData, isEsModule);
  }

  /** The diagnostic at the place where the file has a specifier. */
  public Diagnostic locate(Diagnostic diagnostic, SourceFile file, String specifier) {
    String text = text(file);
    int offset = form == Form.STYLE ? -1 : Scan.offsetOf(specifier, text, hasJsx());
    Position position = offset < 0 ? null : Position.of(text, offset);
    return locate(
        diagnostic,
        file,
        position == null || mappings.isEmpty()
            ? position
            : SourceMap.parse(mappings).original(position),
        specifier);
  }

  /**
   * The same, from a place in the file that is on its line and before it; null if none is known.
   */
  public static Diagnostic locate(
      Diagnostic diagnostic, SourceFile file, @Nullable Position near, String specifier) {
    String text = file.text();
    if (near != null) {
      Diagnostic placed = diagnostic.at(file.origin(), text, near.line() + 1, near.column() + 1);
      int column = placed.lineText().indexOf(specifier, near.column());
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
