package dev.packager.store;

import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Names temporary files and folders after the process that makes them, so that the next build can
 * tell what a killed one has left from what a running one still needs.
 */
public final class TempFiles {
  /** Earlier releases left out the machine and the process. */
  private static final Pattern NAME =
      Pattern.compile(
          "\\.(?:packager|unpacking|check|esbuild|deploy)-(?:(\\p{XDigit}+)-(\\d{1,18})-\\p{XDigit}+|\\p{XDigit}{12,16})(?:\\.tmp|\\.xml|\\.npmrc)?");

  /**
   * Whether a process on another machine still runs cannot be asked, so its files get this long.
   */
  private static final Duration ABANDONED_AFTER = Duration.ofDays(1);

  private static final String MACHINE = machine();
  private static final Set<Path> CLEARED = ConcurrentHashMap.newKeySet();

  private TempFiles() {}

  /**
   * Differs wherever a process's id means another process, as in a container that shares the cache.
   */
  private static String machine() {
    String processes;
    try {
      processes =
          Files.readSymbolicLink(Path.of("/proc/self/ns/pid"))
              + Files.readString(Path.of("/proc/sys/kernel/random/boot_id"));
    } catch (IOException | UnsupportedOperationException notLinux) {
      processes = System.getenv("COMPUTERNAME") + System.getProperty("os.version");
    }
    return Integer.toHexString((processes + System.getProperty("user.name")).hashCode());
  }

  /**
   * The start of a temporary name, which a number completes. The folder is cleared when it is first
   * used.
   */
  public static String prefix(Path folder, String kind) {
    if (CLEARED.add(folder)) {
      clear(folder);
    }
    return "." + kind + "-" + MACHINE + "-" + ProcessHandle.current().pid() + "-";
  }

  /** A new path in the folder, such as {@code .packager-….tmp}. */
  public static Path newPath(Path folder, String kind, String ending) {
    return folder.resolve(
        prefix(folder, kind) + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ending);
  }

  /** Deletes what killed builds have left in the folder, which need not exist. */
  public static void clear(Path folder) {
    for (String name : FileNames.in(folder)) {
      Matcher parts = name.startsWith(".") ? NAME.matcher(name) : null;
      try {
        if (parts != null && parts.matches() && isAbandoned(folder.resolve(name), parts)) {
          AtomicFiles.deleteTree(folder.resolve(name));
        }
      } catch (IOException | DirectoryIteratorException e) {
        // Another build is tidying too, or the next one will.
      }
    }
  }

  private static boolean isAbandoned(Path path, Matcher name) throws IOException {
    return (MACHINE.equals(name.group(1))
            && ProcessHandle.of(Long.parseLong(name.group(2))).isEmpty())
        || Files.getLastModifiedTime(path, LinkOption.NOFOLLOW_LINKS)
            .toInstant()
            .isBefore(Instant.now().minus(ABANDONED_AFTER));
  }
}
