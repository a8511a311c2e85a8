package dev.packager.model;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FilterOutputStream;
import java.io.IOException;

/** Keeps users' text as text inside a page. */
public final class Html {
  private Html() {}

  /** Escapes text for an element or a quoted attribute. */
  public static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replace("'", "&#39;");
  }

  /** Makes our own JavaScript safe inside a script element. For data, use {@link #json}. */
  public static String script(String code) {
    return code.replaceAll("(?i)<(/script)", "<\\\\$1").replace("<!--", "\\x3c!--");
  }

  /** Makes JSON safe inside a script element, whatever its strings hold. */
  public static Content json(Content json) {
    byte[] escaped = "\\u003c".getBytes(UTF_8);
    return page ->
        json.writeTo(
            new FilterOutputStream(page) {
              @Override
              public void write(int b) throws IOException {
                write(new byte[] {(byte) b}, 0, 1);
              }

              @Override
              public void write(byte[] bytes, int offset, int length) throws IOException {
                // String.indexOf is vectorised even before the JIT has warmed up.
                String text = new String(bytes, offset, length, ISO_8859_1);
                int start = 0;
                for (int at = text.indexOf('<'); at >= 0; at = text.indexOf('<', start)) {
                  out.write(bytes, offset + start, at - start);
                  out.write(escaped);
                  start = at + 1;
                }
                out.write(bytes, offset + start, length - start);
              }
            });
  }
}
