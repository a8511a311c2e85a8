package dev.packager.npm;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;

/** The tools that write lock files. */
public enum PackageManager {
  NPM(
      "npm install",
      "mvn packager:add -Dpackager.library=",
      "npm-shrinkwrap.json package-lock.json"),
  PNPM("pnpm install", "pnpm add ", "pnpm-lock.yaml"),
  YARN("yarn install", "yarn add ", "yarn.lock"),
  BUN("bun install", "bun add ", "bun.lock bun.lockb bun.lock");

  /** The command that mends the lock and fills {@code node_modules}. */
  public final String install;

  /** The command that adds a library, up to its name. */
  final String add;

  /**
   * The names of its lock files, with spaces between, the one that wins first, and that of a new
   * one last.
   */
  private final String locks;

  PackageManager(String install, String add, String locks) {
    this.install = install;
    this.add = add;
    this.locks = locks;
  }

  public String tool() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Its lock file in the folder, or where a new one would go. */
  Path lockIn(Path folder) {
    for (String name : locks.split(" ")) {
      if (Files.exists(folder.resolve(name))) {
        return folder.resolve(name);
      }
    }
    return folder.resolve(locks.substring(locks.lastIndexOf(' ') + 1));
  }

  /** What to run when the lock is out of date. */
  public String updateLock() {
    return this == NPM ? "mvn packager:add, or " + install : install;
  }
}
