package dev.packager.load;

import dev.packager.language.Languages;

/**
 * What changes the compiler's output.
 *
 * @param nodeEnv the value of {@code process.env.NODE_ENV}
 * @param optimize whether visitors get an optimized page, and so need not run an app's package
 * @param lenient whether sources may have what the older builders of flat projects took, such as a
 *     plain script that does not parse
 */
public record CompileOptions(
    String entryPoint,
    int coffeeScript,
    boolean importLiterals,
    String nodeEnv,
    boolean lenient,
    boolean optimize) {
  public CompileOptions withNodeEnv(String other) {
    return new CompileOptions(entryPoint, coffeeScript, importLiterals, other, lenient, optimize);
  }

  public Languages.Dialect dialect() {
    return new Languages.Dialect(coffeeScript, lenient);
  }
}
