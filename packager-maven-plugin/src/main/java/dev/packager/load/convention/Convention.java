package dev.packager.load.convention;

/** Something that apps write for their bundler, rewritten as plain JavaScript and imports. */
interface Convention {
  /** A quick look, so that most files are never taken apart. */
  boolean mayApply(String code);

  /** Is offered each token in turn, and rewrites what starts there, if it is its own. */
  void visit(Script script, int at);
}
