package dev.packager.serve;

import dev.packager.model.PackagePaths;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import org.apache.hc.core5.http.ClassicHttpRequest;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.Header;
import org.apache.hc.core5.http.HttpException;
import org.apache.hc.core5.http.HttpRequestFactory;
import org.apache.hc.core5.http.HttpVersion;
import org.apache.hc.core5.http.config.CharCodingConfig;
import org.apache.hc.core5.http.config.Http1Config;
import org.apache.hc.core5.http.impl.io.DefaultBHttpServerConnection;
import org.apache.hc.core5.http.impl.io.DefaultBHttpServerConnectionFactory;
import org.apache.hc.core5.http.impl.io.DefaultHttpRequestParser;
import org.apache.hc.core5.http.io.entity.EntityTemplate;
import org.apache.hc.core5.http.message.BasicClassicHttpRequest;
import org.apache.hc.core5.http.message.BasicClassicHttpResponse;
import org.apache.hc.core5.http.message.MessageSupport;
import org.apache.hc.core5.io.IOCallback;
import org.jspecify.annotations.Nullable;

/** One request on a browser's connection, and its response. */
final class Exchange {
  /** A login's cookies can be long. */
  static final Http1Config LIMITS =
      Http1Config.custom().setMaxLineLength(1 << 16).setMaxHeaderCount(500).build();

  /** Each byte of a header is one character, and goes on as it came. */
  static final Charset HEADERS = StandardCharsets.ISO_8859_1;

  /** Keeps the path as it was sent, where the default would read "//a/b" as a host. */
  private static final HttpRequestFactory<ClassicHttpRequest> VERBATIM =
      new HttpRequestFactory<>() {
        @Override
        public ClassicHttpRequest newHttpRequest(String method, String target) {
          return new BasicClassicHttpRequest(method, null, null, target);
        }

        @Override
        public ClassicHttpRequest newHttpRequest(String method, URI target) {
          return newHttpRequest(method, target.toString());
        }
      };

  final ClassicHttpRequest request;

  /** Its status is set when it is sent. */
  final ClassicHttpResponse response = new BasicClassicHttpResponse(200);

  private final Socket socket;
  private final DefaultBHttpServerConnection connection;
  private boolean isReusable;

  /** Answers a request. */
  interface Handler {
    void handle(Exchange exchange) throws IOException, HttpException;
  }

  private Exchange(
      Socket socket, DefaultBHttpServerConnection connection, ClassicHttpRequest request) {
    this.socket = socket;
    this.connection = connection;
    this.request = request;
    isReusable =
        HttpVersion.HTTP_1_1.equals(request.getVersion())
            && !header("Connection").equalsIgnoreCase("close");
  }

  /** Answers the requests of one connection until it ends. */
  static void serve(Socket socket, Handler handler) throws IOException, HttpException {
    DefaultBHttpServerConnection connection =
        DefaultBHttpServerConnectionFactory.builder()
            .http1Config(LIMITS)
            .charCodingConfig(CharCodingConfig.custom().setCharset(HEADERS).build())
            .requestParserFactory(config -> new DefaultHttpRequestParser(LIMITS, null, VERBATIM))
            .build()
            .createConnection(socket);
    for (ClassicHttpRequest request = connection.receiveRequestHeader();
        request != null;
        request = connection.receiveRequestHeader()) {
      connection.receiveRequestEntity(request);
      Exchange exchange = new Exchange(socket, connection, request);
      handler.handle(exchange);
      if (!exchange.isReusable) {
        return;
      }
    }
  }

  String header(String name) {
    Header header = request.getFirstHeader(name);
    return header == null ? "" : header.getValue();
  }

  /** The path and the query, as they were sent. */
  String target() {
    return request.getPath();
  }

  /** The decoded path. */
  String path() {
    return PackagePaths.fromUrl(target().replaceFirst("(?s)\\?.*", ""));
  }

  /** With its question mark, or empty. */
  String query() {
    return target().replaceFirst("^[^?]*", "");
  }

  boolean isHead() {
    return request.getMethod().equals("HEAD");
  }

  /** Whether a browser is going to show the answer as a page. */
  boolean isNavigation() {
    return header("Accept").contains("text/html") && !header("Sec-Fetch-Mode").endsWith("cors");
  }

  /** The request's body, or null if it has none. */
  @Nullable InputStream body() throws IOException, HttpException {
    if (header("Expect").equalsIgnoreCase("100-continue")) {
      request.removeHeaders("Expect");
      connection.sendResponseHeader(new BasicClassicHttpResponse(100));
      connection.flush();
    }
    return request.getEntity() == null ? null : request.getEntity().getContent();
  }

  /**
   * Sends the response.
   *
   * @param length negative if it is not known
   */
  void send(int status, long length, IOCallback<OutputStream> body)
      throws IOException, HttpException {
    // A browser reads no answer until it has sent all.
    if (request.getEntity() != null && !request.containsHeader("Expect")) {
      request.getEntity().getContent().close();
    }
    isReusable &= !request.containsHeader("Expect");
    response.setCode(status);
    boolean hasBody = MessageSupport.canResponseHaveBody(request.getMethod(), response);
    if (length >= 0) {
      response.setHeader("Content-Length", length);
    } else if (hasBody && HttpVersion.HTTP_1_1.equals(request.getVersion())) {
      response.setHeader("Transfer-Encoding", "chunked");
    }
    if (!isReusable) {
      response.setHeader("Connection", "close");
    }
    connection.sendResponseHeader(response);
    connection.flush();
    if (hasBody) {
      response.setEntity(new EntityTemplate(length, null, null, out -> writeOrBreakOff(body, out)));
      connection.sendResponseEntity(response);
      connection.flush();
    }
  }

  /** Otherwise the last chunk would follow, and the browser would take a part for the whole. */
  private void writeOrBreakOff(IOCallback<OutputStream> body, OutputStream out) throws IOException {
    try {
      body.execute(out);
    } catch (IOException e) {
      socket.close();
      throw e;
    }
  }

  /** Agrees to another protocol, and gives the socket over to it. */
  Socket switchProtocols() throws IOException, HttpException {
    isReusable = false;
    response.setCode(101);
    connection.sendResponseHeader(response);
    connection.flush();
    return socket;
  }
}
