package dev.packager.model;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The {@code mappings} of a source map. Those that we write have one source. */
public record SourceMap(List<Segment> segments) {
  private static final String DIGITS =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

  /** A place in the generated code and its origin. Segments are in the generated code's order. */
  public record Segment(Position generated, Position original, int source) {
    public Segment(Position generated, Position original) {
      this(generated, original, 0);
    }
  }

  public static SourceMap parse(String mappings) {
    List<Segment> segments = new ArrayList<>();
    int[] fields = new int[5];
    int line = 0;
    int field = 0;
    int value = 0;
    int shift = 0;
    for (int i = 0; i <= mappings.length(); i++) {
      char c = i < mappings.length() ? mappings.charAt(i) : ';';
      if (c == ',' || c == ';') {
        if (field >= 4) {
          segments.add(
              new Segment(
                  new Position(line, fields[0]), new Position(fields[2], fields[3]), fields[1]));
        }
        field = 0;
        if (c == ';') {
          line++;
          fields[0] = 0;
        }
        continue;
      }
      int digit = DIGITS.indexOf(c);
      value |= (digit & 31) << shift;
      shift += 5;
      if ((digit & 32) == 0) {
        fields[Math.min(field++, 4)] += (value & 1) == 0 ? value >>> 1 : -(value >>> 1);
        value = 0;
        shift = 0;
      }
    }
    return new SourceMap(segments);
  }

  /** The mappings in a map that esbuild wrote, less the references to names, which we drop. */
  public static String mappingsIn(String json) {
    String key = "\"mappings\": \"";
    int start = json.indexOf(key) + key.length();
    if (start < key.length()) {
      return "";
    }
    byte[] mappings = json.substring(start, json.indexOf('"', start)).getBytes(ISO_8859_1);
    int kept = 0;
    int field = 0;
    for (byte c : mappings) {
      boolean separator = c == ',' || c == ';';
      if (separator || field < 4) {
        mappings[kept++] = c;
      }
      // The digits A to f end a number; the others say that it goes on.
      field = separator ? 0 : c >= 'A' && c <= 'f' ? field + 1 : field;
    }
    return new String(mappings, 0, kept, ISO_8859_1);
  }

  /**
   * The mappings after the start of one generated line, before its first segment, has grown by some
   * columns.
   */
  public static String shifted(String mappings, int line, int columns) {
    int start = 0;
    for (int i = 0; i < line; i++) {
      start = mappings.indexOf(';', start) + 1;
      if (start == 0) {
        return mappings;
      }
    }
    int end = start;
    while (end < mappings.length() && DIGITS.indexOf(mappings.charAt(end)) >= 32) {
      end++;
    }
    if (end == mappings.length() || DIGITS.indexOf(mappings.charAt(end)) < 0) {
      return mappings;
    }
    Writer column = new Writer();
    column.number(
        parse(mappings.substring(start, end + 1) + "AAA").segments.get(0).generated().column()
            + columns);
    return mappings.substring(0, start) + column + mappings.substring(end + 1);
  }

  public String mappings() {
    Writer out = new Writer();
    for (Segment segment : segments) {
      Position generated = segment.generated();
      Position original = segment.original();
      out.add(generated.line(), generated.column(), original.line(), original.column());
    }
    return out.toString();
  }

  /** Encodes segments as they come, in the generated code's order. */
  public static final class Writer {
    private static final byte[] CODES = DIGITS.getBytes(ISO_8859_1);

    /** A comma, and four numbers of up to seven digits. */
    private static final int LONGEST_SEGMENT = 29;

    private byte[] out = new byte[2048];
    private int size;
    private int lastLine;
    private int lastColumn;
    private int lastSourceLine;
    private int lastSourceColumn;

    public void add(int line, int column, int sourceLine, int sourceColumn) {
      int needed = size + line - lastLine + LONGEST_SEGMENT;
      if (needed > out.length) {
        out = Arrays.copyOf(out, needed * 2);
      }
      if (line == lastLine && size > 0) {
        out[size++] = ',';
      }
      for (; lastLine < line; lastLine++) {
        out[size++] = ';';
        lastColumn = 0;
      }
      number(column - lastColumn);
      out[size++] = 'A';
      number(sourceLine - lastSourceLine);
      number(sourceColumn - lastSourceColumn);
      lastColumn = column;
      lastSourceLine = sourceLine;
      lastSourceColumn = sourceColumn;
    }

    private void number(int number) {
      int rest = number < 0 ? (-number << 1) | 1 : number << 1;
      for (; rest > 31; rest >>>= 5) {
        out[size++] = CODES[(rest & 31) | 32];
      }
      out[size++] = CODES[rest];
    }

    @Override
    public String toString() {
      return new String(out, 0, size, ISO_8859_1);
    }
  }

  /** The origin of the nearest segment on the same generated line, or null if the line has none. */
  public @Nullable Position original(Position generated) {
    Segment segment = near(generated);
    return segment == null ? null : segment.original();
  }

  /** That segment itself. */
  public @Nullable Segment near(Position generated) {
    int low = 0;
    int high = segments.size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      Position at = segments.get(middle).generated();
      if (at.line() < generated.line()
          || (at.line() == generated.line() && at.column() <= generated.column())) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    for (int i = Math.max(0, low - 1); i <= low && i < segments.size(); i++) {
      if (segments.get(i).generated().line() == generated.line()) {
        return segments.get(i);
      }
    }
    return null;
  }

  /** This map followed on through the map of an earlier compiler. */
  public SourceMap through(SourceMap earlier) {
    List<Segment> composed = new ArrayList<>();
    for (Segment segment : segments) {
      Position original = earlier.original(segment.original());
      if (original != null) {
        composed.add(new Segment(segment.generated(), original));
      }
    }
    return new SourceMap(composed);
  }
}
