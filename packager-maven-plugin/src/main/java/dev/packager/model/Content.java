package dev.packager.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * The bytes of an output file, produced when asked for, so that large ones are never held whole.
 */
@FunctionalInterface
public interface Content {
  /** Writes the bytes, and leaves the stream open. */
  void writeTo(OutputStream out) throws IOException;

  static Content of(byte[] bytes) {
    return out -> out.write(bytes);
  }

  static Content of(String text) {
    return of(text.getBytes(UTF_8));
  }

  static Content of(Path file) {
    return out -> Files.copy(file, out);
  }

  default byte[] bytes() {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try {
      writeTo(out);
    } catch (IOException e) {
      throw PackagerException.cannot("read a file of the site", e);
    }
    return out.toByteArray();
  }
}
