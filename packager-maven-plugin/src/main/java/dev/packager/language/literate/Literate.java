package dev.packager.language.literate;

import static java.util.Objects.requireNonNull;

import dev.packager.language.Language;
import dev.packager.language.Languages;
import dev.packager.language.Translation;
import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import dev.packager.model.SourceFile;
import org.jspecify.annotations.Nullable;

/** Markdown whose code is in another language: {@code NAME.EXT.md} and {@code .litcoffee}. */
public final class Literate implements Language {
  private final String extension;
  private final @Nullable Language inner;

  /** There is no inner language where the rest of the compiler reads the code as it is. */
  public Literate(String extension, @Nullable Language inner) {
    this.extension = extension;
    this.inner = inner;
  }

  /** The extension of the code in a literate file, or null for any other file. */
  public static @Nullable String extension(String path) {
    String last = PackagePaths.extension(path);
    if (!last.equals("md")) {
      return last.equals("litcoffee") ? "coffee" : null;
    }
    String code = PackagePaths.extension(PackagePaths.withoutExtension(path));
    return Languages.handles(code) || syntax(code) != null ? code : null;
  }

  private static Translation.@Nullable Syntax syntax(String extension) {
    return switch (extension) {
      case "js", "cjs", "mjs" -> Translation.Syntax.JS;
      // Markup passes through as it is, and its caller knows it by the extension.
      case "html" -> Translation.Syntax.JS;
      case "jsx" -> Translation.Syntax.JSX;
      case "ts", "cts", "mts" -> Translation.Syntax.TS;
      case "tsx" -> Translation.Syntax.TSX;
      case "css" -> Translation.Syntax.CSS;
      case "json" -> Translation.Syntax.JSON;
      default -> null;
    };
  }

  @Override
  public String version() {
    return "literate, " + (inner == null ? extension : inner.version());
  }

  @Override
  public Translation translate(SourceFile file, Siblings files) {
    LiterateCode code = LiterateCode.of(file, extension);
    if (inner == null) {
      return new Translation(
          requireNonNull(syntax(extension)), code.file().text(), code.mappings());
    }
    try {
      Translation result = inner.translate(code.file(), files);
      return new Translation(result.syntax(), result.code(), code.restore(result.mappings()));
    } catch (PackagerException e) {
      throw new PackagerException(e.diagnostics().stream().map(code::restore).toList());
    }
  }
}
