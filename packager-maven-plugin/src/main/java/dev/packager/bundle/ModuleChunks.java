package dev.packager.bundle;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import dev.packager.js.BundleDefines;
import dev.packager.model.CompiledModule.Use;
import dev.packager.model.Json;
import dev.packager.model.OutputNames;
import dev.packager.model.PackagePaths;
import dev.packager.model.SourceMap;
import dev.packager.tool.esbuild.Metafile;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Names the ES modules into which esbuild has split an app, and links them by those names. Its own
 * hashes depend on where the libraries lie, and a change to one chunk would change all that load it
 * lazily. So an {@code import()} becomes a call of the page's loader, with an id that outlives
 * edits. That call is as long as what it replaces, and static imports come before all mapped code,
 * so source maps still fit.
 */
final class ModuleChunks {
  private static final String CALL = "import(";
  private static final Pattern MAPPINGS = Pattern.compile("(,\\s*\"mappings\":\\s*\")([^\"]*+)");

  /** What follows the name in one of esbuild's paths. */
  private static final int TAIL = OutputNames.HASH_LENGTH + ".js".length();

  private final Metafile metafile;
  private final Map<String, Chunk> chunks;
  private final BundleDefines defines;
  private final String loader;
  private final Assets assets;
  private final Map<String, String> paths = new HashMap<>();

  /** One of esbuild's outputs, and the id by which it is asked for if it is lazy. */
  record Chunk(Assets.Script script, String id) {}

  /**
   * Takes each chunk by esbuild's path.
   *
   * @param loader the global that loads a chunk by its id; as long as the keyword {@code import}
   */
  ModuleChunks(
      Metafile metafile,
      Map<String, Chunk> chunks,
      BundleDefines defines,
      String loader,
      Assets assets) {
    this.metafile = metafile;
    this.chunks = chunks;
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
      Assets.Script script =
          linked(output, assets.names.chunk(name(output), OutputNames.NO_HASH), null);
      path = assets.addChunk(name(output), script);
      paths.put(output, path);
    }
    return path;
  }

  /**
   * A chunk as it must be in the folder of a path.
   *
   * @param first the path of a module that is to run before all that it imports, or null
   */
  Assets.Script linked(String output, String near, @Nullable String first) {
    String folder = PackagePaths.folder(near);
    Assets.Script script = requireNonNull(chunks.get(output)).script();
    byte[] code = script.code().clone();
    String text = new String(code, ISO_8859_1);
    Map<String, String> specifiers = new LinkedHashMap<>();
    for (Metafile.Import each : metafile.file(output).imports()) {
      String target = each.target();
      if (target != null && each.use() == Use.DYNAMIC) {
        callLoader(target, text, code);
      } else if (target != null) {
        specifiers.put(
            Json.quote("./" + PackagePaths.name(target)), specifier(folder, path(target)));
      }
    }
    if (text.startsWith("#!")) {
      put("//", code, 0);
    }
    String up = "./" + PackagePaths.relative(folder, "");
    String banner =
        (first == null ? "" : "import" + specifier(folder, first) + ";")
            + (text.contains(AppGraph.SITE)
                ? "var " + AppGraph.SITE + "=[" + Json.quote(up) + ",import.meta.url];"
                : "")
            + defines.before(text);
    return withImports(new Assets.Script(code, script.map()), specifiers).between(banner, "");
  }

  private static String specifier(String folder, String path) {
    return Json.quote(Assets.reference(folder, path));
  }

  private static Assets.Script withImports(Assets.Script script, Map<String, String> specifiers) {
    if (specifiers.isEmpty()) {
      return script;
    }
    StringBuilder code = new StringBuilder(new String(script.code(), ISO_8859_1));
    int at = 0;
    for (Map.Entry<String, String> each : specifiers.entrySet()) {
      at = code.indexOf(each.getKey());
      code.replace(at, at + each.getKey().length(), each.getValue());
    }
    int growth = code.length() - script.code().length;
    int line = (int) code.substring(0, at).chars().filter(c -> c == '\n').count();
    return new Assets.Script(
        code.toString().getBytes(ISO_8859_1),
        growth == 0 ? script.map() : shifted(script.map(), line, growth));
  }

  private static byte[] shifted(byte[] map, int line, int columns) {
    return MAPPINGS
        .matcher(new String(map, ISO_8859_1))
        .replaceFirst(found -> "$1" + SourceMap.shifted(found.group(2), line, columns))
        .getBytes(ISO_8859_1);
  }

  private void callLoader(String target, String text, byte[] code) {
    String written = target.substring(target.length() - TAIL) + "\"";
    for (int at = text.indexOf(written); at >= 0; at = text.indexOf(written, at + 1)) {
      put(requireNonNull(chunks.get(target)).id(), code, at);
      put(loader, code, text.lastIndexOf(CALL, at));
    }
  }

  private static void put(String text, byte[] code, int at) {
    System.arraycopy(text.getBytes(ISO_8859_1), 0, code, at, text.length());
  }
}
