package dev.packager.load.convention;

import dev.packager.model.PackagePaths;
import dev.packager.model.Rule;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The files that a computed path can mean. */
final class ComputedPathMatches {
  private static final Pattern TEST =
      Pattern.compile("\\.(test|spec|stories|d)\\.\\w+$|/__(tests|mocks)__/");

  private ComputedPathMatches() {}

  /**
   * Each file by every spelling that fits the pattern; null if the pattern starts at no folder of
   * the project.
   *
   * @param asModule whether an extension or a folder's index may be left out
   */
  static @Nullable SortedMap<String, String> of(Script script, String pattern, boolean asModule) {
    String start = pattern.substring(0, pattern.lastIndexOf('/', pattern.indexOf(Script.ANY)) + 1);
    String folder = start.isEmpty() ? null : script.around.locate(script.folder(), start);
    if (folder == null) {
      return null;
    }
    // For Vite a variable is one name, for webpack a path. Vite also insists on an extension.
    boolean isOneName = script.has(Rule.NAME_VARIABLES) && pattern.matches("(?s).*\\.\\w+");
    Pattern fits =
        Pattern.compile(
            Stream.of(pattern.split(Script.ANY, -1))
                .map(Pattern::quote)
                .collect(Collectors.joining(isOneName ? "[^/]*" : ".*")));
    SortedMap<String, String> found = new TreeMap<>();
    for (String file : script.around.below(folder)) {
      String whole = start + PackagePaths.relative(folder, file);
      String stem = PackagePaths.withoutExtension(whole);
      boolean isModule = asModule && PackagePaths.extension(file).matches("[cm]?[jt]sx?|json");
      for (String spelling :
          isModule ? List.of(whole, stem, stem.replaceFirst("/index$", "")) : List.of(whole)) {
        if (fits.matcher(spelling).matches()
            && !file.equals(script.file.origin())
            && !TEST.matcher(file).find()) {
          found.putIfAbsent(spelling, file);
        }
      }
    }
    return found;
  }
}
