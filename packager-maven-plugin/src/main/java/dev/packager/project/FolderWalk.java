package dev.packager.project;

import dev.packager.model.Diagnostic;
import dev.packager.model.PackagerException;
import dev.packager.store.FileNames;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiPredicate;

/** Lists the files below a folder of the project, following links only while they stay inside. */
final class FolderWalk {
  private final Path base;
  private final BiPredicate<Path, String> skip;
  private final List<Diagnostic> problems;
  private final SortedMap<String, Path> found = new TreeMap<>();
  private final Set<Path> entered = new HashSet<>();

  private FolderWalk(Path base, BiPredicate<Path, String> skip, List<Diagnostic> problems) {
    this.base = base;
    this.skip = skip;
    this.problems = problems;
  }

  /**
   * The files by their path in the folder.
   *
   * @param skip is given each file or folder and that path, which ends in a slash for a folder
   */
  static SortedMap<String, Path> files(
      Path base, Path folder, BiPredicate<Path, String> skip, List<Diagnostic> problems) {
    FolderWalk walk = new FolderWalk(base, skip, problems);
    // A folder that the POM names may lie anywhere; one inside the project may not lead out of it.
    if (Files.isDirectory(folder)
        && (!folder.startsWith(base) || staysInside(base, folder, problems))) {
      walk.enter(folder, "");
    }
    return walk.found;
  }

  private void enter(Path folder, String prefix) {
    try (DirectoryStream<Path> children = Files.newDirectoryStream(folder)) {
      Path real = folder.toRealPath();
      if (!entered.add(real)) {
        problems.add(
            Diagnostic.error(
                    "this symbolic link points to a folder that contains it", "Remove the link.")
                .in(FileNames.relative(base, folder)));
        return;
      }
      for (Path child : children) {
        visit(child, prefix + FileNames.name(child));
      }
      entered.remove(real);
    } catch (IOException e) {
      throw PackagerException.cannot("read " + FileNames.relative(base, folder), e);
    }
  }

  private void visit(Path child, String path) throws IOException {
    BasicFileAttributes attributes;
    try {
      attributes =
          Files.readAttributes(child, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
    } catch (NoSuchFileException e) {
      return; // An editor's temporary file, gone since the listing.
    }
    if (skip.test(child, attributes.isDirectory() ? path + "/" : path)) {
      return;
    }
    // A junction on Windows counts as "other".
    if (attributes.isSymbolicLink() || attributes.isOther()) {
      if (!staysInside(base, child, problems)) {
        return;
      }
      attributes = Files.readAttributes(child, BasicFileAttributes.class);
    }
    if (attributes.isDirectory()) {
      enter(child, path + "/");
    } else if (attributes.isRegularFile()) {
      found.put(path, child);
    }
  }

  /** Whether the file, with links followed, is in the project; if not, notes the problem. */
  static boolean staysInside(Path base, Path file, List<Diagnostic> problems) {
    String problem;
    try {
      Path real = file.toRealPath();
      if (real.startsWith(base.toRealPath())
          && !real.startsWith(base.toRealPath().resolve(".git"))) {
        return true;
      }
      problem = "this symbolic link points outside the project, and its target would be published";
    } catch (IOException e) {
      problem = "this symbolic link is broken";
    }
    problems.add(
        Diagnostic.error(
                problem,
                "Replace the link with a copy of the file, or depend on the other project as a package.")
            .in(FileNames.relative(base, file)));
    return false;
  }
}
