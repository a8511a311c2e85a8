package dev.packager.model;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The one place where bytes become text: UTF-8, LF line ends, no byte-order mark. */
public final class TextDecoder {
  private static final Set<String> TEXT =
      Set.of(
          "js",
          "cjs",
          "mjs",
          "jsx",
          "ts",
          "cts",
          "mts",
          "tsx",
          "civet",
          "coffee",
          "litcoffee",
          "json",
          "cson",
          "css",
          "styl",
          "html",
          "jadelet",
          "haml",
          "hamlet",
          "md");

  private final Charset declared;

  /** Takes the encoding of files that do not mark their own. */
  public TextDecoder(Charset declared) {
    this.declared = declared;
  }

  /** A file of a type that we compile must be text; any other is binary unless it reads as text. */
  public SourceFile decode(String path, String origin, byte[] bytes) {
    return decode(
        path,
        origin,
        bytes,
        "Save the file as UTF-8, or set <project.build.sourceEncoding> to its encoding.");
  }

  private SourceFile decode(String path, String origin, byte[] bytes, String remedy) {
    String extension = PackagePaths.extension(path);
    boolean mustBeText = TEXT.contains(extension);
    if (!mustBeText && MediaTypes.isAsset(path) && !extension.equals("svg")) {
      return new SourceFile(path, origin, bytes, true);
    }
    if (isPlainAscii(bytes)) {
      return new SourceFile(path, origin, bytes, false);
    }
    Charset charset = charset(bytes, mustBeText);
    if (extension.equals("html") && charset.equals(UTF_8)) {
      charset = ofPage(bytes);
    }
    CharsetDecoder decoder = charset.newDecoder();
    CharBuffer chars = CharBuffer.allocate((int) (bytes.length * decoder.maxCharsPerByte()) + 1);
    boolean failed = decoder.decode(ByteBuffer.wrap(bytes), chars, true).isError();
    String text = chars.flip().toString();
    // XML that names its encoding would be wrong once it is UTF-8.
    boolean declaresEncoding = !charset.equals(UTF_8) && text.contains("encoding=");
    if (!mustBeText && (failed || text.indexOf(0) >= 0 || declaresEncoding)) {
      return new SourceFile(path, origin, bytes, true);
    }
    text = normalized(text);
    if (failed) {
      throw new PackagerException(
          Diagnostic.error("the bytes here are not valid " + charset.name(), remedy)
              .at(origin, text, text.length()));
    }
    return SourceFile.ofText(path, origin, text);
  }

  /** The text of a tool's own file, such as a lock, which is UTF-8 unless it marks otherwise. */
  public static String read(Path file, String shown) {
    try {
      return new TextDecoder(UTF_8)
          .decode("text.json", shown, Files.readAllBytes(file), "Save the file as UTF-8.")
          .text();
    } catch (IOException e) {
      throw PackagerException.cannot("read " + shown, e);
    }
  }

  /**
   * The same for settings that we never write back. As in Node.js, a byte that is not UTF-8 becomes
   * U+FFFD.
   */
  public static String readLeniently(Path file, String shown) {
    try {
      byte[] bytes = Files.readAllBytes(file);
      return normalized(new String(bytes, new TextDecoder(UTF_8).charset(bytes, true)));
    } catch (IOException e) {
      throw PackagerException.cannot("read " + shown, e);
    }
  }

  private static String normalized(String text) {
    return (text.startsWith("\uFEFF") ? text.substring(1) : text)
        .replace("\r\n", "\n")
        .replace('\r', '\n');
  }

  private static boolean isPlainAscii(byte[] bytes) {
    // These searches are compiled long before a loop of ours would be.
    String text = new String(bytes, StandardCharsets.US_ASCII);
    return text.indexOf('\uFFFD') < 0 && text.indexOf('\r') < 0 && text.indexOf(0) < 0;
  }

  /** A page that is not UTF-8 may say what it is. Browsers read Latin-1 as Windows-1252. */
  private static Charset ofPage(byte[] bytes) {
    Matcher declared =
        Pattern.compile("(?i)<meta\\s[^>]*charset\\s*=\\s*[\"']?([a-z0-9][\\w:.-]*)")
            .matcher(new String(bytes, 0, Math.min(bytes.length, 1024), ISO_8859_1));
    boolean isUtf8 = Arrays.equals(bytes, new String(bytes, UTF_8).getBytes(UTF_8));
    if (isUtf8 || !declared.find() || !Charset.isSupported(declared.group(1))) {
      return UTF_8;
    }
    Charset named = Charset.forName(declared.group(1));
    return named.equals(ISO_8859_1) || named.equals(StandardCharsets.US_ASCII)
        ? Charset.forName("windows-1252")
        : named;
  }

  private Charset charset(byte[] bytes, boolean mustBeText) {
    String start = HexFormat.of().formatHex(bytes, 0, Math.min(4, bytes.length));
    if (start.startsWith("efbbbf")) {
      return UTF_8;
    }
    if (start.equals("fffe0000") || start.equals("0000feff")) {
      return Charset.forName("UTF-32");
    }
    if (start.startsWith("fffe") || start.startsWith("feff")) {
      return StandardCharsets.UTF_16;
    }
    // Code starts with ASCII, so a zero in one of its first two bytes is UTF-16 with no mark.
    if (mustBeText && bytes.length >= 2 && (bytes[0] == 0) != (bytes[1] == 0)) {
      return bytes[0] == 0 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
    }
    return declared;
  }
}
