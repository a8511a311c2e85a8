package dev.packager.load.convention;

import dev.packager.model.Json;
import dev.packager.model.PackagePaths;

/** {@code import.meta.url}: where the file would be if the site held the sources. */
final class MetaUrl implements Convention {
  @Override
  public boolean mayApply(String code) {
    return code.contains("import.meta.url");
  }

  @Override
  public void visit(Script script, int at) {
    if (script.is(at, "import . meta . url")) {
      String name = script.newName(0);
      String path = PackagePaths.toUrl(script.file.path());
      script.append(
          "function "
              + name
              + "(){return "
              + script.importDefault("packager/page")
              + "+"
              + Json.quote(path)
              + "}");
      script.replace(at, at + 4, name + "()");
    }
  }
}
