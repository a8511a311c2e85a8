package dev.packager.load.library;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.model.Json;
import dev.packager.model.MediaTypes;
import dev.packager.model.PackagePaths;
import java.net.URL;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Turns a library's {@code new URL("./a.wasm", import.meta.url)} into a require of that asset, or
 * of a worker's URL.
 */
public final class AssetUrls {
  private static final Pattern URL =
      Pattern.compile(
          "(Worker\\(\\s*(?:/\\*[^*]*\\*/\\s*)?)?new URL\\(\\s*(?:/\\*[^*]*\\*/\\s*)?([\"'`])([^\"'`$\\\\]+)\\2\\s*,\\s*import\\.meta\\.url");

  /** Ends the specifier of a worker's script. */
  static final String WORKER = "?worker&url";

  private AssetUrls() {}

  /** The file's code with each such URL rewritten, and its lines in place; null if it has none. */
  public static @Nullable String rewrite(LibraryFile file) {
    String code = new String(file.library().read(file.path()), UTF_8);
    String rewritten =
        URL.matcher(code)
            .replaceAll(
                found -> {
                  String path =
                      PackagePaths.resolve(PackagePaths.folder(file.path()), found.group(3));
                  String worker = Objects.toString(found.group(1), "");
                  boolean isAsset =
                      path != null
                          && (!worker.isEmpty() || MediaTypes.isAsset(path))
                          && !found.group(3).startsWith("/")
                          && file.library().isFile(path);
                  return Matcher.quoteReplacement(
                      isAsset
                          ? (worker.isEmpty() ? "" : "Worker(")
                              + "new URL(require("
                              + Json.quote("./" + found.group(3) + (worker.isEmpty() ? "" : WORKER))
                              + ")"
                              + found.group().replaceAll("[^\n]", "")
                          : found.group());
                });
    return rewritten.equals(code) ? null : rewritten;
  }
}
