package dev.packager.store;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What a build has seen of files that it only learns of as it goes, such as those in {@code
 * node_modules}. A later build with the same other inputs is up to date if all of it still holds.
 */
public final class Readings {
  private static final char PLACE = '@';
  private static final char CONTENT = '=';

  private final long start = System.currentTimeMillis();
  private final Map<String, String> seen = new HashMap<>();
  private final Map<String, String> relied = new TreeMap<>();

  /** Notes a file's bytes, the names in a folder, or that there is neither. */
  public synchronized void content(Path path) {
    rely(CONTENT + path.toUri().toASCIIString());
  }

  /** Notes where a path leads once its links are followed, and returns that; null if nowhere. */
  public synchronized @Nullable Path place(Path path) {
    String real = rely(PLACE + path.toUri().toASCIIString());
    return real.isEmpty() ? null : Path.of(URI.create(real));
  }

  /** All that has been noted, to be stored beside the result. */
  public synchronized Map<String, String> all() {
    return new TreeMap<>(relied);
  }

  /** Whether what an earlier build noted is still so. If it is, this build relies on it too. */
  public synchronized boolean stillHold(Map<String, String> earlier) {
    for (Map.Entry<String, String> reading : earlier.entrySet()) {
      if (!look(reading.getKey()).equals(reading.getValue())) {
        return false;
      }
    }
    relied.putAll(earlier);
    return true;
  }

  private String rely(String key) {
    String value = look(key);
    relied.put(key, value);
    return value;
  }

  private String look(String key) {
    String value = seen.get(key);
    if (value == null) {
      Path path = Path.of(URI.create(key.substring(1)));
      try {
        value = key.charAt(0) == PLACE ? path.toRealPath().toUri().toASCIIString() : state(path);
      } catch (IOException missingOrUnreadable) {
        value = "";
      }
      seen.put(key, value);
    }
    return value;
  }

  private String state(Path path) throws IOException {
    String[] names = path.toFile().list();
    if (names != null) {
      Arrays.sort(names);
      return Fingerprint.of(Arrays.asList(names));
    }
    String content = Fingerprint.ofContent(path);
    // esbuild may have read the bytes before this edit, so no later build may match them.
    long modified = path.toFile().lastModified();
    return modified > start && modified <= System.currentTimeMillis() ? "edited " + start : content;
  }
}
