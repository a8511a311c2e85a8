package dev.packager.resolve;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * The dependencies that a project asks for.
 *
 * @param specs by name
 * @param artifacts the packages that Maven has resolved
 * @param declaredElsewhere whether another execution or a profile has a package of this name, whose
 *     lock entry must then stay
 */
public record Declarations(
    Map<String, String> specs, List<Artifact> artifacts, Predicate<String> declaredElsewhere) {
  /** A Maven dependency of type {@code browser-package}. */
  public record Artifact(String name, String coordinates, Path file, boolean testOnly) {}
}
