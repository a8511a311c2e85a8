package dev.packager.language;

import dev.packager.language.host.HostedCompiler;
import dev.packager.model.SourceFile;

/** CSON, read from CoffeeScript's syntax tree, so that no code in it runs. */
record Cson(HostedCompiler compiler) implements Language {
  @Override
  public String version() {
    return "CSON, " + compiler.version();
  }

  @Override
  public Translation translate(SourceFile file, Siblings files) {
    return compiler.run(
        "readCson",
        file,
        files,
        "CSON holds objects, arrays, strings, numbers, true, false and null. Code belongs in a .coffee file.");
  }
}
