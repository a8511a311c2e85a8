package dev.packager.load;

import dev.packager.model.CompiledModule;
import dev.packager.model.Diagnostic;

/** The modules of a package or a bundle, as they are reached. */
public interface Graph {
  ImportResolver resolver();

  /** Has the unit compiled and linked, unless it already is. */
  void include(CompilationUnit unit);

  /** Notes that something of the unit's file is in the output. */
  void note(CompilationUnit unit);

  void add(CompiledModule generated);

  void report(Diagnostic diagnostic);
}
