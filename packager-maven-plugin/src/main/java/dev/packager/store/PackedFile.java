package dev.packager.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.model.PackagerException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * Many small values in one file, with a checksum. Whatever is missing, damaged or from another
 * version reads as absent, so a cache kept in one resets itself.
 */
public final class PackedFile {
  private PackedFile() {}

  /** Writes values. */
  public static final class Writer {
    private final OutputStream out;
    private final CRC32C checksum = new CRC32C();
    private final ByteBuffer buffer = ByteBuffer.allocate(1 << 16);

    private Writer(OutputStream out) {
      this.out = out;
    }

    public void number(int value) throws IOException {
      if (buffer.remaining() < Integer.BYTES) {
        drain();
      }
      buffer.putInt(value);
    }

    public void text(String value) throws IOException {
      byte[] bytes = value.getBytes(UTF_8);
      number(bytes.length);
      for (int done = 0; done < bytes.length; ) {
        if (!buffer.hasRemaining()) {
          drain();
        }
        int part = Math.min(buffer.remaining(), bytes.length - done);
        buffer.put(bytes, done, part);
        done += part;
      }
    }

    public void list(Collection<String> items) throws IOException {
      number(items.size());
      for (String item : items) {
        text(item);
      }
    }

    public void map(Map<String, String> values) throws IOException {
      number(values.size());
      for (Map.Entry<String, String> entry : values.entrySet()) {
        text(entry.getKey());
        text(entry.getValue());
      }
    }

    private void drain() throws IOException {
      checksum.update(buffer.array(), 0, buffer.position());
      out.write(buffer.array(), 0, buffer.position());
      buffer.clear();
    }
  }

  /** Reads values in the order in which they were written. */
  public static final class Reader {
    private final ByteBuffer in;

    private Reader(byte[] bytes) {
      in = ByteBuffer.wrap(bytes);
    }

    public int number() {
      return in.getInt();
    }

    public String text() {
      int length = number();
      in.position(in.position() + length);
      return new String(in.array(), in.position() - length, length, UTF_8);
    }

    /** Whether only the checksum is left. */
    public boolean isAtEnd() {
      return in.remaining() == Integer.BYTES;
    }

    public List<String> list() {
      List<String> items = new ArrayList<>();
      for (int left = number(); left > 0; left--) {
        items.add(text());
      }
      return items;
    }

    public Map<String, String> map() {
      Map<String, String> values = new LinkedHashMap<>();
      for (int left = number(); left > 0; left--) {
        values.put(text(), text());
      }
      return values;
    }
  }

  /** What goes into a file. */
  public interface Body {
    void writeTo(Writer out) throws IOException;
  }

  public static void write(Path file, String version, Body body) {
    try {
      AtomicFiles.write(
          file,
          out -> {
            Writer writer = new Writer(out);
            writer.text(version);
            body.writeTo(writer);
            writer.drain();
            writer.number((int) writer.checksum.getValue());
            writer.drain();
          });
    } catch (IOException e) {
      throw PackagerException.cannot("write " + file, e);
    }
  }

  /** The file's values, or null unless it is whole and of this version. */
  public static @Nullable Reader read(Path file, String version) {
    byte[] bytes;
    try {
      bytes = Files.readAllBytes(file);
    } catch (IOException e) {
      return null;
    }
    int end = bytes.length - Integer.BYTES;
    if (end < Integer.BYTES) {
      return null;
    }
    CRC32C checksum = new CRC32C();
    checksum.update(bytes, 0, end);
    Reader reader = new Reader(bytes);
    return reader.in.getInt(end) == (int) checksum.getValue() && reader.text().equals(version)
        ? reader
        : null;
  }
}
