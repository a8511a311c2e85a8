package dev.packager.language.literate;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.model.Diagnostic;
import dev.packager.model.Position;
import dev.packager.model.SourceFile;
import dev.packager.model.SourceMap;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The code of a literate file. Prose becomes empty lines, so only columns need mapping back. */
public final class LiterateCode {
  private final SourceFile original;
  private final String[] lines;
  private final int[] margins;

  private LiterateCode(SourceFile original, String[] lines, int[] margins) {
    this.original = original;
    this.lines = lines;
    this.margins = margins;
  }

  /**
   * Takes the fenced blocks from a file that has no indented block. Otherwise takes every line that
   * starts with four spaces or a tab, which is how the published packages were built.
   */
  public static LiterateCode of(SourceFile file, String extension) {
    String text = file.text();
    String[] written = text.split("\n", -1);
    Map<Integer, String> fenced =
        text.contains("```") || text.contains("~~~") ? Fences.code(text, extension) : null;
    String[] lines = new String[written.length];
    int[] margins = new int[written.length];
    for (int i = 0; i < written.length; i++) {
      String line = written[i];
      if (fenced != null) {
        lines[i] = fenced.getOrDefault(i, "");
      } else {
        lines[i] =
            line.startsWith("    ")
                ? line.substring(4)
                : line.startsWith("\t") ? line.substring(1) : "";
      }
      margins[i] = lines[i].isEmpty() ? 0 : Math.max(0, line.length() - lines[i].length());
    }
    return new LiterateCode(file, lines, margins);
  }

  public SourceFile file() {
    return new SourceFile(
        original.path(),
        original.origin(),
        String.join("\n", lines).getBytes(UTF_8),
        original.binary());
  }

  /** From the code itself to the file, at each word and sign. */
  String mappings() {
    List<SourceMap.Segment> segments = new ArrayList<>();
    for (int line = 0; line < lines.length; line++) {
      boolean inWord = false;
      for (int column = 0; column < lines[line].length(); column++) {
        char c = lines[line].charAt(column);
        boolean letter = Character.isJavaIdentifierPart(c);
        if (c > ' ' && !(letter && inWord)) {
          Position at = new Position(line, column);
          segments.add(new SourceMap.Segment(at, restore(at)));
        }
        inWord = letter;
      }
    }
    return new SourceMap(segments).mappings();
  }

  /** Mappings that lead to the code, led on to the file. */
  String restore(String mappings) {
    List<SourceMap.Segment> segments = new ArrayList<>();
    for (SourceMap.Segment segment : SourceMap.parse(mappings).segments()) {
      segments.add(new SourceMap.Segment(segment.generated(), restore(segment.original())));
    }
    return new SourceMap(segments).mappings();
  }

  Diagnostic restore(Diagnostic problem) {
    if (!problem.file().equals(original.origin()) || problem.line() == 0) {
      return problem;
    }
    int column = problem.column() == 0 ? 0 : problem.column() + margin(problem.line() - 1);
    return problem.at(original.origin(), original.text(), problem.line(), column);
  }

  private Position restore(Position at) {
    return new Position(at.line(), at.column() + margin(at.line()));
  }

  private int margin(int line) {
    return line >= 0 && line < margins.length ? margins[line] : 0;
  }
}
