package dev.packager.project;

import dev.packager.model.Diagnostic;
import dev.packager.model.LfsPointer;
import dev.packager.model.PackagerException;
import dev.packager.model.Units;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Reads a source from the disk, unless it could not become a package that works. */
final class SourceBytes {
  /** A source is in memory as bytes, text, a module, a cache entry and JSON at once. */
  private static final int SHARE_OF_THE_HEAP = 16;

  private SourceBytes() {}

  static byte[] read(Path file, String origin) {
    try {
      long size = Files.size(file);
      long heap = Runtime.getRuntime().maxMemory();
      long limit = Math.min(heap / SHARE_OF_THE_HEAP, Integer.MAX_VALUE / 8);
      if (size > limit) {
        throw new PackagerException(
            Diagnostic.error(
                    "this file is "
                        + Units.bytesBeside(size, limit)
                        + ", and with Maven's "
                        + Units.bytes(heap)
                        + " of memory the limit for a source is "
                        + Units.bytesBeside(limit, size),
                    "Move it to the public folder, which has no limit, and fetch it. Or raise -Xmx in .mvn/jvm.config.")
                .in(origin));
      }
      byte[] bytes = Files.readAllBytes(file);
      LfsPointer.refuse(bytes, origin);
      return bytes;
    } catch (IOException e) {
      throw PackagerException.cannot("read " + origin, e);
    }
  }
}
