package dev.packager.store;

import static java.util.Objects.requireNonNull;

import dev.packager.model.Content;
import dev.packager.model.PackagerException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** Replaces files that belong together, such as a {@code package.json} and its lock. */
public final class FileGroup {
  private FileGroup() {}

  /**
   * All are written beside their places before the first is renamed, so a full disk changes none.
   * If a rename fails, the earlier ones are taken back.
   *
   * @param shown gives a file's name for messages
   */
  public static void replace(Map<Path, byte[]> files, Function<Path, String> shown) {
    Map<Path, Path> staged = new LinkedHashMap<>();
    Map<Path, Optional<Path>> undo = new HashMap<>();
    List<Path> done = new ArrayList<>();
    Path current = Path.of("");
    try {
      for (Map.Entry<Path, byte[]> file : files.entrySet()) {
        current = file.getKey();
        staged.put(current, AtomicFiles.stage(current, Content.of(file.getValue())));
        undo.put(
            current,
            Files.isRegularFile(current)
                ? Optional.of(AtomicFiles.stage(current, Content.of(current)))
                : Optional.empty());
      }
      for (Map.Entry<Path, Path> file : staged.entrySet()) {
        current = file.getKey();
        AtomicFiles.move(file.getValue(), current);
        done.add(current);
      }
    } catch (IOException e) {
      done.forEach(file -> takeBack(file, requireNonNull(undo.get(file)), e));
      throw PackagerException.cannot("write " + shown.apply(current), e);
    } finally {
      staged.values().forEach(AtomicFiles::delete);
      undo.values().forEach(copy -> copy.ifPresent(AtomicFiles::delete));
    }
  }

  private static void takeBack(Path file, Optional<Path> copy, IOException failure) {
    try {
      if (copy.isPresent()) {
        AtomicFiles.move(copy.get(), file);
      } else {
        Files.delete(file);
      }
    } catch (IOException e) {
      failure.addSuppressed(e);
    }
  }
}
