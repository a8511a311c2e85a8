package dev.packager.project;

import static java.util.Objects.requireNonNull;

import dev.packager.store.FileNames;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** Lists a whole project, for a tool that must be given its files before it starts. */
public final class ProjectFiles {
  /** The hidden folders of tools. Any other may hold sources that a config names. */
  private static final Pattern HIDDEN =
      Pattern.compile(
          "\\.(git|hg|svn|idea|vscode|mvn|m2|gradle|yarn|pnpm-store|npm|cache|turbo|nx|venv)");

  private ProjectFiles() {}

  /**
   * The files whose names fit, by their paths from the POM's folder. Of what a build writes, only
   * generated sources count. A link that leaves the project is passed over.
   *
   * @param boundary the outermost folder of the project's npm workspace
   */
  public static SortedMap<String, Path> matching(Layout layout, Path boundary, Pattern names) {
    return matching(
        layout, List.of(boundary, layout.base(), layout.sources(), layout.tests()), names);
  }

  /** The same for some of its folders. */
  public static SortedMap<String, Path> matching(Layout layout, List<Path> starts, Pattern names) {
    SortedMap<String, Path> files = new TreeMap<>();
    List<Path> folders = new ArrayList<>();
    for (Path folder : starts) {
      if (folders.stream().noneMatch(folder::startsWith)) {
        folders.removeIf(inner -> inner.startsWith(folder));
        folders.add(folder);
      }
    }
    for (Path folder : folders) {
      FolderWalk.files(
              folder,
              folder,
              (file, path) ->
                  (path.endsWith("/") || Files.isSymbolicLink(file))
                      ? isPassed(layout, file)
                      : (!names.matcher(path).find()
                          || layout.outputs().contains(file.getParent())),
              new ArrayList<>())
          .forEach(
              (path, file) -> {
                if (names.matcher(path).find()) {
                  files.put(FileNames.follow(layout.origin(folder), "./" + path), file);
                }
              });
    }
    return files;
  }

  private static boolean isPassed(Layout layout, Path folder) {
    String name = FileNames.name(folder);
    Path parent = requireNonNull(folder.getParent());
    Path build = layout.buildDirectory();
    boolean isBuilt =
        parent.equals(build)
            || (parent.endsWith("target") && Files.exists(parent.resolveSibling("pom.xml")));
    return name.equals("node_modules")
        || HIDDEN.matcher(name).matches()
        || (isBuilt
            ? !name.startsWith("generated")
            : !folder.equals(build) && layout.outputs().contains(folder));
  }
}
