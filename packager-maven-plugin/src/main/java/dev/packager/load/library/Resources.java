package dev.packager.load.library;

/** Gives a bundle the style sheets and assets that libraries import. */
@FunctionalInterface
public interface Resources {
  /**
   * The virtual file that exports the file's value, and if it is {@code applied} adds it to the
   * page.
   */
  String path(LibraryFile file, boolean applied);
}
