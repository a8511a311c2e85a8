package dev.packager.model;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Collection;
import java.util.HexFormat;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Writes JSON, the same bytes as Jackson's. Every build writes a package, and loading and warming
 * up Jackson for that alone would be a noticeable part of it.
 */
final class JsonWriter {
  /** The bytes that need an escape. */
  private static final boolean[] SPECIAL = new boolean[256];

  static {
    for (int b = 0; b < SPECIAL.length; b++) {
      SPECIAL[b] = b < ' ' || b == '"' || b == '\\';
    }
  }

  private final OutputStream out;
  private final byte[] buffer = new byte[1 << 13];
  private final boolean pretty;
  private int size;

  private JsonWriter(boolean pretty, OutputStream out) {
    this.pretty = pretty;
    this.out = out;
  }

  /** Pretty JSON has one value a line, and its emoji as they are. */
  static void write(@Nullable Object value, boolean pretty, OutputStream out) throws IOException {
    JsonWriter writer = new JsonWriter(pretty, out);
    writer.value(value, 0);
    writer.drain();
    out.flush();
  }

  private void value(@Nullable Object value, int depth) throws IOException {
    if (value instanceof String text) {
      string(text);
    } else if (value instanceof Map<?, ?> map) {
      char before = '{';
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        put(before);
        lineBreak(depth + 1);
        string((String) entry.getKey());
        put(pretty ? ": " : ":");
        value(entry.getValue(), depth + 1);
        before = ',';
      }
      close(before, '}', depth);
    } else if (value instanceof Collection<?> list) {
      char before = '[';
      for (Object item : list) {
        put(before);
        lineBreak(depth + 1);
        value(item, depth + 1);
        before = ',';
      }
      close(before, ']', depth);
    } else if (value == null || value instanceof Number || value instanceof Boolean) {
      put(String.valueOf(value));
    } else {
      throw new IllegalArgumentException("not a JSON value: " + value.getClass());
    }
  }

  /** Takes what a further item would have followed: a comma, or the bracket if there was none. */
  private void close(char before, char bracket, int depth) throws IOException {
    if (before == ',') {
      lineBreak(depth);
    } else {
      put(before);
    }
    put(bracket);
  }

  private void lineBreak(int depth) throws IOException {
    if (pretty) {
      put("\n" + "  ".repeat(depth));
    }
  }

  private void string(String text) throws IOException {
    put('"');
    byte[] bytes = text.getBytes(UTF_8);
    if (!pretty && !isAscii(text, bytes)) {
      // UTF-8 has no way to hold half of a surrogate pair.
      int start = 0;
      for (int at = 0; at < text.length(); at++) {
        if (Character.isSurrogate(text.charAt(at))) {
          escaped(text.substring(start, at).getBytes(UTF_8));
          escape(text.charAt(at));
          start = at + 1;
        }
      }
      bytes = text.substring(start).getBytes(UTF_8);
    }
    escaped(bytes);
    put('"');
  }

  private static boolean isAscii(String text, byte[] utf8) {
    return text.equals(new String(utf8, ISO_8859_1));
  }

  private void escaped(byte[] bytes) throws IOException {
    int start = 0;
    for (int end = plainEnd(bytes, 0); end < bytes.length; end = plainEnd(bytes, start)) {
      put(bytes, start, end);
      escape((char) bytes[end]);
      start = end + 1;
    }
    put(bytes, start, bytes.length);
  }

  private static int plainEnd(byte[] bytes, int start) {
    int end = start;
    while (end < bytes.length && !SPECIAL[bytes[end] & 255]) {
      end++;
    }
    return end;
  }

  private void escape(char c) throws IOException {
    put('\\');
    int known = "\n\"\\\t\r\b\f".indexOf(c);
    if (known >= 0) {
      put("n\"\\trbf".charAt(known));
    } else {
      put("u" + HexFormat.of().withUpperCase().toHexDigits(c));
    }
  }

  private void put(String ascii) throws IOException {
    for (int at = 0; at < ascii.length(); at++) {
      put(ascii.charAt(at));
    }
  }

  private void put(char ascii) throws IOException {
    if (size == buffer.length) {
      drain();
    }
    buffer[size++] = (byte) ascii;
  }

  private void put(byte[] bytes, int start, int end) throws IOException {
    if (end - start > buffer.length - size) {
      drain();
      out.write(bytes, start, end - start);
    } else {
      System.arraycopy(bytes, start, buffer, size, end - start);
      size += end - start;
    }
  }

  private void drain() throws IOException {
    out.write(buffer, 0, size);
    size = 0;
  }
}
