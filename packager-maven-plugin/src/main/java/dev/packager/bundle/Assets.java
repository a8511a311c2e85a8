package dev.packager.bundle;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.model.CompiledModule;
import dev.packager.model.CompiledModule.Form;
import dev.packager.model.MediaTypes;
import dev.packager.model.PackagePaths;
import dev.packager.model.SourceFile;
import dev.packager.store.Sha256;
import java.io.ByteArrayOutputStream;
import java.util.SortedMap;
import java.util.TreeMap;

/** The files of an optimized site, each under a name made from its bytes. */
final class Assets {
  static final String FOLDER = "assets/";
  static final int HASH_LENGTH = 10;

  /** Below this, a request costs more than the bytes of a data URL. */
  private static final int INLINE_LIMIT = 4096;

  private final SortedMap<String, byte[]> files = new TreeMap<>();

  static String hash(byte[] bytes) {
    return Sha256.of(bytes).substring(0, HASH_LENGTH);
  }

  /** The name of a file whose bytes never change. */
  static String hashed(String name, byte[] bytes, String extension) {
    return name.replaceAll("[^A-Za-z0-9_-]+", "_") + "-" + hash(bytes) + "." + extension;
  }

  /** By their path from the page. */
  SortedMap<String, byte[]> files() {
    return files;
  }

  /** Adds a file, and returns its path. */
  String add(String name, byte[] bytes, String extension) {
    String path = FOLDER + hashed(name, bytes, extension);
    files.put(path, bytes);
    return path;
  }

  /** The asset's data URL, or the path of its file from the page. */
  String url(CompiledModule asset) {
    SourceFile file = asset.file();
    if (asset.input().form() == Form.PUBLIC) {
      return PackagePaths.toUrl(file.path());
    }
    return asset.input().form() == Form.ASSET && file.bytes().length <= INLINE_LIMIT
        ? MediaTypes.dataUrl(file.path(), file.bytes())
        : add(
            PackagePaths.withoutExtension(PackagePaths.name(file.path())),
            file.bytes(),
            PackagePaths.extension(file.path()));
  }

  /** Adds a script with its source map, and returns its path. */
  String add(String name, Script script) {
    String file = hashed(name, script.code(), "js");
    ByteArrayOutputStream linked = new ByteArrayOutputStream(script.code().length + 64);
    linked.writeBytes(script.code());
    linked.writeBytes(("//# sourceMappingURL=" + file + ".map").getBytes(UTF_8));
    files.put(FOLDER + file, linked.toByteArray());
    files.put(FOLDER + file + ".map", script.map());
    return FOLDER + file;
  }

  /** Code and its source map. */
  record Script(byte[] code, byte[] map) {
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
