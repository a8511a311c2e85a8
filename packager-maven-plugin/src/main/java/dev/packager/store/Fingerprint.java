package dev.packager.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.RecordComponent;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.zip.CRC32;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * Notices a change in a build's own inputs. It is two different CRCs and a length, which the JVM
 * computes in hardware from its first instruction; SHA-256 is for content that others control.
 */
public final class Fingerprint {
  private static final int BLOCK = 1 << 20;

  private final CRC32 first = new CRC32();
  private final CRC32C second = new CRC32C();
  private long length;

  private Fingerprint() {}

  /** The fingerprint of bytes, scalars, and records, lists and maps of them. */
  public static String of(@Nullable Object... values) {
    Fingerprint fingerprint = new Fingerprint();
    for (Object value : values) {
      fingerprint.add(value);
    }
    long sums = fingerprint.first.getValue() << 32 | fingerprint.second.getValue();
    return Long.toHexString(sums) + "-" + fingerprint.length;
  }

  /** Size and time of a file that is replaced rather than edited, such as a jar or an output. */
  public static String ofFile(Path file) {
    try {
      BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
      return attributes.size() + "@" + attributes.lastModifiedTime().to(TimeUnit.NANOSECONDS);
    } catch (IOException e) {
      return "missing";
    }
  }

  /** The fingerprint of a file's bytes, which may be too many to hold. */
  public static String ofContent(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return ofContent(in);
    }
  }

  static String ofContent(InputStream in) throws IOException {
    List<String> blocks = new ArrayList<>();
    byte[] block;
    do {
      block = in.readNBytes(BLOCK);
      if (block.length > 0) {
        blocks.add(of(block));
      }
    } while (block.length == BLOCK);
    return of(blocks);
  }

  private void add(@Nullable Object value) {
    if (value instanceof byte[] bytes) {
      addSize(bytes.length);
      update(bytes);
    } else if (value instanceof Collection<?> items) {
      addSize(~items.size());
      for (Object item : items) {
        add(item);
      }
    } else if (value instanceof Map<?, ?> map) {
      add(map.keySet());
      add(map.values());
    } else if (value instanceof Record record) {
      addComponents(record);
    } else if (value == null) {
      addSize(Integer.MIN_VALUE);
    } else {
      add(value.toString().getBytes(UTF_8));
    }
  }

  /** By reflection, so that a new setting cannot be forgotten. */
  private void addComponents(Record record) {
    for (RecordComponent component : record.getClass().getRecordComponents()) {
      try {
        add(component.getAccessor().invoke(record));
      } catch (ReflectiveOperationException e) {
        throw new LinkageError(component.toString(), e);
      }
    }
  }

  private void addSize(int size) {
    update(new byte[] {(byte) (size >> 24), (byte) (size >> 16), (byte) (size >> 8), (byte) size});
  }

  private void update(byte[] bytes) {
    first.update(bytes, 0, bytes.length);
    second.update(bytes, 0, bytes.length);
    length += bytes.length;
  }
}
