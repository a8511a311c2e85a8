package dev.packager.serve;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.model.Content;
import dev.packager.model.Html;
import dev.packager.model.MediaTypes;
import dev.packager.tool.WebResources;
import java.io.IOException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.HttpException;

/** A response's status and body. */
record Reply(int status, String type, byte[] body) {
  private static final Pattern RANGE = Pattern.compile("bytes=(?=-?\\d)(\\d{0,18})-(\\d{0,18})");
  private static final Pattern OPENING =
      Pattern.compile(
          "(?is)(?:\u00ef\u00bb\u00bf)?(?:\\s++|<!--.*?-->|<(?:!doctype|html|head)(?:\\s(?:\"[^\"]*+\"|'[^']*+'|[^>])*+)?>)*+");

  static Reply file(int status, String path, Content content) {
    return new Reply(status, MediaTypes.of(path), content.bytes());
  }

  static Reply text(int status, String text) {
    return new Reply(status, "text/plain", (text + "\n").getBytes(UTF_8));
  }

  /** A page of ours that says why there is nothing else to show. */
  static Reply message(int status, String title, String text) {
    String page =
        WebResources.text("serve-message.html")
            .replace("{title}", Html.escape(title))
            .replace("{text}", Html.escape(text));
    return new Reply(status, "text/html", page.getBytes(UTF_8));
  }

  /** With the markup at the start of the page's head. The other bytes stay as they are. */
  Reply withHead(String markup) {
    String page = new String(body, ISO_8859_1);
    Matcher opening = OPENING.matcher(page);
    int at = opening.lookingAt() ? opening.end() : 0;
    return new Reply(
        status, type, (page.substring(0, at) + markup + page.substring(at)).getBytes(ISO_8859_1));
  }

  void send(Exchange exchange) throws IOException, HttpException {
    ClassicHttpResponse headers = exchange.response;
    boolean isText =
        type.startsWith("text/") || type.endsWith("json") || type.endsWith("javascript");
    headers.setHeader("Content-Type", isText ? type + "; charset=utf-8" : type);
    headers.setHeader("Accept-Ranges", "bytes");
    Matcher range = RANGE.matcher(exchange.header("Range"));
    if (status != 200 || !range.matches()) {
      send(exchange, status, 0, body.length);
      return;
    }
    // Without ranges, a browser cannot seek in sound or video.
    boolean isSuffix = range.group(1).isEmpty();
    long start =
        isSuffix
            ? Math.max(0, body.length - Long.parseLong(range.group(2)))
            : Long.parseLong(range.group(1));
    long end =
        isSuffix || range.group(2).isEmpty()
            ? body.length
            : Math.min(body.length, Long.parseLong(range.group(2)) + 1);
    if (start < end) {
      headers.setHeader("Content-Range", "bytes " + start + "-" + (end - 1) + "/" + body.length);
      send(exchange, 206, (int) start, (int) (end - start));
    } else {
      headers.setHeader("Content-Range", "bytes */" + body.length);
      send(exchange, 416, 0, 0);
    }
  }

  private void send(Exchange exchange, int code, int offset, int length)
      throws IOException, HttpException {
    exchange.send(code, length, out -> out.write(body, offset, length));
  }
}
