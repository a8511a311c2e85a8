package dev.packager.language;

import dev.packager.language.host.HostedCompiler;
import dev.packager.model.SourceFile;

/** Civet, to the TypeScript that esbuild finishes. */
record Civet(HostedCompiler compiler) implements Language {
  @Override
  public String version() {
    return compiler.version();
  }

  @Override
  public Translation translate(SourceFile file, Siblings files) {
    return compiler.run("compileCivet", file, files, "Correct the Civet code here.");
  }
}
