package dev.packager.npm.disk;

import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import dev.packager.model.SafeText;
import dev.packager.npm.NpmProject;
import dev.packager.npm.Workspaces;
import dev.packager.store.AtomicFiles;
import dev.packager.store.FileNames;
import dev.packager.store.Links;
import dev.packager.store.PackedFile;
import dev.packager.store.Sha256;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What Packager has put in {@code node_modules}. Nothing else there is ever changed.
 *
 * @param inputs what the folder was made from: under the empty key the lock, and under each
 *     project's folder and a slash its WebJars
 * @param places what is at each path from the lock's folder; empty while that is being written
 */
public record FolderRecord(Map<String, String> inputs, Map<String, String> places) {
  private static final String NAME = ".packager-libraries";
  private static final String FORMAT = "node_modules 1";

  /** Each package manager rewrites its own file whenever it installs. */
  public static final List<String> STAMPS =
      List.of(".package-lock.json", ".modules.yaml", ".yarn-integrity", ".yarn-state.yml");

  /**
   * Null unless the {@code node_modules} in this folder is Packager's, and no other tool has
   * installed there since.
   */
  public static @Nullable FolderRecord in(Path root) {
    Path folder = root.resolve("node_modules");
    PackedFile.Reader in =
        Files.exists(folder.resolve(NAME)) ? PackedFile.read(folder.resolve(NAME), FORMAT) : null;
    return in == null || hasStamp(folder) ? null : new FolderRecord(in.map(), in.map());
  }

  /**
   * The same for a project's workspace. If the root's folder has been deleted, it is what the
   * members' folders still hold, which is then made from no lock.
   */
  public static @Nullable FolderRecord of(NpmProject project) {
    FolderRecord whole = in(project.root());
    if (whole != null || isFilled(project.root())) {
      return whole;
    }
    Map<String, String> places = new TreeMap<>();
    for (String member : Workspaces.members(project.root(), project.base()).keySet()) {
      FolderRecord part = in(project.root().resolve(member));
      places.putAll(part == null ? Map.of() : part.places);
    }
    return places.isEmpty() ? null : new FolderRecord(Map.of(), places);
  }

  /** Whether the {@code node_modules} in this folder holds a library, or a tool has claimed it. */
  static boolean isFilled(Path holder) {
    Path folder = holder.resolve("node_modules");
    return hasStamp(folder)
        || Links.isLink(folder)
        || FileNames.in(folder).stream()
            .anyMatch(
                name ->
                    name.startsWith("@")
                        ? !FileNames.in(folder.resolve(name)).isEmpty()
                        : !name.startsWith("."));
  }

  private static boolean hasStamp(Path folder) {
    return STAMPS.stream().anyMatch(stamp -> Files.exists(folder.resolve(stamp)));
  }

  /** Each member of a workspace also gets its part, which outlives the root's folder. */
  void write(Path root) {
    byMember(root).forEach((file, part) -> new FolderRecord(Map.of(), part).writeTo(file));
    writeTo(root.resolve("node_modules").resolve(NAME));
  }

  private Map<Path, Map<String, String>> byMember(Path root) {
    Map<Path, Map<String, String>> parts = new TreeMap<>();
    places.forEach(
        (place, content) -> {
          String member = place.substring(0, Math.max(0, ("/" + place).indexOf("/node_modules/")));
          if (!member.isEmpty() && Files.isDirectory(FileNames.resolve(root, member))) {
            parts
                .computeIfAbsent(
                    fileAt(root, member + "node_modules/" + NAME), same -> new TreeMap<>())
                .put(place, "");
          }
        });
    return parts;
  }

  private void writeTo(Path file) {
    PackedFile.write(
        file,
        FORMAT,
        out -> {
          out.map(inputs);
          out.map(places);
        });
  }

  /** The lock that anyone must hold who changes this folder's {@code node_modules}. */
  public static Path lockFor(Path root, Path cacheDirectory) {
    return cacheDirectory.resolve("node/installs").resolve(Sha256.of(root.toString()));
  }

  /** Takes Packager's libraries out, so that a package manager can install there. */
  public static void remove(NpmProject project) {
    Path root = project.root();
    FolderRecord record = of(project);
    if (record != null) {
      new FolderRecord(Map.of(), record.places).write(root);
      for (String place : record.places.keySet()) {
        try {
          AtomicFiles.deleteTree(fileAt(root, place));
        } catch (IOException e) {
          throw PackagerException.cannot("delete " + place, e);
        }
      }
      record.byMember(root).keySet().forEach(AtomicFiles::delete);
      AtomicFiles.delete(root.resolve("node_modules").resolve(NAME));
    }
  }

  /**
   * It fails for a path that is not in a {@code node_modules} of the workspace, or that passes a
   * link there.
   */
  static Path fileAt(Path root, String place) {
    boolean isSafe =
        ArchiveExtractor.safe(place).equals(place) && ("/" + place).contains("/node_modules/");
    for (String up = PackagePaths.folder(place);
        isSafe && ("/" + up).contains("/node_modules/");
        up = PackagePaths.folder(up)) {
      isSafe = !Links.isLink(FileNames.resolve(root, up));
    }
    if (!isSafe) {
      throw new PackagerException(
          SafeText.quote(place) + " is not a place in node_modules",
          "Delete node_modules. If that does not help, regenerate the lock file.");
    }
    return FileNames.resolve(root, place);
  }
}
