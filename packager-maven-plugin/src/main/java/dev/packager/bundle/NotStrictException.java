package dev.packager.bundle;

/** Some code cannot be part of an ES module. The message says which, and why. */
public final class NotStrictException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  NotStrictException(String cause) {
    super(cause);
  }
}
