package dev.packager.js.strip;

import dev.packager.model.TsConfig;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How a file is to be read.
 *
 * @param keepsImports whether an import stays though nothing uses it as a value
 * @param keepsFields whether class fields stay, and do not become assignments in the constructor
 */
public record Dialect(boolean typeScript, boolean keepsImports, boolean keepsFields) {
  public static final Dialect JAVASCRIPT = new Dialect(false, true, true);

  /** A project's TypeScript; null if it has options that only esbuild follows. */
  public static @Nullable Dialect of(TsConfig tsconfig) {
    Map<String, Object> options = tsconfig.options();
    if (options.containsKey("preserveValueImports")
        || options.containsKey("importsNotUsedAsValues")) {
      return null;
    }
    return new Dialect(
        true,
        Boolean.TRUE.equals(options.get("verbatimModuleSyntax")),
        !Boolean.FALSE.equals(options.get("useDefineForClassFields")));
  }
}
