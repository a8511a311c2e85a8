package dev.packager.language;

import dev.packager.model.SourceFile;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One source language. An instance starts its compiler when it is first asked to translate. */
public interface Language {
  /** The compiler's name, version and options. A cached translation is valid only for the same. */
  String version();

  /**
   * Translates one file.
   *
   * @param files the only way to read other files; what is asked for joins the cache key
   * @throws dev.packager.model.PackagerException with the place in {@code file.origin()}
   */
  Translation translate(SourceFile file, Siblings files);

  /** The other files that a source may import. */
  interface Siblings {
    /** For a file that stands alone. */
    Siblings NONE =
        new Siblings() {
          @Override
          public @Nullable SourceFile read(String path) {
            return null;
          }

          @Override
          public List<String> list() {
            return List.of();
          }
        };

    /** The file at a path in the package ({@code node_modules/x/y} in a library), or null. */
    @Nullable SourceFile read(String path);

    /** The paths of all the project's sources, sorted. */
    List<String> list();

    /** All of the project, for a compiler that finds its imports by itself. */
    default ProjectView project() {
      throw new IllegalStateException("this file stands alone");
    }
  }
}
