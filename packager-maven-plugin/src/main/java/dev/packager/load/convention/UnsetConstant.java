package dev.packager.load.convention;

import dev.packager.model.Rule;

/**
 * {@code import.meta.env.X} with no value becomes {@code undefined}, so that the branch which needs
 * it is dropped. A bundle's constants are fixed before its files are read, and cannot name it.
 */
final class UnsetConstant implements Convention {
  @Override
  public boolean mayApply(String code) {
    return code.contains("import.meta.env")
        || (code.contains("process.env") && !UnsetVariable.KNOWING.matcher(code).find());
  }

  @Override
  public void visit(Script script, int at) {
    boolean isMeta = script.is(at, "import . meta . env .");
    if (!(isMeta || script.is(at, "process . env .")) || !script.has(Rule.CLOSED_ENV)) {
      return;
    }
    int field = at + (isMeta ? 6 : 4);
    String next = script.text(field + 1) + script.text(field + 2) + script.text(field + 3);
    boolean isWritten =
        next.matches("(?s)([-+|&?]*=(?!=)|\\+\\+|--).*") || script.text(at - 1).equals("delete");
    String name = (isMeta ? "import.meta.env." : "process.env.") + script.text(field);
    if (!isWritten && script.around.defines().isUnset(name)) {
      script.replace(at, field, "undefined");
    }
  }
}
