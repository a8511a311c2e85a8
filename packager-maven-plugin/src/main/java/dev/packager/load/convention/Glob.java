package dev.packager.load.convention;

import dev.packager.model.PackagePaths;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** A pattern of paths, with {@code *}, {@code **}, {@code ?}, classes and braces. */
final class Glob {
  private final String pattern;
  private final List<PathMatcher> matchers = new ArrayList<>();

  /**
   * @throws IllegalArgumentException if it is no such pattern
   */
  Glob(String pattern) {
    if (Pattern.compile("[!+*@?]\\(").matcher(pattern).find()) {
      throw new IllegalArgumentException("groups such as @(a|b) and !(a) are not supported");
    }
    this.pattern = pattern;
    add("", ascii(pattern));
  }

  /** For the JDK two stars and a slash are at least one folder, and for apps they may be none. */
  private void add(String done, String rest) {
    int at = rest.indexOf("**/");
    if (at < 0) {
      matchers.add(FileSystems.getDefault().getPathMatcher("glob:" + done + rest));
    } else {
      add(done + rest.substring(0, at), rest.substring(at + 3));
      add(done + rest.substring(0, at + 3), rest.substring(at + 3));
    }
  }

  /** Under an ASCII locale, Java cannot make a Path of any other name. */
  private static String ascii(String text) {
    return Pattern.compile("[^ -~]")
        .matcher(text)
        .replaceAll(other -> PackagePaths.toUrl(other.group()));
  }

  /** The deepest folder that holds all that can fit. */
  String folder() {
    return PackagePaths.folder(pattern.replaceFirst("(?s)(?<!\\\\)[*?\\[{].*", ""))
        .replace("\\", "");
  }

  boolean fits(String path) {
    Path file = Path.of(ascii(path));
    return matchers.stream().anyMatch(matcher -> matcher.matches(file));
  }
}
