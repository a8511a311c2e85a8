package dev.packager.load.convention;

import dev.packager.model.Diagnostic;
import dev.packager.model.Rule;

/** {@code require.context}, which only webpack has. */
final class WebpackContext implements Convention {
  @Override
  public boolean mayApply(String code) {
    return code.contains("require.context(");
  }

  @Override
  public void visit(Script script, int at) {
    if (script.has(Rule.BUNDLED_SCRIPTS) && script.is(at, "require . context (")) {
      script.report(
          at,
          Diagnostic.error(
                  "require.context exists only in webpack, and Packager does not support it",
                  "Use import.meta.glob(\"./folder/*.js\", { eager: true }).")
              .unsupported());
    }
  }
}
