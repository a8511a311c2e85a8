package dev.packager.load.library;

import dev.packager.npm.Library;
import org.jspecify.annotations.Nullable;

/**
 * A specifier that leads into a library, for esbuild to resolve.
 *
 * @param from the library's file that has it, or null for any file of the project
 */
public record Request(@Nullable LibraryFile from, String specifier, Kind kind) {
  /** How it is asked for, which picks among a library's builds. */
  public enum Kind {
    IMPORT,
    REQUIRE,
    STYLE
  }

  Request as(Kind other) {
    return new Request(from, specifier, other);
  }

  @Nullable Library owner() {
    return from == null ? null : from.library();
  }

  /**
   * Whether a specifier names a library, rather than a path or one of a library's own {@code #}
   * names.
   */
  static boolean isBare(String specifier) {
    return !specifier.isEmpty() && ".#/".indexOf(specifier.charAt(0)) < 0;
  }
}
