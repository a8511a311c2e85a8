package dev.packager.testrun;

import dev.packager.model.PackagerException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Stream;

/** Surefire's {@code -Dtest}, with a file in the place of a class and a title for a method. */
final class TestFilter {
  private static final String REGEX = "%regex[";

  private final List<Term> terms = new ArrayList<>();

  /** {@code titles} are regular expressions; {@code asTitle} is the file part read as a title. */
  private record Term(boolean excludes, Pattern file, List<String> titles, String asTitle) {}

  TestFilter(String patterns) {
    for (String text : patterns.split(",")) {
      String pattern = text.strip();
      boolean excludes = pattern.startsWith("!");
      if (!pattern.isEmpty()) {
        terms.add(term(excludes, excludes ? pattern.substring(1).strip() : pattern));
      }
    }
  }

  private static Term term(boolean excludes, String pattern) {
    boolean isRegex = pattern.startsWith(REGEX) && pattern.endsWith("]");
    String[] parts =
        (isRegex ? pattern.substring(REGEX.length(), pattern.length() - 1) : pattern).split("#", 2);
    List<String> titles = new ArrayList<>();
    try {
      if (parts.length > 1 && isRegex) {
        titles.add(whole(Pattern.compile(parts[1]).pattern()));
      } else if (parts.length > 1) {
        // A plus sign parts two titles, as in Surefire, but a title may also hold one.
        titles.add(whole(glob(parts[1], "[^]")));
        Stream.of(parts[1].split("\\+")).forEach(title -> titles.add(whole(glob(title, "[^]"))));
      }
      String file =
          parts[0].isEmpty()
              ? ".*"
              : isRegex
                  ? parts[0]
                  : glob(parts[0].replace('\\', '/').replaceFirst("^\\./", ""), "[^/]");
      return new Term(
          excludes,
          Pattern.compile("(?:.*/)?(?:" + file + ")"),
          titles,
          whole(isRegex ? parts[0] : glob(parts[0], "[^]")));
    } catch (PatternSyntaxException e) {
      throw new PackagerException(
          "-Dtest=" + pattern + " is not a regular expression: " + e.getDescription(),
          "Correct it, or use a plain pattern such as -Dtest=math*#adds*.");
    }
  }

  private static String whole(String regex) {
    return "^(?:" + regex + ")$";
  }

  /** The glob as a regular expression, in which a wildcard stands for {@code any}. */
  private static String glob(String glob, String any) {
    StringBuilder regex = new StringBuilder();
    int i = 0;
    while (i < glob.length()) {
      char c = glob.charAt(i);
      int length = glob.startsWith("**/", i) ? 3 : glob.startsWith("**", i) ? 2 : 1;
      if (length > 1) {
        regex.append(length == 3 ? "(?:.*/)?" : ".*");
      } else if (c == '*' || c == '?') {
        regex.append(any).append(c == '*' ? "*" : "");
      } else {
        regex.append("\\^$.|+()[]{}".indexOf(c) >= 0 ? "\\" : "").append(c);
      }
      i += length;
    }
    return regex.toString();
  }

  /**
   * The modules to load, each with the titles to run.
   *
   * @param fileOf the path of a module's source as the user knows it
   */
  List<TestModule> select(List<TestModule> modules, UnaryOperator<String> fileOf) {
    Map<String, List<String>> included = new HashMap<>();
    Map<String, List<String>> excluded = new HashMap<>();
    Set<String> whole = new HashSet<>();
    Set<String> dropped = new HashSet<>();
    List<String> keys = modules.stream().map(TestModule::key).toList();
    for (Term term : terms) {
      List<String> matched =
          keys.stream().filter(key -> matches(term.file(), key, fileOf.apply(key))).toList();
      List<String> titles = term.titles();
      if (matched.isEmpty() && titles.isEmpty()) {
        matched = keys;
        titles = List.of(term.asTitle());
      }
      for (String key : matched) {
        if (titles.isEmpty()) {
          (term.excludes() ? dropped : whole).add(key);
        } else {
          (term.excludes() ? excluded : included)
              .computeIfAbsent(key, k -> new ArrayList<>())
              .addAll(titles);
        }
      }
    }
    if (terms.stream().allMatch(Term::excludes)) {
      whole.addAll(keys);
    }
    return keys.stream()
        .filter(key -> !dropped.contains(key) && (whole.contains(key) || included.containsKey(key)))
        .map(
            key ->
                new TestModule(
                    key,
                    whole.contains(key) ? List.of() : included.getOrDefault(key, List.of()),
                    excluded.getOrDefault(key, List.of())))
        .toList();
  }

  private static boolean matches(Pattern pattern, String key, String file) {
    // "math" finds math.test.ts too, and "test.lib.math" is how the reports name test/lib/math.
    return Stream.of(key, key.replaceFirst("[._-](test|spec)$", ""), key.replace('/', '.'), file)
        .anyMatch(name -> pattern.matcher(name).matches());
  }
}
