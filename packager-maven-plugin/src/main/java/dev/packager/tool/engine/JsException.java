package dev.packager.tool.engine;

/** A script threw, or was stopped for passing a limit. */
public final class JsException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final boolean stopped;

  public JsException(String message, boolean stopped) {
    super(message);
    this.stopped = stopped;
  }

  public static JsException outOfMemory() {
    return new JsException("ran out of memory", true);
  }

  public static JsException neverSettles() {
    return new JsException("the promise never settles", false);
  }

  /** Whether a limit ended it. The message then completes a sentence: "ran out of memory". */
  public boolean stopped() {
    return stopped;
  }
}
