package dev.packager.serve;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The files and folders that a build reads. They need not exist yet.
 *
 * @param roots absolute paths; a folder stands for all that is below it
 * @param excluded folders below a root that are not input, such as the build's own output
 */
public record WatchedPaths(Set<Path> roots, Set<Path> excluded) {
  /** Editors' backups and temporary files, and logs: our own would set off build after build. */
  private static final Pattern SCRATCH =
      Pattern.compile("#.*#|.*(~|\\.log|___jb_(tmp|old)___)|4913|nohup\\.out");

  private static final Pattern HIDDEN_INPUT =
      Pattern.compile("\\.(gitignore|well-known|(env|postcssrc)(\\.(?!sw.$).*)?)");

  /** Whether a change at the path can change the build: it is in a root, or on the way to one. */
  boolean concerns(Path path) {
    for (Path root : roots) {
      if (root.startsWith(path) || (path.startsWith(root) && isInput(root, path))) {
        return true;
      }
    }
    return false;
  }

  private boolean isInput(Path root, Path path) {
    if (excluded.stream().anyMatch(folder -> path.startsWith(folder) && !root.startsWith(folder))) {
      return false;
    }
    for (Path part : root.relativize(path)) {
      String name = part.toString();
      if ((name.startsWith(".") && !HIDDEN_INPUT.matcher(name).matches())
          || name.equals("node_modules")
          || SCRATCH.matcher(name).matches()) {
        return false;
      }
    }
    return true;
  }

  /** Another project's {@code target} is deleted by each clean build, so it cannot be the start. */
  private static @Nullable Path above(Path root) {
    Path parent = root.getParent();
    return parent != null && parent.endsWith("target") ? parent.getParent() : parent;
  }

  /** The existing folders to watch: above each root, so that its own coming and going is seen. */
  List<Path> folders(Path project) {
    SortedSet<Path> folders = new TreeSet<>();
    for (Path root : roots) {
      Path folder = root.startsWith(project) ? project : above(root);
      while (folder != null && !Files.isDirectory(folder)) {
        folder = folder.getParent();
      }
      if (folder != null) {
        folders.add(folder);
      }
    }
    return folders.stream()
        .filter(
            folder ->
                folders.stream()
                    .noneMatch(other -> !other.equals(folder) && folder.startsWith(other)))
        .toList();
  }
}
