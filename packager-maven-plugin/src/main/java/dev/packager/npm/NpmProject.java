package dev.packager.npm;

import dev.packager.store.FileNames;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * A project as npm and its peers see it: a {@code package.json}, perhaps in a workspace, and a
 * lock.
 *
 * @param root the folder of the lock: the workspace's root, else the project's own
 */
public record NpmProject(Path base, Path root) {
  /** A lock beside the {@code package.json} is the project's own, whatever lies above. */
  public static NpmProject at(Path base) {
    NpmProject alone = new NpmProject(base, base);
    return alone.locking().isEmpty() ? new NpmProject(base, Workspaces.rootOf(base)) : alone;
  }

  public boolean hasManifest() {
    return Files.exists(base.resolve(PackageJson.NAME));
  }

  public PackageJson manifest() {
    return PackageJson.in(base, base);
  }

  public PackageJson rootManifest() {
    return PackageJson.in(root, base);
  }

  /** The project's path from the root; empty if it is the root. */
  public String location() {
    return FileNames.relative(root, base);
  }

  public String shown(Path file) {
    return FileNames.relative(base, file);
  }

  private List<PackageManager> locking() {
    List<PackageManager> found = new ArrayList<>();
    for (PackageManager manager : PackageManager.values()) {
      if (Files.exists(manager.lockIn(root))) {
        found.add(manager);
      }
    }
    return found;
  }

  /** The tool whose lock there is. If that is several or none, {@code packageManager} decides. */
  public PackageManager manager() {
    List<PackageManager> locking = locking();
    if (locking.size() != 1) {
      String named = rootManifest().field("packageManager");
      for (PackageManager manager :
          locking.isEmpty() ? List.of(PackageManager.values()) : locking) {
        if (named.startsWith(manager.tool() + "@")) {
          return manager;
        }
      }
    }
    if (locking.isEmpty()) {
      return Files.exists(root.resolve("pnpm-workspace.yaml"))
          ? PackageManager.PNPM
          : PackageManager.NPM;
    }
    return locking.get(0);
  }

  public boolean hasLock() {
    return !locking().isEmpty();
  }

  public Path lockFile() {
    return manager().lockIn(root);
  }

  /** The files that decide which libraries the project has. They need not exist. */
  public List<Path> files() {
    List<Path> files =
        new ArrayList<>(List.of(base.resolve(PackageJson.NAME), root.resolve(PackageJson.NAME)));
    for (PackageManager manager : PackageManager.values()) {
      files.add(manager.lockIn(root));
    }
    // These have catalogs and overrides.
    files.addAll(List.of(root.resolve("pnpm-workspace.yaml"), root.resolve(".yarnrc.yml")));
    return files;
  }
}
