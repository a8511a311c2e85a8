package dev.packager.model;

import java.net.URI;
import java.util.HexFormat;

/** A stranger's text, or a secret's surroundings, made fit for a message. */
public final class SafeText {
  /** What a decoder puts in the place of bytes that it cannot read. */
  public static final char UNREADABLE = 0xfffd;

  private SafeText() {}

  /** The text in quotes, safe on one line of the lock file or the log. */
  public static String quote(String text) {
    StringBuilder quoted = new StringBuilder("\"");
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == '"' || c == '\\') {
        quoted.append('\\').append(c);
      } else if (Character.isISOControl(c) || c == 0x2028 || c == 0x2029 || c == UNREADABLE) {
        quoted.append("\\u").append(HexFormat.of().toHexDigits(c));
      } else {
        quoted.append(c);
      }
    }
    return quoted.append('"').toString();
  }

  /** The text without the characters that would steer a terminal. */
  public static String printable(String text) {
    return text.replaceAll("[\\p{Cc}\\p{Cf}]", "?");
  }

  /** A URL without its login and its query, where a signature often is. */
  public static String url(URI url) {
    return redact(url.toString().split("[?#]", 2)[0]);
  }

  /** The text without any password that a URL in it holds, even one with a bare slash. */
  public static String redact(String text) {
    return text.replaceAll("://(?:[^/:\\[]*:(?!\\d+(?:[/\\s]|$)).*|[^/]*)@", "://***@");
  }
}
