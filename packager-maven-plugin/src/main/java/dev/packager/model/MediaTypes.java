package dev.packager.model;

import java.util.Base64;
import java.util.List;

/** Media types by extension, the same on every machine. */
public final class MediaTypes {
  /** The extensions of images, fonts, sound, video and WebAssembly. */
  public static final List<String> ASSETS =
      List.of(
          "png gif webp avif bmp apng jpg jpeg svg ico cur woff woff2 ttf otf eot mp3 m4a ogg oga opus wav flac aac mp4 webm wasm"
              .split(" "));

  private MediaTypes() {}

  /** The type of a file, without a charset. */
  public static String of(String path) {
    String extension = PackagePaths.extension(path);
    return switch (extension) {
      case "html", "htm" -> "text/html";
      case "js", "mjs" -> "application/javascript";
      case "json", "map" -> "application/json";
      case "css", "csv" -> "text/" + extension;
      case "txt" -> "text/plain";
      case "vtt" -> "text/vtt";
      case "mov" -> "video/quicktime";
      case "jxl" -> "image/jxl";
      case "md" -> "text/markdown";
      case "appcache" -> "text/cache-manifest";
      case "webmanifest" -> "application/manifest+json";
      case "xml", "pdf", "wasm", "zip" -> "application/" + extension;
      case "png", "gif", "webp", "avif", "bmp", "apng" -> "image/" + extension;
      case "jpg", "jpeg", "jfif" -> "image/jpeg";
      case "svg" -> "image/svg+xml";
      case "ico", "cur" -> "image/vnd.microsoft.icon";
      case "woff", "woff2", "ttf", "otf" -> "font/" + extension;
      case "eot" -> "application/vnd.ms-fontobject";
      case "mp3" -> "audio/mpeg";
      case "m4a" -> "audio/mp4";
      case "ogg", "oga", "opus" -> "audio/ogg";
      case "wav", "flac", "aac" -> "audio/" + extension;
      case "mp4", "webm" -> "video/" + extension;
      default -> "application/octet-stream";
    };
  }

  public static String dataUrl(String path, byte[] bytes) {
    return "data:" + of(path) + ";base64," + Base64.getEncoder().encodeToString(bytes);
  }

  /** Whether importing the file gives its URL. */
  public static boolean isAsset(String path) {
    return ASSETS.contains(PackagePaths.extension(path));
  }
}
