package dev.packager.store;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a build has seen of files that it only learns of as it goes, such as those in {@code
 * node_modules}. A later build with the same other inputs is up to date if all of it still holds.
 */
public final class TrackedInputs {
  private static final char PLACE = '@';
  private static final char CONTENT = '=';
  private static final char NAMES = '*';
  private static final char COPY = '#';

  private final long start = System.currentTimeMillis();
  private final Map<String, String> seen;
  private final Map<String, String> relied = new TreeMap<>();
  private final Map<Path, List<String>> listings = new HashMap<>();
  private final Map<Path, String> uris = new HashMap<>();
  private final Map<String, Path> paths = new HashMap<>();
  private final @Nullable TrackedInputs inner;

  public TrackedInputs() {
    seen = new ConcurrentHashMap<>();
    inner = null;
  }

  /** Readings that hold those of one part of the build, which stay free of these. */
  public TrackedInputs(TrackedInputs inner) {
    seen = inner.seen;
    this.inner = inner;
  }

  /** Notes which names in a folder start with a text, and returns them. */
  public synchronized List<String> names(Path folder, String start) {
    String found =
        rely(
            NAMES
                + uris.computeIfAbsent(
                    folder, same -> folder.toUri().toASCIIString().replaceFirst("/$", ""))
                + " "
                + start);
    return found.isEmpty() ? List.of() : List.of(found.split("/"));
  }

  /** What has been noted here, without the inner readings. */
  public synchronized Map<String, String> own() {
    return new TreeMap<>(relied);
  }

  /** Notes a file's bytes, the names in a folder, or that there is neither. */
  public synchronized void content(Path path) {
    rely(CONTENT + path.toUri().toASCIIString());
  }

  /**
   * Notes which copy of a folder in the cache this is. One that is deleted and unpacked again is
   * another.
   */
  public synchronized void copy(Path folder) {
    rely(
        COPY
            + uris.computeIfAbsent(
                folder, same -> folder.toUri().toASCIIString().replaceFirst("/$", "")));
  }

  /** Notes where a path leads once its links are followed, and returns that; null if nowhere. */
  public synchronized @Nullable Path place(Path path) {
    String real = rely(PLACE + path.toUri().toASCIIString());
    return real.isEmpty() ? null : Path.of(URI.create(real));
  }

  /** All that has been noted, to be stored beside the result. */
  public synchronized Map<String, String> all() {
    Map<String, String> all = own();
    if (inner != null) {
      all.putAll(inner.all());
    }
    return all;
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
    if (key.charAt(0) == COPY) {
      // Never remembered, since this very build may fetch it.
      return Fingerprint.ofFile(Path.of(URI.create(key.substring(1))));
    }
    String value = seen.computeIfAbsent(key, this::plainContent);
    if (value == null) {
      String[] parts = key.substring(1).split(" ", 2);
      Path path = paths.computeIfAbsent(parts[0], uri -> Path.of(URI.create(uri)));
      try {
        value =
            switch (key.charAt(0)) {
              case PLACE -> path.toRealPath().toUri().toASCIIString();
              case NAMES ->
                  listing(path).stream()
                      .filter(name -> name.startsWith(parts[1]))
                      .collect(Collectors.joining("/"));
              default -> state(path);
            };
      } catch (IOException missingOrUnreadable) {
        value = "";
      }
      seen.put(key, value);
    }
    return value;
  }

  private List<String> listing(Path folder) throws IOException {
    List<String> names = listings.get(folder);
    if (names == null) {
      try (Stream<Path> children = Files.list(folder)) {
        names = children.map(FileNames::name).sorted().toList();
      }
      listings.put(folder, names);
    }
    return names;
  }

  private String state(Path path) throws IOException {
    if (Files.isDirectory(path)) {
      return Fingerprint.of(listing(path));
    }
    return unlessEdited(Fingerprint.ofContent(path), path.toFile());
  }

  /**
   * The state of a file or folder whose URI is its path; else null. A build may check thousands,
   * and in a JVM that has just started, {@code java.io} takes a fraction of the time of URIs and
   * channels.
   */
  private @Nullable String plainContent(String key) {
    if (!key.startsWith(CONTENT + "file:///") || key.indexOf('%') >= 0) {
      return null;
    }
    File file = new File(key.substring(1 + "file://".length()));
    if (!file.isFile()) {
      String[] names = file.list();
      if (names == null || !US_ASCII.newEncoder().canEncode(String.join("", names))) {
        return null;
      }
      Arrays.sort(names);
      return Fingerprint.of(List.of(names));
    }
    try (InputStream in = new FileInputStream(file)) {
      return unlessEdited(Fingerprint.ofContent(in), file);
    } catch (IOException e) {
      return null;
    }
  }

  /**
   * esbuild may have read the bytes before an edit during this build, so no later build may match
   * them.
   */
  private String unlessEdited(String content, File file) {
    long modified = file.lastModified();
    return modified > start && modified <= System.currentTimeMillis() ? "edited " + start : content;
  }
}
