package dev.packager.bundle;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.model.CompiledModule;
import dev.packager.model.Json;
import dev.packager.model.SourceFile;
import dev.packager.tool.esbuild.Esbuild;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One input of the bundle.
 *
 * @param module what it was made from, for its imports and the place of an error; or null
 * @param mappings from the code to that module's file, or empty
 */
record VirtualFile(
    String loader, Supplier<byte[]> code, @Nullable CompiledModule module, String mappings) {

  VirtualFile with(Supplier<byte[]> other) {
    return new VirtualFile(loader, other, module, mappings);
  }

  /** Code of our own, which names other inputs by {@link #name}. */
  static VirtualFile glue(String code) {
    return data("js", code);
  }

  static VirtualFile data(String loader, String text) {
    return new VirtualFile(loader, () -> text.getBytes(UTF_8), null, "");
  }

  /** The specifier of an input, in quotes. */
  static String name(String path) {
    return Json.quote(Esbuild.VIRTUAL + path);
  }

  static String require(String path) {
    return "require(" + name(path) + ")";
  }

  /**
   * The code with a comment that leads esbuild to our map, and never to a file that the code names.
   */
  static byte[] withMap(String code, @Nullable SourceFile original, String mappings) {
    if (original == null || mappings.isEmpty()) {
      return (code.contains("sourceMappingURL=") ? code + "\n//# sourceMappingURL=none" : code)
          .getBytes(UTF_8);
    }
    Map<String, Object> map =
        Json.object(
            "version",
            3,
            "sources",
            List.of(sourceName(original)),
            "sourcesContent",
            List.of(original.text()),
            "mappings",
            mappings);
    return inline(code, Json.text(map).getBytes(UTF_8));
  }

  /** How a map that esbuild is to read names one of our files. */
  static String sourceName(SourceFile file) {
    return Esbuild.VIRTUAL + path(file);
  }

  static String path(SourceFile file) {
    return file.origin().replace("../", "(up)/");
  }

  static byte[] inline(String code, byte[] map) {
    return (code
            + "\n//# sourceMappingURL=data:application/json;base64,"
            + Base64.getEncoder().encodeToString(map))
        .getBytes(UTF_8);
  }
}
