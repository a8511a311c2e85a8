package dev.packager.store;

import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Writes records, and the texts, numbers, enums and collections in them, to a {@link PackedFile}.
 */
final class RecordSerializer {
  private static final int NULL = 0;
  private static final int TEXT = 1;
  private static final int NUMBER = 2;
  private static final int TRUE = 3;
  private static final int FALSE = 4;
  private static final int LIST = 5;
  private static final int SET = 6;
  private static final int MAP = 7;
  private static final int LONG = 8;

  /** Followed by the name of a class. Later values of that class have a number above this one. */
  private static final int NEW_TYPE = 9;

  private final List<Type> types = new ArrayList<>();
  private final Map<Class<?>, Integer> numbers = new HashMap<>();

  /** An enum, or a record with its fields. */
  private static final class Type {
    final Object[] constants;
    final Field[] fields;
    final @Nullable Constructor<?> constructor;

    Type(Class<?> type) throws ReflectiveOperationException {
      RecordComponent[] parts = type.isEnum() ? new RecordComponent[0] : type.getRecordComponents();
      Class<?>[] signature = new Class<?>[parts.length];
      constants = type.isEnum() ? type.getEnumConstants() : new Object[0];
      fields = new Field[parts.length];
      for (int i = 0; i < parts.length; i++) {
        signature[i] = parts[i].getType();
        fields[i] = type.getDeclaredField(parts[i].getName());
        fields[i].setAccessible(true);
      }
      constructor = type.isEnum() ? null : type.getDeclaredConstructor(signature);
      if (constructor != null) {
        constructor.setAccessible(true);
      }
    }
  }

  @SuppressWarnings("EnumOrdinal") // Only the build of the plugin that wrote a file reads it.
  void write(@Nullable Object value, PackedFile.Writer out) throws IOException {
    if (value instanceof String text) {
      out.number(TEXT);
      out.text(text);
    } else if (value instanceof Integer number) {
      out.number(NUMBER);
      out.number(number);
    } else if (value instanceof Long number) {
      out.number(LONG);
      out.text(number.toString());
    } else if (value == null || value instanceof Boolean) {
      out.number(value == null ? NULL : (Boolean) value ? TRUE : FALSE);
    } else if (value instanceof Collection<?> items) {
      out.number(items instanceof Set<?> ? SET : LIST);
      out.number(items.size());
      for (Object item : items) {
        write(item, out);
      }
    } else if (value instanceof Map<?, ?> map) {
      out.number(MAP);
      out.number(map.size());
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        write(entry.getKey(), out);
        write(entry.getValue(), out);
      }
    } else {
      try {
        for (Field field : writeType(value.getClass(), out).fields) {
          write(field.get(value), out);
        }
      } catch (ReflectiveOperationException e) {
        throw new IllegalArgumentException("only records can be stored", e);
      }
      if (value instanceof Enum<?> constant) {
        out.number(constant.ordinal());
      }
    }
  }

  private Type writeType(Class<?> type, PackedFile.Writer out)
      throws IOException, ReflectiveOperationException {
    Integer number = numbers.get(type);
    if (number != null) {
      out.number(NEW_TYPE + 1 + number);
      return types.get(number);
    }
    out.number(NEW_TYPE);
    out.text(type.getName());
    numbers.put(type, types.size());
    types.add(new Type(type));
    return types.get(types.size() - 1);
  }

  @Nullable Object read(PackedFile.Reader in) throws ReflectiveOperationException {
    int tag = in.number();
    return switch (tag) {
      case NULL -> null;
      case TEXT -> in.text();
      case NUMBER -> in.number();
      case LONG -> Long.valueOf(in.text());
      case TRUE, FALSE -> tag == TRUE;
      case LIST, SET -> {
        Collection<@Nullable Object> items = tag == SET ? new LinkedHashSet<>() : new ArrayList<>();
        for (int left = in.number(); left > 0; left--) {
          items.add(read(in));
        }
        yield items;
      }
      case MAP -> {
        Map<@Nullable Object, @Nullable Object> map = new LinkedHashMap<>();
        for (int left = in.number(); left > 0; left--) {
          map.put(read(in), read(in));
        }
        yield map;
      }
      default -> read(tag == NEW_TYPE ? readType(in.text()) : types.get(tag - NEW_TYPE - 1), in);
    };
  }

  private Type readType(String name) throws ReflectiveOperationException {
    if (!name.startsWith("dev.packager.")) {
      throw new ClassNotFoundException(name);
    }
    types.add(new Type(Class.forName(name)));
    return types.get(types.size() - 1);
  }

  private Object read(Type type, PackedFile.Reader in) throws ReflectiveOperationException {
    @Nullable Object[] parts = new Object[type.fields.length];
    for (int i = 0; i < parts.length; i++) {
      parts[i] = read(in);
    }
    return type.constructor == null
        ? type.constants[in.number()]
        : type.constructor.newInstance(parts);
  }
}
