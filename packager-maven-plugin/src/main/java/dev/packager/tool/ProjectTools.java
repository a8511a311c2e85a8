package dev.packager.tool;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The tools among a project's libraries. */
public interface ProjectTools {
  /** The version that the project has of a library, or null. It is not fetched. */
  @Nullable String version(String name);

  /** The folder on disk of a program that one of the project's libraries needs, or null. */
  @Nullable Path program(String owner, String name);
}
