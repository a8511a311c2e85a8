package dev.packager.load;

import dev.packager.model.Conventions;
import dev.packager.model.PackagePaths;
import dev.packager.model.SourceFile;
import dev.packager.model.SourceFolder;
import dev.packager.store.FileNames;
import dev.packager.store.Fingerprint;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The modules of an app, found on disk as Vite finds them. */
final class AppFiles {
  /** Vite's own, in its order, and then those of our other languages. */
  private static final List<String> EXTENSIONS =
      List.of(
          ".mjs", ".js", ".mts", ".ts", ".jsx", ".tsx", ".json", ".cjs", ".cts", ".coffee",
          ".civet", ".vue", ".svelte");

  private final SourceFolder folder;
  private final Conventions conventions;
  private final Map<String, Optional<String>> names = new HashMap<>();
  private final Map<String, CompilationUnit> units = new HashMap<>();

  AppFiles(SourceFolder folder, Conventions conventions) {
    this.folder = folder;
    this.conventions = conventions;
  }

  /**
   * The module at a path from the POM's folder, with or without its extension, or a folder's index.
   */
  @Nullable CompilationUnit at(String origin, boolean folderFirst) {
    String index = FileNames.follow(origin, "index");
    String found = folderFirst ? named(index) : null;
    found = found == null ? named(origin) : found;
    if (found == null && PackagePaths.extension(origin).matches("[cm]?jsx?")) {
      // TypeScript names a module by the file that it would compile to.
      found = withExtension(PackagePaths.withoutExtension(origin));
    }
    found = found == null ? named(index) : found;
    return found == null ? null : units.computeIfAbsent(found, this::unit);
  }

  /** The files in the same folder. */
  List<String> beside(String origin) {
    return folder.startingWith(PackagePaths.folder(origin) + "/");
  }

  private @Nullable String named(String origin) {
    return names
        .computeIfAbsent(
            origin,
            same ->
                Optional.ofNullable(
                    !origin.isEmpty() && folder.startingWith(origin).contains(origin)
                        ? origin
                        : withExtension(origin)))
        .orElse(null);
  }

  private @Nullable String withExtension(String stem) {
    List<String> files = stem.isEmpty() ? List.of() : folder.startingWith(stem);
    return EXTENSIONS.stream()
        .map(extension -> stem + extension)
        .filter(files::contains)
        .findFirst()
        .orElse(null);
  }

  private CompilationUnit unit(String origin) {
    SourceFile file = folder.read(origin);
    FileKind kind = FileKind.of(file.path(), conventions);
    boolean ownsStem = kind == FileKind.CODE && origin.equals(named(FileKind.stem(origin)));
    return new CompilationUnit(
        ownsStem ? FileKind.stem(file.path()) : file.path(),
        file,
        kind,
        Fingerprint.of(file.bytes(), file.path()),
        null);
  }
}
