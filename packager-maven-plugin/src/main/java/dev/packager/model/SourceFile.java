package dev.packager.model;

import static java.nio.charset.StandardCharsets.UTF_8;

/**
 * A file of the project. Text is held as UTF-8 with LF line ends and no byte-order mark, however it
 * was saved.
 *
 * @param path its path in the package, such as {@code lib/a.ts} or {@code test/a.ts}
 * @param origin its path in messages, such as {@code src/main/web/lib/a.ts}
 */
public record SourceFile(String path, String origin, byte[] bytes, boolean binary) {
  public static SourceFile ofText(String path, String origin, String text) {
    return new SourceFile(path, origin, text.getBytes(UTF_8), false);
  }

  public String text() {
    return new String(bytes, UTF_8);
  }

  public boolean isTest() {
    return path.startsWith("test/");
  }
}
