package dev.packager.model;

import java.util.Collection;
import java.util.List;

/**
 * An app's files, read only when something reaches them. A file is named by its origin, which is
 * its path from the POM's folder. What lies outside the project does not exist.
 */
public interface SourceFolder {
  /** The files beside this path whose names start with its name. */
  List<String> startingWith(String origin);

  /** A file that exists. It fails for one that must never be published, such as {@code .env}. */
  SourceFile read(String origin);

  /** A file as it is on disk, also if it is not valid in its encoding. */
  byte[] bytes(String origin);

  /** The files in a folder and all below it, without hidden ones, libraries and the build's own. */
  List<String> below(String folder);

  /**
   * The sorted names in a folder, without libraries and the build's own. A folder's ends in a
   * slash.
   */
  List<String> children(String folder);

  /** Those that have been read. */
  Collection<SourceFile> reached();
}
