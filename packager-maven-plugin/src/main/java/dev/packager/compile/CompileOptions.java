package dev.packager.compile;

/**
 * What changes the compiler's output.
 *
 * @param nodeEnv the value of {@code process.env.NODE_ENV}
 * @param lenient whether a plain script that does not parse is only a warning, as it was for the
 *     older tools that built flat projects
 */
public record CompileOptions(
    String entryPoint, int coffeeScript, boolean importLiterals, String nodeEnv, boolean lenient) {}
