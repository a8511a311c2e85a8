package dev.packager.load.convention;

import dev.packager.model.Diagnostic;
import dev.packager.model.Rule;
import java.util.Objects;
import java.util.regex.Pattern;

/**
 * {@code process.env.X} with no value, without the conventions. It is undefined rather than an
 * error, unless the page has brought a {@code process} of its own.
 */
final class UnsetVariable implements Convention {
  /** A file that looks for {@code process}, or has its own, knows what it is doing. */
  static final Pattern KNOWING =
      Pattern.compile(
          "\\b(typeof|import|as|const|let|var)\\s+process\\b|[(,{]\\s*process\\s*[,)}]");

  @Override
  public boolean mayApply(String code) {
    return code.contains("process.env") && !KNOWING.matcher(code).find();
  }

  @Override
  public void visit(Script script, int at) {
    // The flat layout has no constants, and its scripts stay as they are.
    if (script.has(Rule.CLOSED_ENV)
        || script.around.conventions().constants().meta().isEmpty()
        || !script.is(at, "process . env")) {
      return;
    }
    int dot = script.text(at + 3).equals("?") ? at + 4 : at + 3;
    String field =
        script.text(dot).equals(".")
            ? script.text(dot + 1)
            : Objects.toString(script.text(dot).equals("[") ? script.string(dot + 1) : null, "");
    if (!script.around.defines().hasValue(field)) {
      script.append("function __env(){return globalThis.process?.env??{}}");
      script.replace(at, at + 2, "__env()");
      script.report(
          at,
          Diagnostic.warning(
              "process.env"
                  + (field.isEmpty() ? " is empty" : "." + field + " has no value")
                  + " in a browser",
              "Give it one in the POM: <env><"
                  + (field.isEmpty() ? "NAME" : field)
                  + ">value</"
                  + (field.isEmpty() ? "NAME" : field)
                  + "></env>"));
    }
  }
}
