package dev.packager.model;

import java.util.Comparator;

/**
 * One problem for the user to read: where it is, what is wrong, and what to do.
 *
 * @param file relative to the project, or empty when the problem has no file
 * @param line counted from 1, or 0 when unknown
 * @param column counted from 1, or 0 when unknown
 * @param lineText the source line, or empty
 * @param remedy what to do about it, or empty
 * @param isUnsupported whether the project asks for something that only its own tools can do
 */
public record Diagnostic(
    boolean isError,
    String file,
    int line,
    int column,
    String lineText,
    String message,
    String remedy,
    boolean isUnsupported)
    implements Comparable<Diagnostic> {
  /** The remedy for what is unsupported and has no other way out. */
  public static final String USE_NODE =
      "Let the project's own tools do this: add a script for it to package.json, and leave <builder> on auto.";

  private static final int LONGEST_LINE = 160;

  public static Diagnostic error(String message, String remedy) {
    return new Diagnostic(true, "", 0, 0, "", message, remedy, false);
  }

  public static Diagnostic warning(String message, String remedy) {
    return new Diagnostic(false, "", 0, 0, "", message, remedy, false);
  }

  public Diagnostic asWarning() {
    return new Diagnostic(false, file, line, column, lineText, message, remedy, isUnsupported);
  }

  public Diagnostic unsupported() {
    return unsupportedIf(true);
  }

  public Diagnostic unsupportedIf(boolean condition) {
    return new Diagnostic(isError, file, line, column, lineText, message, remedy, condition);
  }

  public Diagnostic withRemedy(String other) {
    return new Diagnostic(isError, file, line, column, lineText, message, other, isUnsupported);
  }

  /** The same problem, in a file as a whole. */
  public Diagnostic in(String path) {
    return new Diagnostic(isError, path, 0, 0, "", message, remedy, isUnsupported);
  }

  /** The same problem, at a line and column (both from 1) of a file with the given text. */
  public Diagnostic at(String path, String text, int atLine, int atColumn) {
    String shown = atLine < 1 ? "" : text.lines().skip(atLine - 1L).findFirst().orElse("");
    return new Diagnostic(isError, path, atLine, atColumn, shown, message, remedy, isUnsupported);
  }

  /** The same problem, at an offset into the file's text. */
  public Diagnostic at(String path, String text, int offset) {
    Position position = Position.of(text, offset);
    return at(path, text, position.line() + 1, position.column() + 1);
  }

  @Override
  public int compareTo(Diagnostic other) {
    return Comparator.comparing(Diagnostic::file)
        .thenComparingInt(Diagnostic::line)
        .thenComparingInt(Diagnostic::column)
        .thenComparing(Diagnostic::message)
        .compare(this, other);
  }

  /** The problem as the log shows it. */
  @Override
  public String toString() {
    StringBuilder text = new StringBuilder(file);
    if (line > 0) {
      text.append(':').append(line).append(column > 0 ? ":" + column : "");
    }
    text.append(file.isEmpty() ? "" : ": ").append(message);
    if (!lineText.isBlank()) {
      text.append("\n    ").append(line).append(" | ").append(excerpt());
    }
    if (!remedy.isEmpty()) {
      text.append("\n  ").append(remedy.replace("\n", "\n  "));
    }
    return text.toString();
  }

  private String excerpt() {
    if (lineText.length() <= LONGEST_LINE) {
      return lineText;
    }
    int start = Math.max(0, Math.min(column - LONGEST_LINE / 2, lineText.length() - LONGEST_LINE));
    return "..." + lineText.substring(start, start + LONGEST_LINE) + "...";
  }
}
