package dev.packager.npm;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.semver4j.Semver;

/**
 * What a spec in a {@code package.json} asks for.
 *
 * @param name the library's own name, which an alias such as {@code npm:react@17} gives
 * @param range a range of versions, a tag, or whatever else the spec says
 */
public record VersionSpec(String name, String range) {
  private static final Pattern NAME = Pattern.compile("(@[\\w~-][\\w.~-]*/)?[\\w~-][\\w.~-]*");

  public static VersionSpec of(String name, String spec) {
    return spec.startsWith("npm:")
        ? parse(spec.substring("npm:".length()))
        : new VersionSpec(name, spec.strip());
  }

  /** Reads {@code name} or {@code name@range}. */
  public static VersionSpec parse(String text) {
    int at = text.indexOf('@', 1);
    return at < 0
        ? new VersionSpec(text, "")
        : new VersionSpec(text.substring(0, at), text.substring(at + 1).strip());
  }

  /** Whether npm would take the name. Such a name is also safe in a path and a URL. */
  public static boolean isName(String name) {
    return NAME.matcher(name).matches();
  }

  /** Whether it is a range or a tag, rather than a path, a URL or a repository. */
  public boolean isFromRegistry() {
    return !range.contains(":") && !range.contains("/") && !range.startsWith(".");
  }

  public boolean isTag() {
    return isFromRegistry() && range.matches("(?![xX](\\..*)?$|v\\d)[A-Za-z][\\w.-]*");
  }

  /** The path of a {@code file:} spec that names a folder, or null. */
  public @Nullable String folder() {
    return range.matches("(file:|\\.\\.?/).*") && !isTarball(range)
        ? range.replaceFirst("^file:", "")
        : null;
  }

  public static boolean isTarball(String path) {
    return path.matches(".*\\.(tgz|tar\\.gz|tar)");
  }

  /** Whether the version is in the range. As for npm, any version does for a tag or a star. */
  public boolean allows(String version) {
    return isTag() || range.isEmpty() || range.equals("*") || includes(version);
  }

  /** Whether the version is in the range, in which a prerelease must be asked for. */
  public boolean includes(String version) {
    // semver4j misreads ^0, ^0.0 and a lone x.
    String plain =
        range
            .replaceAll("\\^ *0\\.0(\\.[xX*])?(?![\\w.])", "0.0.x")
            .replaceAll("\\^ *0(\\.[xX*])*(?![\\w.])", "0.x")
            .replaceAll("^[xX]?$", "*");
    try {
      Semver parsed = Semver.parse(version);
      return version.equals(range) || (parsed != null && parsed.satisfies(plain));
    } catch (NumberFormatException tooLarge) {
      return version.equals(range);
    }
  }

  /** Orders versions from old to new; what is no version comes first. */
  public static int compare(String one, String other) {
    Semver first = Semver.parse(one);
    Semver second = Semver.parse(other);
    return first == null || second == null
        ? Boolean.compare(first != null, second != null)
        : first.compareTo(second);
  }
}
