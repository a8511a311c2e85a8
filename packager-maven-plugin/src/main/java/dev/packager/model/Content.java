package dev.packager.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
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
    return out -> {
      // Larger blocks than Files.copy takes: until the JIT has seen it, each call costs much.
      try (InputStream in = Files.newInputStream(file)) {
        byte[] block = new byte[(int) Math.min(1 << 18, Files.size(file) + 1)];
        for (int count = in.read(block); count >= 0; count = in.read(block)) {
          out.write(block, 0, count);
        }
      }
    };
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
