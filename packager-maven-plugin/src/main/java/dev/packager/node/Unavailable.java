package dev.packager.node;

import dev.packager.model.Diagnostic;

/** The project's own tools cannot be had on this machine, through no fault of the project. */
public final class Unavailable extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final transient Diagnostic problem;

  Unavailable(String cause, String remedy) {
    super(cause);
    problem = Diagnostic.error(cause, remedy);
  }

  public Diagnostic problem() {
    return problem;
  }
}
