package dev.packager.load.library;

import dev.packager.model.Diagnostic;
import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import dev.packager.store.FileNames;
import dev.packager.tool.esbuild.Esbuild;
import dev.packager.tool.esbuild.Metafile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The files behind the paths that esbuild reports, and their names with this machine left out. */
public final class BundlePaths {
  private static final String DISABLED = "(disabled):";

  private final LibraryMap map;
  private final Supplier<Path> work;
  private final Map<String, LibraryFile> folders = new HashMap<>();

  /** Takes the folder from which the paths start. */
  BundlePaths(LibraryMap map, Supplier<Path> work) {
    this.map = map;
    this.work = work;
  }

  static boolean isOnDisk(String path) {
    return !path.isEmpty()
        && !path.startsWith(Esbuild.VIRTUAL)
        && !path.startsWith(DISABLED)
        && !path.startsWith("<");
  }

  /** The library's file; null for a virtual one, or one outside. */
  public @Nullable LibraryFile locate(String path) {
    if (!isOnDisk(path)) {
      return null;
    }
    // By its folder, since thousands of files lie in a few of them.
    String folder = PackagePaths.folder(path);
    LibraryFile beside = folders.computeIfAbsent(folder, this::fileIn);
    return beside == null
        ? null
        : new LibraryFile(
            beside.library(),
            beside.path().substring(0, beside.path().length() - 1) + PackagePaths.name(path));
  }

  private @Nullable LibraryFile fileIn(String folder) {
    try {
      return map.locate(FileNames.resolve(work.get(), folder).normalize().resolve("_"));
    } catch (IllegalArgumentException notAPath) {
      return null;
    }
  }

  /** The path as the package names it; null for a file outside the libraries. */
  public @Nullable String shown(String path) {
    if (path.startsWith(DISABLED)) {
      return DISABLED
          + Objects.toString(shown(path.substring(DISABLED.length())), PackagePaths.name(path));
    }
    LibraryFile file = locate(path);
    return file != null
        ? file.shown()
        : isOnDisk(path)
            ? null
            : path.substring(path.startsWith(Esbuild.VIRTUAL) ? Esbuild.VIRTUAL.length() : 0);
  }

  /**
   * The same for a source in a map, whose text esbuild reads from wherever a library's own map
   * says.
   */
  private @Nullable String source(String path) {
    LibraryFile file = locate(path);
    boolean leadsOut =
        file != null
            && Files.exists(FileNames.resolve(file.library().folder(), file.path()))
            && !file.library().isFile(file.path());
    return leadsOut ? null : shown(path);
  }

  /** A source map in a folder of the output, with each source under its shown name. */
  public byte[] inMap(
      byte[] sourceMap, String folder, boolean hasText, UnaryOperator<String> virtual) {
    return SourceNames.rename(
        sourceMap,
        folder,
        path -> {
          String name = hasText ? source(path) : shown(path);
          return name != null && path.startsWith(Esbuild.VIRTUAL) ? virtual.apply(name) : name;
        },
        hasText);
  }

  /** Fails if esbuild read a file outside the libraries, and notes those that it read inside. */
  void confine(Metafile metafile, LibraryErrors errors) {
    List<Diagnostic> problems = new ArrayList<>();
    Set<String> outside = new HashSet<>(metafile.inputs().keySet());
    outside.removeIf(path -> !isOnDisk(path) || locate(path) != null);
    metafile
        .inputs()
        .forEach(
            (path, input) -> {
              LibraryFile file = locate(path);
              if (file != null && (file.library().mayChange() || !outside.isEmpty())) {
                file.library().rely(file.path());
                input.imports().forEach(each -> confine(file, each, errors, problems));
              }
            });
    if (!outside.isEmpty() && problems.isEmpty()) {
      problems.add(errors.outsideFile());
    }
    PackagerException.throwIfErrors(problems);
  }

  private void confine(
      LibraryFile from, Metafile.Import each, LibraryErrors errors, List<Diagnostic> problems) {
    String target = each.target();
    String sought =
        target == null && each.specifier().startsWith(".")
            ? PackagePaths.resolve(PackagePaths.folder(from.path()), each.specifier())
            : null;
    if (sought != null) {
      from.library().relyOnSearch(sought);
    } else if (target != null && locate(target) == null && isOnDisk(target)) {
      problems.add(errors.leadsOut(from, each.specifier()));
    }
  }
}
