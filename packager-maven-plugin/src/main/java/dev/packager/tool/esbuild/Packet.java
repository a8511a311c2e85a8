package dev.packager.tool.esbuild;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.model.Json;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A message of esbuild's service protocol, as its own JavaScript API speaks it: see {@code
 * lib/shared/stdio_protocol.ts} in esbuild.
 */
record Packet(int id, boolean isRequest, Map<String, Object> value) {
  private static final int NULL = 0;
  private static final int BOOLEAN = 1;
  private static final int NUMBER = 2;
  private static final int STRING = 3;
  private static final int BYTES = 4;
  private static final int LIST = 5;
  private static final int MAP = 6;

  /** Writes packets through one buffer, since fresh memory costs more than filling it. */
  static final class Encoder {
    private byte[] bytes = new byte[1 << 16];
    private int size;

    void write(Packet packet, OutputStream out) throws IOException {
      size = Integer.BYTES;
      number(packet.id() << 1 | (packet.isRequest() ? 0 : 1));
      value(packet.value());
      int end = size;
      size = 0;
      number(end - Integer.BYTES);
      out.write(bytes, 0, end);
    }

    private void value(@Nullable Object value) {
      if (value instanceof String text) {
        tag(STRING);
        block(text.getBytes(UTF_8));
      } else if (value instanceof byte[] block) {
        tag(BYTES);
        block(block);
      } else if (value instanceof Boolean flag) {
        tag(BOOLEAN);
        tag(flag ? 1 : 0);
      } else if (value instanceof Integer number) {
        tag(NUMBER);
        number(number);
      } else if (value instanceof List<?> list) {
        tag(LIST);
        number(list.size());
        for (Object item : list) {
          value(item);
        }
      } else if (value instanceof Map<?, ?> map) {
        tag(MAP);
        number(map.size());
        for (Map.Entry<?, ?> entry : map.entrySet()) {
          block(((String) entry.getKey()).getBytes(UTF_8));
          value(entry.getValue());
        }
      } else {
        tag(NULL);
      }
    }

    private void tag(int tag) {
      reserve(1);
      bytes[size++] = (byte) tag;
    }

    private void number(int number) {
      for (int shift = 0; shift < Integer.SIZE; shift += 8) {
        tag(number >> shift);
      }
    }

    private void block(byte[] block) {
      number(block.length);
      reserve(block.length);
      System.arraycopy(block, 0, bytes, size, block.length);
      size += block.length;
    }

    private void reserve(int more) {
      if (size + more > bytes.length) {
        bytes = Arrays.copyOf(bytes, size + more + 1024);
      }
    }
  }

  /** Reads packets, likewise. */
  static final class Decoder {
    private final InputStream in;
    private byte[] bytes = new byte[1 << 16];
    private int at;

    Decoder(InputStream in) {
      this.in = in;
    }

    Packet next() throws IOException {
      readFrame();
      int header = number();
      return new Packet(header >>> 1, (header & 1) == 0, Json.asMap(value()));
    }

    /** Reads a length, and that many bytes. */
    void readFrame() throws IOException {
      fill(Integer.BYTES);
      fill(number());
    }

    private void fill(int length) throws IOException {
      bytes = length > bytes.length ? new byte[length] : bytes;
      at = 0;
      if (length < 0 || in.readNBytes(bytes, 0, length) != length) {
        throw new EOFException();
      }
    }

    private @Nullable Object value() {
      return switch (bytes[at++]) {
        case BOOLEAN -> bytes[at++] != 0;
        case NUMBER -> number();
        case STRING -> text();
        case BYTES -> {
          int length = number();
          at += length;
          yield Arrays.copyOfRange(bytes, at - length, at);
        }
        case LIST -> {
          List<Object> list = new ArrayList<>();
          for (int left = number(); left > 0; left--) {
            list.add(value());
          }
          yield list;
        }
        case MAP -> {
          Map<String, Object> map = new HashMap<>();
          for (int left = number(); left > 0; left--) {
            map.put(text(), value());
          }
          yield map;
        }
        default -> null;
      };
    }

    private int number() {
      at += 4;
      return (bytes[at - 4] & 255)
          | (bytes[at - 3] & 255) << 8
          | (bytes[at - 2] & 255) << 16
          | bytes[at - 1] << 24;
    }

    private String text() {
      int length = number();
      at += length;
      return new String(bytes, at - length, length, UTF_8);
    }
  }
}
