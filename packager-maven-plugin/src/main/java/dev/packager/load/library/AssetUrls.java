package dev.packager.load.library;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.model.Json;
import dev.packager.model.MediaTypes;
import dev.packager.model.PackagePaths;
import java.net.URL;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Turns a library's {@code new URL("./a.wasm", import.meta.url)} into a require of that asset. */
public final class AssetUrls {
  private static final Pattern URL =
      Pattern.compile("(new URL\\(\\s*)([\"'`])([^\"'`$\\\\]+)\\2\\s*,\\s*import\\.meta\\.url");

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
                  boolean isAsset =
                      path != null
                          && MediaTypes.isAsset(path)
                          && !found.group(3).startsWith("/")
                          && file.library().isFile(path);
                  return Matcher.quoteReplacement(
                      isAsset
                          ? "new URL(require("
                              + Json.quote("./" + found.group(3))
                              + ")"
                              + found.group().replaceAll("[^\n]", "")
                          : found.group());
                });
    return rewritten.equals(code) ? null : rewritten;
  }
}
