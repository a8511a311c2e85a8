package dev.packager.tool.esbuild;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** The variables that tune the Go runtime inside esbuild. Those of the machine win. */
final class GoRuntime {
  private static final long MOST_MEMORY = 1L << 30;

  private GoRuntime() {}

  static Map<String, String> settings() {
    return Map.of(
        // Its command line collects no garbage. As a service it does so eagerly, which costs a
        // third of its time.
        "GOGC",
        "1000",
        // Near this ceiling it collects after all. It goes beyond only for what is still in use.
        "GOMEMLIMIT",
        String.valueOf(memoryCeiling(Path.of("/"))),
        // On few cores it competes with the JVM's compiler threads, and the system shares by
        // thread.
        "GOMAXPROCS",
        String.valueOf(Math.max(8, Runtime.getRuntime().availableProcessors())));
  }

  /**
   * In bytes, at most a quarter of a container's limit. The JVM knows that limit too, but loading
   * its management classes takes longer than a small bundle.
   */
  static long memoryCeiling(Path root) {
    long ceiling = MOST_MEMORY;
    for (String file : List.of("memory.max", "memory/memory.limit_in_bytes")) {
      try {
        String limit = Files.readString(root.resolve("sys/fs/cgroup").resolve(file)).strip();
        ceiling = Math.min(ceiling, Long.parseLong(limit) / 4);
      } catch (IOException | NumberFormatException e) {
        // Another version of cgroups, another system, or "max".
      }
    }
    return ceiling;
  }
}
