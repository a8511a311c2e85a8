package dev.packager.tool;

import java.nio.file.Path;

/** Fetches tools from the user's Maven repositories when a build first needs them. */
public interface Artifacts {
  /**
   * The file of {@code group:artifact:version}, without its dependencies.
   *
   * @throws dev.packager.model.PackagerException if it cannot be had
   */
  Path resolve(String coordinates);
}
