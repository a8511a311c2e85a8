package dev.packager.resolve;

import dev.packager.model.PackagerException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The dependencies that are files on this machine, and so can change without the lock file. */
public final class LocalPackages {
  private LocalPackages() {}

  /** Their files, whether or not they exist. */
  public static List<Path> files(Declarations declared, String pagesUrl, Path base) {
    List<Path> files = new ArrayList<>();
    declared.artifacts().forEach(artifact -> files.add(artifact.file()));
    declared.specs().values().forEach(spec -> file(spec, pagesUrl, base).ifPresent(files::add));
    return files;
  }

  private static Optional<Path> file(String spec, String pagesUrl, Path base) {
    try {
      return Spec.parse(spec, pagesUrl, base) instanceof Spec.Local local
          ? Optional.of(local.file())
          : Optional.empty();
    } catch (PackagerException e) {
      // Resolving reports a bad spec, with its name.
      return Optional.empty();
    }
  }
}
