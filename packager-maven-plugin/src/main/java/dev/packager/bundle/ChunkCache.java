package dev.packager.bundle;

import dev.packager.model.Task;
import dev.packager.store.Fingerprint;
import dev.packager.store.PackedFile;
import dev.packager.tool.esbuild.Esbuild;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/**
 * The second pass over chunks, kept from the last build. An edit leaves most chunks as they were.
 */
public final class ChunkCache {
  private final Esbuild esbuild;
  private final Path file;
  private final String version;
  private final Supplier<Map<String, Esbuild.Transformed>> earlier = Task.once(this::load);
  private final Map<String, CompletableFuture<Esbuild.Transformed>> used = new TreeMap<>();

  /** Takes a version that differs for another build of the plugin, or another esbuild. */
  public ChunkCache(Esbuild esbuild, Path file, String version) {
    this.esbuild = esbuild;
    this.file = file;
    this.version = version;
  }

  /** Starts on a chunk with its source map. */
  CompletableFuture<Esbuild.Transformed> transform(String code, byte[] map, List<String> flags) {
    return used.computeIfAbsent(
        Fingerprint.of(code, map, flags),
        key ->
            earlier.get().containsKey(key)
                ? CompletableFuture.completedFuture(earlier.get().get(key))
                : esbuild.transform(VirtualFile.inline(code, map), flags));
  }

  private Map<String, Esbuild.Transformed> load() {
    Map<String, Esbuild.Transformed> chunks = new HashMap<>();
    PackedFile.Reader in = PackedFile.read(file, version);
    if (in != null) {
      in.each(
          () ->
              chunks.put(
                  in.text(), new Esbuild.Transformed(in.text(), in.text(), List.of(), List.of())));
    }
    return chunks;
  }

  /** Keeps this build's chunks, and no others. */
  public void save() {
    if (used.isEmpty() || used.keySet().equals(earlier.get().keySet())) {
      return;
    }
    used.values().removeIf(chunk -> !Task.await(chunk).errors().isEmpty());
    PackedFile.write(
        file,
        version,
        out ->
            out.list(
                used.entrySet(),
                chunk -> {
                  out.text(chunk.getKey());
                  out.text(Task.await(chunk.getValue()).code());
                  out.text(Task.await(chunk.getValue()).map());
                }));
  }
}
