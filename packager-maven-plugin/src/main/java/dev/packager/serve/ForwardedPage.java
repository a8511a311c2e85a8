package dev.packager.serve;

import java.io.IOException;
import java.io.InputStream;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.Header;
import org.apache.hc.core5.http.HttpException;
import org.apache.hc.core5.http.HttpMessage;
import org.apache.hc.core5.http.message.MessageSupport;

/** Adds our client to a page that another server has rendered. */
final class ForwardedPage {
  private static final Pattern NONCE = Pattern.compile("'nonce-([\\w+/=-]+)'");

  private ForwardedPage() {}

  /** The page must come whole and uncompressed, since the copy in the browser has an older tag. */
  static void askForText(HttpMessage request) {
    request.setHeader("Accept-Encoding", "identity");
    request.removeHeaders("If-None-Match");
    request.removeHeaders("If-Modified-Since");
  }

  static boolean isPage(Exchange exchange, ClassicHttpResponse response) {
    return MessageSupport.canResponseHaveBody(exchange.request.getMethod(), response)
        && response.getCode() != 206
        && header(response, "Content-Type").matches("(?i)\\s*text/html\\s*(;(?!.*utf-?(16|32)).*)?")
        && header(response, "Content-Encoding").matches("(?i)|identity|gzip")
        && !header(response, "Content-Disposition").matches("(?i)\\s*attachment.*");
  }

  /** Takes the body, whose headers the exchange has already, and the start of the client's tag. */
  static void send(Exchange exchange, int status, InputStream body, String client)
      throws IOException, HttpException {
    ClassicHttpResponse response = exchange.response;
    boolean isZipped = header(response, "Content-Encoding").equalsIgnoreCase("gzip");
    byte[] page = (isZipped ? new GZIPInputStream(body) : body).readAllBytes();
    Matcher nonce = NONCE.matcher(scriptPolicy(header(response, "Content-Security-Policy")));
    byte[] whole =
        new Reply(status, "text/html", page)
            .withHead(
                client + (nonce.find() ? " nonce=\"" + nonce.group(1) + "\"" : "") + "></script>")
            .body();
    Stream.of("Content-Encoding", "ETag", "Last-Modified").forEach(response::removeHeaders);
    response.setHeader("Cache-Control", "no-store");
    exchange.send(status, whole.length, out -> out.write(whole));
  }

  private static String scriptPolicy(String policy) {
    return policy.replaceFirst("(?i).*?script-src", "");
  }

  private static String header(HttpMessage message, String name) {
    Header header = message.getFirstHeader(name);
    return header == null ? "" : header.getValue();
  }
}
