package dev.packager.check;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.store.AtomicFiles;
import dev.packager.store.FileNames;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A copy of the project's code, in which the checker runs. It gets a {@code node_modules} and
 * configs of ours, while the user's folders stay as they are.
 */
final class TypeCheckFolder implements AutoCloseable {
  final Path top;

  /** The copy of the POM's folder. */
  final Path base;

  private final Map<Path, String> origins = new HashMap<>();
  private final Set<Path> standIns = new HashSet<>();

  /** Takes a new folder, and the files by their paths from the POM's folder. */
  TypeCheckFolder(Path top, Path realBase, Collection<String> paths) {
    this.top = top;
    int above =
        paths.stream()
            .mapToInt(path -> (path.length() - path.replace("../", "").length()) / 3)
            .max()
            .orElse(0);
    int depth = realBase.getNameCount();
    base = above == 0 ? top : top.resolve(realBase.subpath(Math.max(0, depth - above), depth));
  }

  void copy(Map<String, Path> files) throws IOException {
    for (Map.Entry<String, Path> file : files.entrySet()) {
      String origin = file.getKey();
      Path copy = at(origin);
      Files.createDirectories(copy.getParent());
      if (ComponentTypes.isComponent(origin)) {
        String text = new String(Files.readAllBytes(file.getValue()), UTF_8);
        String name = origin + ComponentTypes.ending(text);
        if (files.containsKey(name) || files.containsKey(origin + ".d.ts")) {
          continue;
        }
        copy = write(name, ComponentTypes.module(origin, text));
        standIns.add(copy);
      } else {
        Files.copy(file.getValue(), copy);
      }
      origins.put(copy, origin);
    }
  }

  Path at(String origin) {
    return FileNames.resolve(base, origin).normalize();
  }

  Path write(String origin, String text) throws IOException {
    Files.createDirectories(at(origin).getParent());
    return Files.writeString(at(origin), text);
  }

  /** The user's file that this one was made from, or null. */
  @Nullable String origin(@Nullable Path copy) {
    return origins.get(copy);
  }

  /** Whether it stands for a component. */
  boolean isStandIn(@Nullable Path copy) {
    return standIns.contains(copy);
  }

  /** The message with no path of this folder in it. */
  String shown(String message) {
    String inside = base.toString().replace(File.separatorChar, '/');
    return message.replace(inside + "/", "").replace(inside, ".").replace(Configs.OURS, "");
  }

  @Override
  public void close() throws IOException {
    AtomicFiles.deleteTree(top);
  }
}
