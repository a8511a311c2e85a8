package dev.packager.model;

import java.util.SortedMap;
import java.util.TreeMap;

/**
 * The values that the build puts into code, each as JavaScript.
 *
 * @param meta the fields of {@code import.meta.env}
 * @param process those of {@code process.env}
 * @param define by the name that each replaces
 * @param canChange whether the project's own code reads the fields as it runs, so that a test can
 *     set them
 */
public record Constants(
    SortedMap<String, String> meta,
    SortedMap<String, String> process,
    SortedMap<String, String> define,
    boolean canChange) {
  public static final String HOT = "import.meta.hot";

  public static final Constants NONE =
      new Constants(new TreeMap<>(), new TreeMap<>(), new TreeMap<>(), false);
}
