package dev.packager.npm.registry;

import dev.packager.model.Releases;
import dev.packager.npm.NpmProject;
import dev.packager.npm.disk.LibraryStore;
import dev.packager.npm.lock.Lock;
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
    Path folder =
        store().folder(name, integrity.isEmpty() ? registry().of(name) + " " + version : integrity);
    return Files.isDirectory(folder)
        ? folder
        : download(registry(), Lock.Entry.of(name, version, "", integrity, Map.of(), true), folder);
  }

  @Override
  public Path fetchNear(String name, String version) {
    Registry registry = registry();
    Path folder = store().folder(name, registry.of(name) + " near " + version);
    if (Files.isDirectory(folder)) {
      return folder;
    }
    try {
      // The project has chosen this very version, so its age does not count.
      boolean isThere = registry.allMetadata(name).path("versions").has(version);
      String nearest =
          (isThere ? registry.allMetadata(name) : registry.metadata(name))
              .path("versions").properties().stream()
                  .map(Map.Entry::getKey)
                  .filter(each -> !each.contains("-") && Releases.compare(each, version) <= 0)
                  .max(Releases::compare)
                  .orElse(version);
      return download(registry, Lock.Entry.of(name, nearest, "", "", Map.of(), true), folder);
    } catch (Registry.NotFound e) {
      throw e.explained();
    }
  }

  private LibraryStore store() {
    return new LibraryStore(cacheDirectory.resolve("libraries"));
  }

  private Registry registry() {
    return new Registry(NpmProject.at(base), access);
  }

  private Path download(Registry registry, Lock.Entry entry, Path folder) {
    String key = entry.name() + " " + entry.version();
    registry.http().log().info("Fetching " + key);
    return Downloads.run(
            List.of(key),
            registry.http().log(),
            (same, progress) -> {
              new Tarballs(registry, store()).fetch(entry, "Packager", folder, progress);
              return folder;
            })
        .get(key);
  }
}
