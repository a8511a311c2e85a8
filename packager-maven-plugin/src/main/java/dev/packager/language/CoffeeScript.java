package dev.packager.language;

import dev.packager.language.host.HostedCompiler;
import dev.packager.model.SourceFile;

/** CoffeeScript 1.7.1, which made the published packages, or 2 with its modules and JSX. */
record CoffeeScript(HostedCompiler compiler, int major) implements Language {
  @Override
  public String version() {
    return compiler.version();
  }

  @Override
  public Translation translate(SourceFile file, Siblings files) {
    return compiler.run(
        "compileCoffee",
        file,
        files,
        "Correct the code. If it was written for CoffeeScript %1$s, set <coffeeScript>%1$s</coffeeScript>."
            .replace("%1$s", major == 1 ? "2" : "1"));
  }
}
