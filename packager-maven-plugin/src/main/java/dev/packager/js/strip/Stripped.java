package dev.packager.js.strip;

import dev.packager.js.Scan;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * An ES module as CommonJS, made by leaving out its types and rewriting its imports and exports.
 * That is all that most modules need, and it takes a small part of esbuild's time.
 *
 * <p>It is a short cut, never a second opinion: it declines whatever needs more, esbuild's errors,
 * and the usual spellings of what esbuild warns of. What it accepts behaves as esbuild's output
 * would.
 */
public record Stripped(String code, String mappings, Scan scan) {
  /** Beyond this, esbuild's time to set up does not count, and our tokens would fill the heap. */
  private static final int MAX_LENGTH = 1 << 20;

  private static final List<String> CONTEXT =
      List.of("PACKAGE", "global", "__filename", "__dirname");

  /** The module's CommonJS, or null if it is for esbuild to compile. */
  public static @Nullable Stripped of(String source, Dialect dialect) {
    try {
      DeclinedException.unless(source.length() <= MAX_LENGTH);
      Tokens tokens = Tokenizer.read(source);
      ModuleParser parser = new ModuleParser(tokens, dialect);
      Linkage linkage = parser.module();
      Printer printer = new Printer(tokens);
      Scan scan = Scan.empty();
      scan.calls().addAll(printer.head(linkage));
      String code = printer.body();
      // Most modules ask nothing of the loader but their imports, and need no second reading.
      if (parser.importsDynamically || !Collections.disjoint(tokens.vocabulary, CONTEXT)) {
        scan = Scan.of(code);
        scan.markImports(code, Set.of());
        // It may be only "(PACKAGE as any).name", of which esbuild drops the parentheses.
        DeclinedException.unless(!scan.has(Scan.Trait.WHOLE_PACKAGE));
        // esbuild drops an import() that can never run, and it need not lead anywhere.
        DeclinedException.unless(!parser.importsDynamically || !parser.mayHaveDeadCode);
      }
      return new Stripped(code, printer.mappings(), scan);
    } catch (DeclinedException e) {
      return null;
    }
  }
}
