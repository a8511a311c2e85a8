package dev.packager.store;

import dev.packager.model.Json;
import dev.packager.model.Task;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A folder of results that can be made again. Each is stored under a name, with the key of its
 * inputs and with what was read while making it. It is given back only for the same key, and only
 * while those readings hold.
 *
 * @param version differs for another build of the plugin, whose results count as absent
 */
public record Store(Path folder, String version) {
  private record Entry(String key, Map<String, String> readings, Object value) {
    @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"}) // A name has one type.
    <T> @Nullable T valueFor(String wanted, Predicate<Map<String, String>> hold) {
      return key.equals(wanted) && hold.test(readings) ? (T) value : null;
    }
  }

  /** The result of this name, or null. */
  @SuppressWarnings("TypeParameterUnusedInFormals")
  public <T> @Nullable T get(String name, String key, Predicate<Map<String, String>> hold) {
    return read(name) instanceof Entry entry ? entry.valueFor(key, hold) : null;
  }

  /** Takes a record, a text or a collection of them. */
  public void put(String name, String key, Map<String, String> readings, Object value) {
    write(name, new Entry(key, readings, value));
  }

  /** For a folder that projects share, where the key alone names a result. */
  @SuppressWarnings("TypeParameterUnusedInFormals")
  public <T> @Nullable T getShared(String key, Predicate<Map<String, String>> hold) {
    return get(Sha256.of(version + key), "", hold);
  }

  /** Stores a shared result, and deletes the oldest if there are many. */
  public void putShared(String key, Map<String, String> readings, Object value) {
    put(Sha256.of(version + key), "", readings, value);
    CacheFolder.trim(folder);
  }

  private @Nullable Object read(String name) {
    PackedFile.Reader in = PackedFile.read(folder.resolve(name), version);
    try {
      return in == null ? null : new RecordSerializer().read(in);
    } catch (ReflectiveOperationException fromAnotherBuild) {
      return null;
    }
  }

  private void write(String name, Object value) {
    PackedFile.write(
        folder.resolve(name), version, out -> new RecordSerializer().write(value, out));
  }

  /** Many small results in one file, which is read once and written by {@link #save}. */
  public static final class Table {
    private final Store store;
    private final String file;
    private final Supplier<Map<String, Entry>> entries = Task.once(this::load);
    private final Set<String> used = ConcurrentHashMap.newKeySet();
    private volatile boolean changed;

    public Table(Store store, String file) {
      this.store = store;
      this.file = file;
    }

    public String version() {
      return store.version();
    }

    private Map<String, Entry> load() {
      Map<String, Entry> loaded = new ConcurrentHashMap<>();
      Json.asMap(store.read(file)).forEach((name, entry) -> loaded.put(name, (Entry) entry));
      return loaded;
    }

    @SuppressWarnings("TypeParameterUnusedInFormals")
    public <T> @Nullable T get(String name, String key, Predicate<Map<String, String>> hold) {
      used.add(name);
      Entry entry = entries.get().get(name);
      return entry == null ? null : entry.valueFor(key, hold);
    }

    public void put(String name, String key, Map<String, String> readings, Object value) {
      entries.get().put(name, new Entry(key, readings, value));
      changed = true;
    }

    /** Writes what has been asked for, if any of it is new, and drops the rest. */
    public synchronized void save() {
      if (changed) {
        changed = false;
        entries.get().keySet().retainAll(used);
        store.write(file, new HashMap<>(entries.get()));
      }
    }
  }
}
