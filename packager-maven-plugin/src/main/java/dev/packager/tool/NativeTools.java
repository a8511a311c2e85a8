package dev.packager.tool;

import java.nio.file.Path;

/** Fetches the programs that are published on npm, one package for each platform. */
public interface NativeTools {
  /**
   * The folder of the package, unpacked.
   *
   * @param integrity the hash that its tarball must have, as a lock file gives it
   * @throws dev.packager.model.PackagerException if it cannot be had
   */
  Path fetch(String name, String version, String integrity);

  /** The same for a version, or else the newest before it, held to the registry's own hash. */
  Path fetchNear(String name, String version);
}
