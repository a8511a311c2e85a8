package dev.packager.tool.http;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.util.Optional;
import java.util.function.Function;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.ContentLengthStrategy;
import org.apache.hc.core5.http.Header;
import org.apache.hc.core5.http.HttpException;
import org.apache.hc.core5.http.config.Http1Config;
import org.apache.hc.core5.http.impl.DefaultContentLengthStrategy;
import org.apache.hc.core5.http.impl.io.ChunkedInputStream;
import org.apache.hc.core5.http.impl.io.ContentLengthInputStream;
import org.apache.hc.core5.http.impl.io.DefaultHttpResponseParser;
import org.apache.hc.core5.http.impl.io.IdentityInputStream;
import org.apache.hc.core5.http.impl.io.SessionInputBufferImpl;
import org.apache.hc.core5.http.io.SessionInputBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A server's final answer.
 *
 * @param length of the body, or -1
 */
record Answer(int status, Function<String, @Nullable String> headers, long length, Body body) {
  /** Opens the body, which is there only for a success. */
  interface Body {
    InputStream open() throws IOException;
  }

  static Answer of(HttpURLConnection connection) throws IOException {
    int status = connection.getResponseCode();
    return isInterim(status)
        ? AfterInterim.read(connection.getInputStream())
        : new Answer(
            status,
            connection::getHeaderField,
            connection.getContentLengthLong(),
            connection::getInputStream);
  }

  @Nullable String header(String name) {
    return headers.apply(name);
  }

  /** RFC 9110, section 15.2. No upgrade was asked for, so 101 is final. */
  private static boolean isInterim(int status) {
    return status / 100 == 1 && status != 101;
  }

  /** Java 17 takes a 103 for the final answer, and all that follows it for its body. */
  private static final class AfterInterim {
    private static final int MOST = 100;

    static Answer read(InputStream rest) throws IOException {
      SessionInputBuffer buffer = new SessionInputBufferImpl(1 << 16, 1 << 16);
      DefaultHttpResponseParser parser =
          new DefaultHttpResponseParser(
              Http1Config.custom().setMaxLineLength(1 << 16).setMaxHeaderCount(1000).build());
      try {
        for (int i = 0; i < MOST; i++) {
          ClassicHttpResponse response = parser.parse(buffer, rest);
          if (response == null) {
            break;
          } else if (!isInterim(response.getCode())) {
            return of(response, buffer, rest);
          }
        }
      } catch (HttpException e) {
        throw new IOException(e.getMessage(), e);
      }
      throw new IOException("no final answer follows the interim ones");
    }

    private static Answer of(
        ClassicHttpResponse response, SessionInputBuffer buffer, InputStream rest)
        throws HttpException {
      long length = DefaultContentLengthStrategy.INSTANCE.determineLength(response);
      InputStream body =
          length >= 0
              ? new ContentLengthInputStream(buffer, rest, length)
              : length == ContentLengthStrategy.CHUNKED
                  ? new ChunkedInputStream(buffer, rest)
                  : new IdentityInputStream(buffer, rest);
      return new Answer(
          response.getCode(),
          name ->
              Optional.ofNullable(response.getLastHeader(name)).map(Header::getValue).orElse(null),
          Math.max(-1, length),
          () ->
              new FilterInputStream(body) {
                @Override
                public void close() throws IOException {
                  rest.close();
                }
              });
    }
  }
}
