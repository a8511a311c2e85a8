package dev.packager.npm.registry;

import dev.packager.model.PackagerException;
import dev.packager.npm.disk.ArchiveExtractor;
import dev.packager.npm.disk.LibraryStore;
import dev.packager.npm.lock.Lock;
import java.nio.file.Path;
import java.util.function.LongConsumer;

/** Brings tarballs from a registry into the store, each held to its hash before it is opened. */
public record Tarballs(Registry registry, LibraryStore store) {
  /** Takes the name of what gave the entry's hash, for the message if that does not hold. */
  public void fetch(Lock.Entry entry, String lockedBy, Path folder, LongConsumer progress) {
    try {
      store.put(
          folder,
          (into, download) -> {
            Integrity locked = Integrity.parse(entry.integrity());
            Integrity integrity = locked != null ? locked : published(entry);
            registry.download(entry.name(), entry.version(), entry.place(), download, progress);
            integrity.check(download, locked != null ? lockedBy : "the registry");
            new ArchiveExtractor(into, registry.http().limits()).tarball(download);
          });
    } catch (Registry.NotFound e) {
      throw e.explained();
    }
  }

  private Integrity published(Lock.Entry entry) {
    Integrity integrity = Integrity.parse(registry.integrity(entry.name(), entry.version()));
    if (integrity == null) {
      throw new PackagerException(
          "neither the lock file nor the registry gives a checksum for this version",
          "Check that the registry has it. Or install it into node_modules before Maven runs.");
    }
    return integrity;
  }
}
