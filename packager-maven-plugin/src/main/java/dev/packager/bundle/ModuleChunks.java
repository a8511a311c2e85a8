package dev.packager.bundle;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import dev.packager.js.BundleDefines;
import dev.packager.model.CompiledModule.Use;
import dev.packager.tool.esbuild.Metafile;
import java.util.HashMap;
import java.util.Map;

/**
 * Names the ES modules into which esbuild has split an app, and links them by those names. Its own
 * hashes depend on where the libraries lie, and a change to one chunk would change all that load it
 * lazily. So an {@code import()} becomes a call of the page's loader, with an id that outlives
 * edits. What is put in is as long as what it replaces, so source maps still fit.
 */
final class ModuleChunks {
  private static final String CALL = "import(";

  /** What follows the name in one of esbuild's paths. */
  private static final int TAIL = Assets.HASH_LENGTH + ".js".length();

  private final Metafile metafile;
  private final Map<String, Assets.Script> scripts;
  private final Map<String, String> ids;
  private final BundleDefines defines;
  private final String loader;
  private final Assets assets;
  private final Map<String, String> paths = new HashMap<>();

  /**
   * Takes each chunk, and the id of each lazy one, by esbuild's path.
   *
   * @param loader the global that loads a chunk by its id; as long as the keyword {@code import}
   */
  ModuleChunks(
      Metafile metafile,
      Map<String, Assets.Script> scripts,
      Map<String, String> ids,
      BundleDefines defines,
      String loader,
      Assets assets) {
    this.metafile = metafile;
    this.scripts = scripts;
    this.ids = ids;
    this.defines = defines;
    this.loader = loader;
    this.assets = assets;
  }

  /** The name that esbuild gave a chunk, without its hash. */
  static String name(String output) {
    return output.substring(Assets.FOLDER.length(), output.length() - TAIL - 1);
  }

  /** Adds a chunk to the assets, after those that it imports, and returns its path. */
  String path(String output) {
    String path = paths.get(output);
    if (path == null) {
      Assets.Script script = requireNonNull(scripts.get(output));
      byte[] code = script.code().clone();
      String text = new String(code, ISO_8859_1);
      for (Metafile.Import each : metafile.file(output).imports()) {
        if (each.target() != null) {
          link(each.target(), each.use() == Use.DYNAMIC, text, code);
        }
      }
      path =
          assets.add(
              name(output),
              new Assets.Script(code, script.map()).between(defines.before(text), ""));
      paths.put(output, path);
    }
    return path;
  }

  private void link(String target, boolean isLazy, String text, byte[] code) {
    String written = target.substring(target.length() - TAIL) + "\"";
    String linked = isLazy ? ids.get(target) + ".js" : path(target);
    for (int at = text.indexOf(written); at >= 0; at = text.indexOf(written, at + 1)) {
      put(linked.substring(linked.length() - TAIL), code, at);
      if (isLazy) {
        put(loader, code, text.lastIndexOf(CALL, at));
      }
    }
  }

  private static void put(String text, byte[] code, int at) {
    System.arraycopy(text.getBytes(ISO_8859_1), 0, code, at, text.length());
  }
}
