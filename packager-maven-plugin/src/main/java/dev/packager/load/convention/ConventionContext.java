package dev.packager.load.convention;

import dev.packager.js.Defines;
import dev.packager.model.Conventions;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a convention may know of the project. Paths are from the POM's folder. */
public interface ConventionContext {
  Conventions conventions();

  Defines defines();

  /**
   * Where a relative, root-relative or aliased specifier leads from a folder; null for any other.
   */
  @Nullable String locate(String folder, String specifier);

  /** The files in a folder and all below it. What is asked for joins the file's cache key. */
  List<String> below(String folder);
}
