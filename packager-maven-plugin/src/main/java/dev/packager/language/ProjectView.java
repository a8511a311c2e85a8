package dev.packager.language;

import dev.packager.model.PackagePaths;
import dev.packager.model.SourceFile;
import dev.packager.tool.ProjectTools;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The project and its libraries as a compiler sees them: one tree of files, with the same absolute
 * paths on every machine, and nothing else in it. Each answer joins the cache key of the file being
 * compiled.
 */
public interface ProjectView extends ProjectTools {
  /** Starts every path. */
  String TOP = "/.packager/";

  /** The POM's folder. It is deep, since a workspace's root may lie above it. */
  String BASE = TOP + "1/2/3/4/5/6/7/project";

  /** Holds the libraries that never change under their path. */
  String INSTALLED = TOP + "libraries/";

  /** Holds the libraries that are folders of the user's. */
  String LINKED = TOP + "linked/";

  /** Follows a reference from a folder. */
  static String follow(String folder, String reference) {
    return "/" + Objects.toString(PackagePaths.resolve(folder, reference), "");
  }

  static boolean isInLibrary(String path) {
    return path.startsWith(INSTALLED) || path.startsWith(LINKED);
  }

  /** The path of the file being compiled. */
  String location();

  /** The folder of {@code package.json}. */
  String app();

  /** The folder that a specifier such as {@code /src/a} starts from. */
  String root();

  /** Vite's root, or in the other layouts the folder of {@code package.json}. */
  String home();

  String nodeEnv();

  /** What the project's config says to a tool. */
  Map<String, Object> options(String tool);

  /** The file's one true path, which for a library is not in {@code node_modules}; else null. */
  @Nullable String file(String path);

  @Nullable SourceFile read(String path);

  /** The text in which to look for words, whatever its encoding; null for a binary file. */
  @Nullable String scan(String path);

  /** The sorted names in a folder, those of folders with a slash at the end. */
  List<String> list(String folder);

  /** What a specifier of the project's stands for, in order: paths, or another specifier. */
  List<String> aliased(String specifier);

  /** The folder of the library that a name means in a folder, or null. It is fetched. */
  @Nullable String library(String name, String folder);

  /** Whether the project itself lists a library. */
  boolean lists(String name);

  /** Tells the user how to get a library that the project lacks. */
  String howToAdd(String name);
}
