package dev.packager.check;

import dev.packager.store.FileNames;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What one run of the checker has printed.
 *
 * @param files all that it read
 */
record Report(List<Problem> problems, Set<Path> files) {
  private static final Pattern PROBLEM =
      Pattern.compile("(?:(\\S.*?)\\((\\d+),(\\d+)\\): )?error TS(\\d+): (.*)", Pattern.DOTALL);

  /**
   * One error.
   *
   * @param file null if it has none
   * @param details the indented lines below it
   */
  record Problem(
      @Nullable Path file, int line, int column, int code, String message, String details) {}

  /** Takes the folder that the checker ran in. */
  static Report parse(String output, Path folder) {
    List<Problem> problems = new ArrayList<>();
    Set<Path> files = new LinkedHashSet<>();
    for (String entry : output.replace("\r\n", "\n").split("\n(?! )")) {
      Matcher problem = PROBLEM.matcher(entry);
      if (problem.matches()) {
        String[] text = problem.group(5).split("\n", 2);
        boolean isPlaced = problem.group(1) != null;
        problems.add(
            new Problem(
                isPlaced ? file(folder, problem.group(1)) : null,
                isPlaced ? Integer.parseInt(problem.group(2)) : 0,
                isPlaced ? Integer.parseInt(problem.group(3)) : 0,
                Integer.parseInt(problem.group(4)),
                text[0],
                text.length > 1 ? text[1].stripIndent() : ""));
      } else if (entry.matches("(/|[A-Za-z]:).*")) {
        files.add(file(folder, entry));
      }
    }
    return new Report(problems, files);
  }

  private static Path file(Path folder, String path) {
    return FileNames.resolve(folder, path).normalize();
  }
}
