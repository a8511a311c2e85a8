package dev.packager.load.convention;

import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import dev.packager.model.Rule;
import java.util.stream.IntStream;

/**
 * {@code import * as css from "./a.css"}: applies the sheet, though TypeScript drops an import that
 * is not used.
 */
final class StyleNamespace implements Convention {
  @Override
  public boolean mayApply(String code) {
    return code.contains("* as") && code.contains(".css");
  }

  @Override
  public void visit(Script script, int at) {
    String specifier = script.is(at, "import * as") ? script.string(at + 5) : null;
    if (specifier == null || !specifier.endsWith(".css")) {
      return;
    }
    if (script.has(Rule.IMPORTS_APPLY_STYLES)) {
      script.replace(at, at, "import " + Json.quote(specifier) + ";import");
    } else if (IntStream.range(at + 4, script.size())
        .noneMatch(other -> script.is(other, script.text(at + 3)))) {
      script.report(
          at,
          Diagnostic.warning(
              "this does not apply the style sheet",
              "Write import " + Json.quote(specifier) + ", or set <viteConventions> to true."));
    }
  }
}
