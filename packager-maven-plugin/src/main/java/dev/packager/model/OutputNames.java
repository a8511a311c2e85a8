package dev.packager.model;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The paths of a bundle's files in the site, by Vite's options. Each method takes the file's
 * SHA-256.
 *
 * @param folder {@code assetsDir}, with no slash at its end
 * @param entries {@code entryFileNames}, or null
 * @param chunks {@code chunkFileNames}, or null
 * @param assets {@code assetFileNames}, or null
 */
public record OutputNames(
    String folder, @Nullable String entries, @Nullable String chunks, @Nullable String assets) {
  public static final OutputNames USUAL = new OutputNames("assets", null, null, null);
  public static final int HASH_LENGTH = 10;

  /** For a path whose folder alone matters. */
  public static final String NO_HASH = "0".repeat(64);

  private static final Pattern PLACEHOLDER = Pattern.compile("\\[(\\w+)(?::(\\d+))?]");

  /** Whether we can fill in a pattern, and it stays in the site. A folder cannot have a hash. */
  public static boolean isPattern(String text) {
    String part = "[\\w.@-]|\\[(name|ext|extname|format)]";
    return text.matches("((" + part + ")+/)*(" + part + "|\\[hash(:([1-9]|[1-5]\\d))?])+")
        && !text.replaceAll("\\[ext(name)?]", "").matches("(.*/)?\\.+(/.*)?");
  }

  public boolean isUsual() {
    return equals(USUAL);
  }

  public String entry(String name, String hash) {
    return fill(entries, name.replaceAll("[^\\w./@-]+", "_"), "js", hash);
  }

  public String chunk(String name, String hash) {
    return fill(chunks, clean(name, chunks), "js", hash);
  }

  /** An entry's style sheet. As in Vite, the folders in its name are kept. */
  public String sheet(String name, String hash) {
    return fill(assets, name.replaceAll("[^\\w./@-]+", "_"), "css", hash);
  }

  public String asset(String name, String extension, String hash) {
    return fill(assets, clean(name, assets), extension.replaceAll("\\W", "_"), hash);
  }

  public String worker(String name, String hash) {
    return fill(null, clean(name, null), "js", hash);
  }

  /** A script that Vite would not have. It lies among the chunks, and always has a hash. */
  public String own(String name, String hash) {
    return new OutputNames(PackagePaths.folder(chunk(name, hash)), null, null, null)
        .chunk(name, hash);
  }

  private static String clean(String name, @Nullable String pattern) {
    return name.replaceAll(pattern == null ? "[^\\w-]+" : "[^\\w.@-]+|^\\.+", "_");
  }

  private String fill(@Nullable String pattern, String name, String extension, String hash) {
    return PLACEHOLDER
        .matcher(pattern != null ? pattern : folder + "/[name]-[hash][extname]")
        .replaceAll(
            found ->
                switch (found.group(1)) {
                  case "name" -> name;
                  case "ext" -> extension;
                  case "extname" -> extension.isEmpty() ? "" : "." + extension;
                  case "format" -> "es";
                  default ->
                      hash.substring(
                          0,
                          found.group(2) == null ? HASH_LENGTH : Integer.parseInt(found.group(2)));
                })
        .replaceAll("^/+|(?<=/)/+", "");
  }
}
