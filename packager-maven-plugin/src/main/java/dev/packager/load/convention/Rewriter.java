package dev.packager.load.convention;

import dev.packager.model.Diagnostic;
import dev.packager.model.PackagerException;
import dev.packager.model.SourceFile;
import java.util.ArrayList;
import java.util.List;

/** Applies the conventions to a script. Every line stays where it was. */
public final class Rewriter {
  /** In order: where two could take a piece of code, the earlier does. */
  private static final List<Convention> ALL =
      List.of(
          new MockedModule(),
          new MetaGlob(),
          new AssetUrl(),
          new MetaUrl(),
          new ComputedImport(),
          new StyleNamespace(),
          new UnsetVariable(),
          new UnsetConstant(),
          new WebpackContext());

  private Rewriter() {}

  /** The code, and what the user should know. */
  public record Rewritten(String code, List<Diagnostic> warnings) {}

  /**
   * Rewrites a file's code, or fails with its faults.
   *
   * @param code the file's text, or what another compiler has made of it
   */
  public static Rewritten rewrite(
      SourceFile file, String code, boolean jsx, ConventionContext around) {
    List<Convention> chosen = new ArrayList<>();
    for (Convention convention : ALL) {
      if (convention.mayApply(code)) {
        chosen.add(convention);
      }
    }
    if (chosen.isEmpty()) {
      return new Rewritten(code, List.of());
    }
    Script script = new Script(file, code, jsx, around);
    for (int at = 0; at < script.size(); at++) {
      for (Convention convention : chosen) {
        if (script.isUntouched(at)) {
          convention.visit(script, at);
        }
      }
    }
    PackagerException.throwIfErrors(script.diagnostics());
    return new Rewritten(script.result(), script.diagnostics());
  }
}
