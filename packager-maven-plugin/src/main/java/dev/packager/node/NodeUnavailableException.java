package dev.packager.node;

import dev.packager.model.Diagnostic;

/** The project's own tools cannot be had on this machine, through no fault of the project. */
public final class NodeUnavailableException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final transient Diagnostic problem;

  NodeUnavailableException(String cause, String remedy) {
    super(cause);
    problem = Diagnostic.error(cause, remedy);
  }

  /** Takes what must be done, such as "pnpm must be downloaded". */
  static NodeUnavailableException offline(String need) {
    return new NodeUnavailableException(
        need + ", and Maven is offline", "Run once without -o, or run mvn packager:go-offline.");
  }

  public Diagnostic problem() {
    return problem;
  }
}
