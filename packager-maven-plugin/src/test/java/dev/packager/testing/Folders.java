package dev.packager.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.model.Content;
import dev.packager.store.AtomicFiles;
import dev.packager.store.Sha256;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Files for tests, without checked exceptions. */
public final class Folders {
  private Folders() {}

  /** Writes alternating paths and texts below a folder. */
  public static Path write(Path folder, String... pathsAndTexts) {
    for (int i = 0; i < pathsAndTexts.length; i += 2) {
      write(folder.resolve(pathsAndTexts[i]), pathsAndTexts[i + 1].getBytes(UTF_8));
    }
    return folder;
  }

  public static void write(Path file, byte[] bytes) {
    try {
      Files.createDirectories(file.getParent());
      Files.write(file, bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Writes in one step, so that a build that is under way cannot find the file empty. */
  public static void replace(Path file, String text) {
    try {
      AtomicFiles.write(file, Content.of(text));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static String read(Path file) {
    return new String(Content.of(file).bytes(), UTF_8);
  }

  /** The paths of the files below a folder, sorted. */
  public static List<String> list(Path folder) {
    try (Stream<Path> files = Files.walk(folder)) {
      return files
          .filter(Files::isRegularFile)
          .map(file -> folder.relativize(file).toString().replace('\\', '/'))
          .sorted()
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The hash of each file below a folder. */
  public static Map<String, String> hashes(Path folder) {
    Map<String, String> hashes = new TreeMap<>();
    list(folder)
        .forEach(path -> hashes.put(path, Sha256.of(Content.of(folder.resolve(path)).bytes())));
    return hashes;
  }

  public static Path copy(Path from, Path to) {
    list(from).forEach(path -> write(to.resolve(path), Content.of(from.resolve(path)).bytes()));
    return to;
  }
}
