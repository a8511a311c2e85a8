package dev.packager.bundle;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.model.CompiledModule;
import dev.packager.model.CompiledModule.Form;
import dev.packager.model.Diagnostic;
import dev.packager.model.MediaTypes;
import dev.packager.model.OutputNames;
import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import dev.packager.model.SourceFile;
import dev.packager.store.Sha256;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;

/** The files of an optimized site, by their paths in it. */
final class Assets {
  /** Where esbuild is told to write. */
  static final String FOLDER = "assets/";

  /** Below this, a request costs more than the bytes of a data URL. */
  private static final int INLINE_LIMIT = 4096;

  final OutputNames names;
  private final SortedMap<String, byte[]> files = new TreeMap<>();
  private final SortedMap<String, String> origins = new TreeMap<>();

  /** In lower case, since some disks ignore it. */
  private final Set<String> taken = new HashSet<>();

  Assets(OutputNames names) {
    this.names = names;
  }

  /** One with the same files, to which others can be added. */
  Assets copy() {
    Assets copy = new Assets(names);
    copy.files.putAll(files);
    copy.origins.putAll(origins);
    copy.taken.addAll(taken);
    return copy;
  }

  /** How a file in a folder names another. */
  static String reference(String folder, String path) {
    String relative = PackagePaths.relative(folder, path);
    return relative.startsWith("../") ? relative : "./" + relative;
  }

  static String hash(byte[] bytes) {
    return Sha256.of(bytes).substring(0, OutputNames.HASH_LENGTH);
  }

  /** By their path from the page. */
  SortedMap<String, byte[]> files() {
    return files;
  }

  /** The path of each image, font or other file that is copied, by its origin. */
  SortedMap<String, String> origins() {
    return origins;
  }

  /** Keeps a path for an entry, so that no chunk gets it. */
  void reserve(String path) {
    taken.add(path.toLowerCase(Locale.ROOT));
  }

  /** Adds a file, and returns its path. As in Rollup, one that is taken gets a number. */
  String add(String wanted, byte[] bytes) {
    return put(free(wanted, path -> bytes), bytes);
  }

  /** Adds a file at just this path. */
  String put(String path, byte[] bytes) {
    byte[] other = files.put(path, bytes);
    if (other != null && !Arrays.equals(other, bytes)) {
      throw new PackagerException(
          Diagnostic.error(
                  "two different files would both be " + path + " in the site",
                  "Rename one of them, or put [hash] in assetFileNames.")
              .unsupported());
    }
    reserve(path);
    return path;
  }

  private String free(String wanted, Function<String, byte[]> bytes) {
    String stem = PackagePaths.withoutExtension(wanted);
    String path = wanted;
    for (int i = 2;
        taken.contains(path.toLowerCase(Locale.ROOT))
            && !Arrays.equals(files.get(path), bytes.apply(path));
        i++) {
      path = stem + i + wanted.substring(stem.length());
    }
    return path;
  }

  /** The asset's data URL, or the path of its file from the page. */
  String url(CompiledModule asset) {
    SourceFile file = asset.file();
    if (asset.input().form() == Form.PUBLIC) {
      return PackagePaths.toUrl(file.path());
    }
    if (asset.input().form() == Form.ASSET && file.bytes().length <= INLINE_LIMIT) {
      return MediaTypes.dataUrl(file.path(), file.bytes());
    }
    String name = PackagePaths.withoutExtension(PackagePaths.name(file.path()));
    // It cannot be given a number, since esbuild meets the files in any order.
    String path =
        put(
            names.asset(name, PackagePaths.extension(file.path()), Sha256.of(file.bytes())),
            file.bytes());
    origins.put(file.origin(), path);
    return path;
  }

  /** Adds a script with its source map, and returns its path. */
  String addChunk(String name, Script script) {
    return add(names.chunk(name, script.hash()), script);
  }

  /** The same near a path. */
  String add(String wanted, Script script) {
    return put(free(wanted, script::linked), script);
  }

  /** The same at just this path. */
  String put(String path, Script script) {
    files.put(put(path, script.linked(path)) + ".map", script.map());
    return path;
  }

  /** Code and its source map. */
  record Script(byte[] code, byte[] map) {
    String hash() {
      return Sha256.of(code);
    }

    private byte[] linked(String path) {
      ByteArrayOutputStream linked = new ByteArrayOutputStream(code.length + 64);
      linked.writeBytes(code);
      linked.writeBytes(
          ("//# sourceMappingURL=" + PackagePaths.toUrl(PackagePaths.name(path)) + ".map")
              .getBytes(UTF_8));
      return linked.toByteArray();
    }

    String text() {
      return new String(code, UTF_8);
    }

    /** The same after a banner, which is a line of its own. With none, it stays as it is. */
    Script between(String banner, String footer) {
      if (banner.isEmpty()) {
        return this;
      }
      String shifted = new String(map, UTF_8).replaceFirst(",\\s*\"mappings\":\\s*\"", "$0;");
      return new Script(
          (banner + "\n" + text() + footer + "\n").getBytes(UTF_8), shifted.getBytes(UTF_8));
    }
  }
}
