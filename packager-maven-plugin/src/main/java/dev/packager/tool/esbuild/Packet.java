package dev.packager.tool.esbuild;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.model.Json;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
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

  /** The packet with its length in front. */
  byte[] encode() {
    Encoder out = new Encoder();
    out.number(0);
    out.number(id << 1 | (isRequest ? 0 : 1));
    out.value(value);
    byte[] bytes = Arrays.copyOf(out.bytes, out.size);
    ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).putInt(bytes.length - Integer.BYTES);
    return bytes;
  }

  /** The next length and that many bytes. */
  static byte[] readFrame(InputStream in) throws IOException {
    int length = 0;
    for (int shift = 0; shift < Integer.SIZE; shift += 8) {
      int next = in.read();
      if (next < 0) {
        throw new EOFException();
      }
      length |= next << shift;
    }
    byte[] frame = in.readNBytes(Math.max(0, length));
    if (frame.length != length) {
      throw new EOFException();
    }
    return frame;
  }

  static Packet decode(byte[] frame) {
    Decoder in = new Decoder(frame);
    int header = in.number();
    return new Packet(header >>> 1, (header & 1) == 0, Json.asMap(in.value()));
  }

  private static final class Encoder {
    private byte[] bytes = new byte[4096];
    private int size;

    void value(@Nullable Object value) {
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

    void tag(int tag) {
      reserve(1);
      bytes[size++] = (byte) tag;
    }

    void number(int number) {
      for (int shift = 0; shift < Integer.SIZE; shift += 8) {
        tag(number >> shift);
      }
    }

    void block(byte[] block) {
      number(block.length);
      reserve(block.length);
      System.arraycopy(block, 0, bytes, size, block.length);
      size += block.length;
    }

    void reserve(int more) {
      if (size + more > bytes.length) {
        bytes = Arrays.copyOf(bytes, size + more + 1024);
      }
    }
  }

  private static final class Decoder {
    private final byte[] bytes;
    private int at;

    Decoder(byte[] bytes) {
      this.bytes = bytes;
    }

    @Nullable Object value() {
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

    int number() {
      at += 4;
      return (bytes[at - 4] & 255)
          | (bytes[at - 3] & 255) << 8
          | (bytes[at - 2] & 255) << 16
          | bytes[at - 1] << 24;
    }

    String text() {
      int length = number();
      at += length;
      return new String(bytes, at - length, length, UTF_8);
    }
  }
}
