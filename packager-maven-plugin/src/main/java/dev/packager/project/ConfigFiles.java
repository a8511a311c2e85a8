package dev.packager.project;

import dev.packager.store.FileNames;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The config files that an app may have. */
public final class ConfigFiles {
  private ConfigFiles() {}

  /** In Vite's own order; null if there is none. */
  public static @Nullable Path vite(Path folder) {
    return first(folder, "vite.config.", "js mjs ts cjs mts cts");
  }

  /** It takes the place of Vite's in Vitest. */
  public static @Nullable Path vitest(Path folder) {
    return first(folder, "vitest.config.", "ts mts cts js mjs cjs");
  }

  static @Nullable Path webpack(Path folder) {
    return first(folder, "webpack.config.", "js mjs cjs ts babel.js");
  }

  public static @Nullable Path jest(Path folder) {
    return first(folder, "jest.config.", "js ts mjs cjs json");
  }

  static @Nullable Path postcss(Path folder) {
    Path rc = first(folder, ".postcssrc", " .json .js .mjs .cjs .ts");
    return rc != null ? rc : first(folder, "postcss.config.", "js mjs cjs ts mts cts");
  }

  static boolean hasEnv(Path folder) {
    return FileNames.in(folder).stream().anyMatch(ConfigFiles::isEnv);
  }

  static boolean isEnv(String name) {
    return name.equals(".env") || name.startsWith(".env.");
  }

  private static @Nullable Path first(Path folder, String start, String ends) {
    for (String end : ends.split(" ")) {
      if (Files.isRegularFile(folder.resolve(start + end))) {
        return folder.resolve(start + end);
      }
    }
    return null;
  }
}
