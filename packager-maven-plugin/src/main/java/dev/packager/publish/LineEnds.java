package dev.packager.publish;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.packager.model.Content;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.stream.Stream;

/** Finds files that differ from their published copies only as two checkouts of one commit can. */
final class LineEnds {
  private LineEnds() {}

  /** Whether the file, with all its lines ended in LF or all in CRLF, is the blob of this id. */
  static boolean aloneDiffer(Path file, String blob) {
    String unix = new String(Content.of(file).bytes(), ISO_8859_1).replace("\r\n", "\n");
    return Stream.of(unix, unix.replace("\n", "\r\n"))
        .anyMatch(text -> id(text, blob.length()).equals(blob));
  }

  private static String id(String content, int digits) {
    try {
      return HexFormat.of()
          .formatHex(
              MessageDigest.getInstance(digits == 40 ? "SHA-1" : "SHA-256")
                  .digest(("blob " + content.length() + "\0" + content).getBytes(ISO_8859_1)));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has both", e);
    }
  }
}
