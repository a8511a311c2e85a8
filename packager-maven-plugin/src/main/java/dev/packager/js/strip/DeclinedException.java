package dev.packager.js.strip;

/** The file is esbuild's to compile, or to find fault with. No user sees this. */
final class DeclinedException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  DeclinedException() {
    super(null, null, false, false);
  }

  static void unless(boolean condition) {
    if (!condition) {
      throw new DeclinedException();
    }
  }
}
