package dev.packager.unpack;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** Decides which of a stranger's paths may become files in a project. */
final class UnpackPaths {
  private static final Pattern ESCAPES = Pattern.compile("^[a-z]:|\\\\|\\p{Cc}|(^|/)[. ]*(/|$)");

  /** Windows also knows .git and .mvn by short names, such as GIT~1. */
  private static final Pattern HIDDEN = Pattern.compile("(^|/)(\\.|[^./]{1,6}~\\d(/|$))");

  private static final Pattern NEVER_SOURCE =
      Pattern.compile("(^|/)(pom\\.xml[^/]*|packager\\.lock|node_modules)[. ]*([/:]|$)");
  private static final Pattern CONFIGURES_ROOT =
      Pattern.compile(
          "^(target|release\\.properties|(mvnw|gradlew)(\\.\\w+)?|[^/]*\\.gradle(\\.kts)?)[. ]*([/:]|$)");
  private static final Pattern NOT_ON_WINDOWS =
      Pattern.compile("[<>:\"|?*]|[. ](/|$)|(^|/)(con|prn|aux|nul|com\\d|lpt\\d)([./]|$)");

  private UnpackPaths() {}

  /**
   * Why the path must not be written, if it must not.
   *
   * @param atRoot whether it would start at the project's root, as in the flat layout
   */
  static Optional<String> objection(String path, boolean atRoot, boolean windows) {
    // As the most lenient file system sees it: macOS ignores case and zero-width characters.
    String folded =
        path.replaceAll("\\p{Cf}", "").toUpperCase(Locale.ROOT).toLowerCase(Locale.ROOT);
    if (ESCAPES.matcher(folded).find()) {
      return Optional.of("it is not a plain path inside the project");
    }
    if (HIDDEN.matcher(folded).find()) {
      return Optional.of("hidden files are never taken from a package");
    }
    if (NEVER_SOURCE.matcher(folded).find() || (atRoot && CONFIGURES_ROOT.matcher(folded).find())) {
      return Optional.of("build files are never taken from a package");
    }
    if (windows && NOT_ON_WINDOWS.matcher(folded).find()) {
      return Optional.of("Windows does not allow this name");
    }
    return Optional.empty();
  }
}
