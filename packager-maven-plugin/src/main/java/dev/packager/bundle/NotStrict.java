package dev.packager.bundle;

/** Some code cannot be part of an ES module. The message says which, and why. */
public final class NotStrict extends RuntimeException {
  private static final long serialVersionUID = 1L;

  NotStrict(String cause) {
    super(cause);
  }
}
