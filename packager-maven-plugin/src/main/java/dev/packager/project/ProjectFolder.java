package dev.packager.project;

import static java.util.Objects.requireNonNull;

import dev.packager.model.Diagnostic;
import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import dev.packager.model.SourceFile;
import dev.packager.model.SourceFolder;
import dev.packager.model.TextDecoder;
import dev.packager.store.FileNames;
import dev.packager.store.TrackedInputs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A project's files on disk. All that is asked of it is noted, so that a later build can tell what
 * has changed.
 */
final class ProjectFolder implements SourceFolder {
  private final Layout layout;
  private final Path boundary;
  private final String root;
  private final TrackedInputs readings;
  private final Map<String, SourceFile> read = new TreeMap<>();

  /**
   * Takes the outermost folder that belongs to the project.
   *
   * @param root the folder that paths in the package start from
   */
  ProjectFolder(Layout layout, Path boundary, String root, TrackedInputs readings) {
    this.layout = layout;
    this.boundary = boundary;
    this.root = root;
    this.readings = readings;
  }

  /** The file, or null if it lies outside the project. */
  static @Nullable Path inside(Layout layout, Path boundary, String origin) {
    try {
      Path file = FileNames.resolve(layout.base(), origin).normalize();
      return file.startsWith(boundary) || file.startsWith(layout.base()) ? file : null;
    } catch (IllegalArgumentException notAPath) {
      return null;
    }
  }

  @Override
  public synchronized List<String> startingWith(String origin) {
    String folder = PackagePaths.folder(origin);
    Path parent = inside(layout, boundary, folder);
    List<String> found = new ArrayList<>();
    for (String name :
        parent == null ? List.<String>of() : readings.names(parent, PackagePaths.name(origin))) {
      if (Files.isRegularFile(FileNames.resolve(requireNonNull(parent), name))) {
        found.add(FileNames.follow(folder, "./" + name));
      }
    }
    return found;
  }

  @Override
  public synchronized SourceFile read(String origin) {
    SourceFile known = read.get(origin);
    if (known == null) {
      known = new TextDecoder(layout.encoding()).decode(pathOf(origin), origin, bytes(origin));
      read.put(origin, known);
    }
    return known;
  }

  @Override
  public synchronized byte[] bytes(String origin) {
    Path file = requireNonNull(inside(layout, boundary, origin));
    readings.content(file);
    checkMayBePublished(file, origin);
    return SourceBytes.read(file, origin);
  }

  private void checkMayBePublished(Path file, String origin) {
    List<Diagnostic> problems = new ArrayList<>();
    if (FolderWalk.staysInside(
        file.startsWith(boundary) ? boundary : layout.base(), file, problems)) {
      try {
        String name = FileNames.name(file.toRealPath());
        if (ConfigFiles.isEnv(name) || name.equals(".npmrc")) {
          problems.add(
              Diagnostic.error(
                  "this file holds secrets, and importing it would publish them",
                  "Read a VITE_ variable from import.meta.env."));
        }
      } catch (IOException e) {
        throw PackagerException.cannot("read " + origin, e);
      }
    }
    PackagerException.throwIfErrors(problems.stream().map(problem -> problem.in(origin)).toList());
  }

  /** The package has no folder above its root, and its {@code test} is for the tests. */
  private String pathOf(String origin) {
    return PackagePaths.relative(root, origin)
        .replace("../", "_up/")
        .replaceFirst("^(test|node_modules)/", "_$1/");
  }

  @Override
  public synchronized List<String> below(String folder) {
    List<String> found = new ArrayList<>();
    Path start = inside(layout, boundary, folder);
    for (String name : start == null ? List.<String>of() : readings.names(start, "")) {
      Path child = FileNames.resolve(requireNonNull(start), name);
      String origin = FileNames.follow(folder, "./" + name);
      if (name.startsWith(".") || name.equals("node_modules") || layout.outputs().contains(child)) {
        continue;
      }
      if (Files.isDirectory(child, LinkOption.NOFOLLOW_LINKS)) {
        found.addAll(below(origin));
      } else if (Files.isRegularFile(child)) {
        found.add(origin);
      }
    }
    return found;
  }

  @Override
  public synchronized List<String> children(String folder) {
    List<String> found = new ArrayList<>();
    Path start = inside(layout, boundary, folder);
    for (String name : start == null ? List.<String>of() : readings.names(start, "")) {
      Path child = FileNames.resolve(requireNonNull(start), name);
      if (Files.isRegularFile(child)) {
        found.add(name);
      } else if ((Files.isDirectory(child, LinkOption.NOFOLLOW_LINKS) || isLinkToSources(child))
          && !name.equals("node_modules")
          && !(name.equals("target") && Files.exists(child.resolveSibling("pom.xml")))
          && !layout.outputs().contains(child)) {
        found.add(name + "/");
      }
    }
    return found;
  }

  /** Whether it leads to a folder of the project, and not in a circle or to what a build writes. */
  private boolean isLinkToSources(Path link) {
    try {
      Path target = link.toRealPath();
      Path top = (link.startsWith(boundary) ? boundary : layout.base()).toRealPath();
      for (Path above = link.getParent(); above != null; above = above.getParent()) {
        if (above.toRealPath().startsWith(target)) {
          return false;
        }
      }
      return Files.isDirectory(target)
          && target.startsWith(top)
          && !FileNames.relative(top, target).matches("(.*/)?(target|node_modules)(/.*)?");
    } catch (IOException broken) {
      return false;
    }
  }

  @Override
  public synchronized Collection<SourceFile> reached() {
    return List.copyOf(read.values());
  }
}
