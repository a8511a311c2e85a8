package dev.packager.npm.disk;

import dev.packager.model.Json;
import dev.packager.model.PackagePaths;
import dev.packager.tool.Platform;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** Fills a {@code node_modules/.bin} with the programs of the libraries beside it, as npm does. */
final class BinLinks {
  static final String FOLDER = "node_modules/.bin";

  private BinLinks() {}

  /** Takes the libraries' names. Of two programs with one name, the earlier library's counts. */
  static void write(Path bin, Collection<String> libraries) throws IOException {
    Files.createDirectories(bin);
    Set<String> written = new HashSet<>();
    for (String library : libraries) {
      Path folder = bin.resolveSibling(library);
      for (Map.Entry<String, Object> program : of(folder).entrySet()) {
        String name = PackagePaths.name(program.getKey());
        String path = PackagePaths.resolve("", Json.asString(program.getValue(), ""));
        if (name.matches("\\w[\\w.+-]*")
            && path != null
            && path.matches("[\\w@.+/ -]+")
            && Files.isRegularFile(folder.resolve(path))
            && written.add(name)) {
          add(bin, name, "../" + library + "/" + path);
        }
      }
    }
  }

  private static Map<String, Object> of(Path folder) {
    try {
      Map<String, Object> manifest =
          Json.asMap(Json.parse(Files.readString(folder.resolve("package.json"))));
      return manifest.get("bin") instanceof String path
          ? Map.of(Json.asString(manifest.get("name"), ""), path)
          : Json.asMap(manifest.get("bin"));
    } catch (IOException unreadable) {
      return Map.of();
    }
  }

  private static void add(Path bin, String name, String path) throws IOException {
    if (Platform.current().os() == Platform.Os.WINDOWS) {
      Files.writeString(
          bin.resolve(name + ".cmd"),
          (path.endsWith(".exe") ? "@" : "@node ")
              + "\"%~dp0"
              + path.replace('/', '\\')
              + "\" %*\r\n");
    } else {
      Files.createSymbolicLink(bin.resolve(name), Path.of(path))
          .toFile()
          .setExecutable(true, false);
    }
  }
}
