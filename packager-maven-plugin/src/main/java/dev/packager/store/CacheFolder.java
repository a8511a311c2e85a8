package dev.packager.store;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/** A shared folder of results that can be made again, which must not grow for ever. */
public final class CacheFolder {
  private static final int KEPT = 100;

  private CacheFolder() {}

  /** Whether files can be written there. It makes the folder to find out. */
  public static boolean isWritable(Path folder) {
    return (folder.toFile().mkdirs() || Files.isDirectory(folder)) && Files.isWritable(folder);
  }

  /** Deletes all but the files that were written last. */
  public static void trim(Path folder) {
    File[] files = Objects.requireNonNullElse(folder.toFile().listFiles(), new File[0]);
    if (files.length > KEPT) {
      Map<File, Long> times = new HashMap<>();
      for (File file : files) {
        times.put(file, file.lastModified());
      }
      times.entrySet().stream()
          .sorted(Map.Entry.comparingByValue())
          .limit(files.length - KEPT)
          .forEach(oldest -> oldest.getKey().delete());
    }
  }
}
