package dev.packager.tool.engine;

import dev.packager.model.PackagerException;
import dev.packager.store.AtomicFiles;
import dev.packager.tool.Artifacts;
import dev.packager.tool.Platform;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/** Fetches Javet, unpacks its native library into the cache, and loads it once in a class realm. */
final class V8Distribution {
  /** The POM compiles against the same version. */
  private static final String VERSION = "5.0.6";

  private static @Nullable Callable<Backend> loaded;

  private V8Distribution() {}

  static synchronized Callable<Backend> load(Artifacts artifacts, Path cacheDirectory) {
    if (loaded == null) {
      String name = artifactId(Platform.current());
      Path library = artifacts.resolve("com.caoccao.javet:" + name + ":" + VERSION);
      Path api = artifacts.resolve("com.caoccao.javet:javet:" + VERSION);
      Path copies = cacheDirectory.resolve("tools").resolve(name + "-" + VERSION);
      try {
        Copy copy = claim(copies);
        unpack(library, copy.folder());
        loaded =
            new BackendLoader("dev.packager.tool.engine.v8", List.of(api))
                .constructor("V8Backend", copy.folder().toAbsolutePath(), copy.claim());
      } catch (IOException e) {
        throw PackagerException.cannot("unpack V8 from " + library + " into " + copies, e);
      }
    }
    return loaded;
  }

  static String artifactId(Platform platform) {
    boolean x64 = platform.arch().equals("x64");
    String system =
        switch (platform.os()) {
          case LINUX -> "linux";
          case MAC -> "macos";
          case WINDOWS -> x64 ? "windows" : null;
          case OTHER -> null;
        };
    if (system == null || !(x64 || platform.arch().equals("arm64"))) {
      throw new PackagerException(
          "V8 is not built for this system and processor (" + platform.arch() + ")",
          "It runs on Linux and macOS (x64 and arm64), and on Windows (x64).");
    }
    return "javet-v8-" + system + (x64 ? "-x86_64" : "-arm64");
  }

  private record Copy(Path folder, FileLock claim) {}

  /**
   * A JVM lets only one class loader load a given library file, and Maven may hold this plugin in
   * several realms, so each takes a numbered copy. A shared lock marks a copy as taken: the JVM
   * refuses it to a second realm, while other processes may hold it too.
   */
  private static Copy claim(Path copies) throws IOException {
    for (int number = 0; ; number++) {
      Path folder = copies.resolve(Integer.toString(number));
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      FileChannel channel =
          FileChannel.open(
              folder.resolve("claim"),
              StandardOpenOption.CREATE,
              StandardOpenOption.READ,
              StandardOpenOption.WRITE);
      try {
        return new Copy(folder, channel.lock(0, 1, true));
      } catch (OverlappingFileLockException e) {
        channel.close();
      }
    }
  }

  private static void unpack(Path jar, Path folder) throws IOException {
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        if (entry.getName().startsWith("libjavet") && !entry.getName().contains("/")) {
          Path file = folder.resolve(entry.getName());
          if (file.toFile().length() != entry.getSize()) {
            unpack(zip, entry, file);
          }
        }
      }
    }
  }

  private static void unpack(ZipFile zip, ZipEntry entry, Path file) throws IOException {
    try (InputStream in = zip.getInputStream(entry)) {
      AtomicFiles.write(file, in::transferTo);
    } catch (FileSystemException e) {
      // Windows will not replace a library that a build beside this one has just loaded.
      if (file.toFile().length() != entry.getSize()) {
        throw e;
      }
    }
  }
}
