package dev.packager.npm.disk;

import dev.packager.model.Task;
import dev.packager.npm.NpmProject;
import dev.packager.npm.PackageJson;
import dev.packager.store.TrackedInputs;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Finds libraries that another tool has installed, as Node would, but never above the workspace.
 */
public final class NodeModules {
  private static final String NAME = "node_modules";

  private final List<Path> projectFolders = new ArrayList<>();
  private final Path root;
  private final TrackedInputs readings;
  private final Supplier<Boolean> isLaidOut;
  private final Supplier<Boolean> isStale;

  public NodeModules(NpmProject project, Path named, TrackedInputs readings) {
    this.readings = readings;
    this.root = project.root();
    // Not yet, since a package manager may install there before the first library is looked for.
    isLaidOut = Task.once(() -> FolderRecord.in(project.root()) != null);
    isStale = Task.once(() -> ManagedNodeModules.isStale(project));
    projectFolders.add(named);
    for (Path up = project.base().getParent();
        up != null && up.startsWith(root);
        up = up.getParent()) {
      projectFolders.add(up.resolve(NAME));
    }
  }

  /** The project's own folders, the nearest first. They need not exist. */
  public List<Path> folders() {
    return projectFolders;
  }

  public List<Path> existing() {
    return projectFolders.stream()
        .filter(folder -> Files.isDirectory(folder) && !isPassedOver(folder))
        .toList();
  }

  private boolean isPassedOver(Path folder) {
    return isStale.get() && folder.endsWith(NAME) && folder.startsWith(root);
  }

  /** Whether Packager has laid the folder out, with no patch applied and nothing from git. */
  boolean isLaidOut() {
    return isLaidOut.get();
  }

  /** The real folder of the library that a name means in a real folder, or in the project. */
  @Nullable Path find(String name, @Nullable Path from) {
    List<Path> candidates = new ArrayList<>();
    Path top = from == null ? null : readings.place(root);
    for (Path up = from; up != null; up = up.equals(top) ? null : up.getParent()) {
      if (!up.endsWith(NAME) && !isStale.get()) {
        candidates.add(up.resolve(NAME));
      }
    }
    candidates.addAll(existing());
    for (Path folder : candidates) {
      Path manifest =
          readings.place(folder) == null
              ? null
              : readings.place(folder.resolve(name).resolve(PackageJson.NAME));
      if (manifest != null) {
        return readings.place(folder.resolve(name));
      }
    }
    return null;
  }
}
