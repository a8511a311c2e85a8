package dev.packager.model;

/** A place in a text. Lines and columns count from 0, as in source maps. */
public record Position(int line, int column) {
  public static Position of(String text, int offset) {
    int line = 0;
    int start = 0;
    for (int at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', at + 1)) {
      line++;
      start = at + 1;
    }
    return new Position(line, offset - start);
  }
}
