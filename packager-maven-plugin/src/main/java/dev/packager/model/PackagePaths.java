package dev.packager.model;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Paths inside a package or a site: separated by slashes on every platform, and exact in case. */
public final class PackagePaths {
  private PackagePaths() {}

  /** The folder of a path, or empty at the root. */
  public static String folder(String path) {
    return path.substring(0, Math.max(0, path.lastIndexOf('/')));
  }

  public static String name(String path) {
    return path.substring(path.lastIndexOf('/') + 1);
  }

  /** The last extension in lower case, without its dot, or empty. */
  public static String extension(String path) {
    int dot = path.lastIndexOf('.');
    return dot <= path.lastIndexOf('/') + 1 ? "" : path.substring(dot + 1).toLowerCase(Locale.ROOT);
  }

  public static String withoutExtension(String path) {
    int dot = path.lastIndexOf('.');
    return dot <= path.lastIndexOf('/') + 1 ? path : path.substring(0, dot);
  }

  /** Follows a reference from a folder ({@code /x} from the root); null if it leaves the root. */
  public static @Nullable String resolve(String folder, String reference) {
    return resolve(folder, reference, false);
  }

  /** The same as the page's loader does it, for which the root is its own parent. */
  public static String resolveWithin(String folder, String reference) {
    return requireNonNull(resolve(folder, reference, true));
  }

  private static @Nullable String resolve(String folder, String reference, boolean stays) {
    List<String> parts = new ArrayList<>();
    for (String part :
        (reference.startsWith("/") ? reference : folder + "/" + reference).split("/")) {
      if (part.equals("..")) {
        if (!parts.isEmpty()) {
          parts.remove(parts.size() - 1);
        } else if (!stays) {
          return null;
        }
      } else if (!part.isEmpty() && !part.equals(".")) {
        parts.add(part);
      }
    }
    return String.join("/", parts);
  }

  /** Whether a path that a file gives stays below any folder, on every platform. */
  public static boolean isPlain(String path) {
    return path.equals(resolve("", path)) && !path.matches("(?s).*[\\\\:\\x00].*");
  }

  /** The reference that leads from a folder to a path. */
  public static String relative(String folder, String path) {
    String base = folder;
    StringBuilder up = new StringBuilder();
    while (!base.isEmpty() && !path.startsWith(base + "/")) {
      base = folder(base);
      up.append("../");
    }
    return up + (base.isEmpty() ? path : path.substring(base.length() + 1));
  }

  /** The text of a part of a URL. A percent sign that starts no escape stays. */
  public static String fromUrl(String url) {
    return URLDecoder.decode(
        url.replace("+", "%2B").replaceAll("%(?!\\p{XDigit}{2})", "%25"), UTF_8);
  }

  /**
   * The path as part of a URL: everything but letters, digits, slashes and {@code -._~} escaped.
   */
  public static String toUrl(String path) {
    StringBuilder url = new StringBuilder();
    for (byte b : path.getBytes(UTF_8)) {
      if (b > 0 && (Character.isLetterOrDigit(b) || "/-._~".indexOf(b) >= 0)) {
        url.append((char) b);
      } else {
        url.append('%').append(HexFormat.of().withUpperCase().toHexDigits(b));
      }
    }
    return url.toString();
  }
}
