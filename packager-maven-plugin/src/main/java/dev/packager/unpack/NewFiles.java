package dev.packager.unpack;

import dev.packager.model.Content;
import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import dev.packager.model.SafeText;
import dev.packager.model.Units;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Writes a set of files below a folder: all or none, over nothing, and through no link. */
final class NewFiles {
  private final Path root;
  private final Deque<Path> created = new ArrayDeque<>();

  private NewFiles(Path root) {
    this.root = root;
  }

  static void write(Path root, SortedMap<String, Content> files) {
    NewFiles writer = new NewFiles(root.toAbsolutePath().normalize());
    try {
      writer.refuseObstacles(files.keySet());
    } catch (InvalidPathException e) {
      throw new PackagerException(
          "this system cannot name the file " + SafeText.quote(e.getInput()),
          "Run Maven in a UTF-8 locale, such as LC_ALL=C.UTF-8.");
    }
    files.forEach(writer::create);
  }

  private void refuseObstacles(Set<String> paths) {
    SortedSet<String> obstacles = new TreeSet<>();
    for (String path : paths) {
      if (Files.exists(root.resolve(path), LinkOption.NOFOLLOW_LINKS)) {
        obstacles.add(path);
      }
      for (String up = PackagePaths.folder(path); !up.isEmpty(); up = PackagePaths.folder(up)) {
        if (paths.contains(up)) {
          throw new PackagerException(
              "the package has both a file and a folder named " + SafeText.quote(up),
              "No file system can hold both; ask its author to rename one.");
        }
        Path folder = root.resolve(up);
        if (Files.exists(folder, LinkOption.NOFOLLOW_LINKS)
            && !Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS)) {
          obstacles.add(up);
        }
      }
    }
    if (!obstacles.isEmpty()) {
      throw new PackagerException(
          root + " already has " + Units.some(obstacles, 1) + ", so nothing was written",
          "Set -Dpackager.to to a new or empty folder.");
    }
  }

  private void create(String path, Content content) {
    Path file = root.resolve(path);
    try {
      createFolder(file.getParent());
      try (OutputStream out = Files.newOutputStream(file, StandardOpenOption.CREATE_NEW)) {
        created.push(file);
        content.writeTo(out);
      }
    } catch (IOException e) {
      created.forEach(written -> written.toFile().delete());
      throw PackagerException.cannot("write " + file, e);
    }
  }

  private void createFolder(@Nullable Path folder) throws IOException {
    if (folder != null && !Files.isDirectory(folder)) {
      createFolder(folder.getParent());
      created.push(Files.createDirectory(folder));
    }
  }
}
