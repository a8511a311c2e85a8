package dev.packager.library;

import dev.packager.tool.NativeTools;
import dev.packager.tool.http.Downloads;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Fetches native tools from the registry that a project uses. */
public record RegistryTools(Path base, NpmAccess access, Path cacheDirectory)
    implements NativeTools {
  @Override
  public Path fetch(String name, String version, String integrity) {
    LibraryStore store = new LibraryStore(cacheDirectory.resolve("libraries"));
    Path folder = store.folder(name, integrity);
    if (Files.isDirectory(folder)) {
      return folder;
    }
    Registry registry = new Registry(NpmProject.at(base), access);
    Lock.Entry entry = Lock.Entry.of(name, version, "", integrity, Map.of(), true);
    String key = name + " " + version;
    return Downloads.run(
            List.of(key),
            registry.http().log(),
            (same, progress) -> {
              new Tarballs(registry, store).fetch(entry, "Packager", folder, progress);
              return folder;
            })
        .get(key);
  }
}
