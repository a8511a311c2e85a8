package dev.packager.serve;

import static java.util.Objects.requireNonNull;

import dev.packager.model.Log;
import dev.packager.model.ProxyRoute;
import dev.packager.model.SafeText;
import dev.packager.model.Task;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.charset.CodingErrorAction;
import java.security.GeneralSecurityException;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import org.apache.hc.core5.http.ClassicHttpRequest;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.Header;
import org.apache.hc.core5.http.HttpException;
import org.apache.hc.core5.http.HttpMessage;
import org.apache.hc.core5.http.impl.io.DefaultBHttpClientConnection;
import org.apache.hc.core5.http.io.entity.EntityTemplate;
import org.apache.hc.core5.http.message.BasicClassicHttpRequest;
import org.apache.hc.core5.http.message.BasicClassicHttpResponse;
import org.apache.hc.core5.http.message.MessageSupport;
import org.apache.hc.core5.ssl.SSLContexts;
import org.jspecify.annotations.Nullable;

/**
 * Passes one request on to a route's server, on a connection of its own, and the response back.
 *
 * @param client the start of a script's tag, to be added if the response is a page; or null
 */
record Forwarding(
    Exchange exchange, ProxyRoute route, int ownPort, Log log, @Nullable String client) {
  private static final int CONNECT_MILLIS = 10_000;

  private static final Pattern COOKIE_PATH = Pattern.compile("(?i)(;\\s*path=)([^;]*)");

  /** These are of one connection, and end with it (RFC 9110, 7.6.1). */
  private static final Set<String> OF_THE_CONNECTION =
      Set.of(
          "connection",
          "keep-alive",
          "proxy-authorization",
          "proxy-connection",
          "te",
          "trailer",
          "transfer-encoding",
          "upgrade");

  void run() throws IOException, HttpException {
    Socket socket;
    try {
      socket = connect();
    } catch (IOException e) {
      refuse(
          "Packager cannot reach " + route.origin() + ": " + e.getMessage(),
          "Start that server, or correct the route.");
      return;
    }
    try (socket) {
      DefaultBHttpClientConnection server =
          new DefaultBHttpClientConnection(
              Exchange.LIMITS,
              Exchange.HEADERS.newDecoder(),
              Exchange.HEADERS.newEncoder().onUnmappableCharacter(CodingErrorAction.REPLACE));
      server.bind(socket);
      ClassicHttpResponse response;
      try {
        response = ask(server);
      } catch (IOException | HttpException e) {
        refuse(route.origin() + " gave no answer: " + e.getMessage(), "Look at that server's log.");
        return;
      }
      copyHeaders(response);
      if (response.getCode() == 101) {
        tunnel(server, socket, response);
      } else if (client != null && ForwardedPage.isPage(exchange, response)) {
        ForwardedPage.send(exchange, response.getCode(), rest(server, response), client);
      } else {
        answer(server, response);
      }
    }
  }

  private void refuse(String cause, String remedy) throws IOException, HttpException {
    String message = "The back end is down. " + cause + ". " + remedy;
    log.warn(
        SafeText.printable(exchange.request.getMethod() + " " + exchange.path()) + ": " + message);
    if (client != null) {
      // It may only be restarting.
      exchange.response.setHeader("Refresh", "2");
    }
    Reply.text(502, message).send(exchange);
  }

  /** A name such as localhost has two addresses, of which a server may listen on either. */
  private Socket connect() throws IOException {
    IOException failure = null;
    for (InetAddress address : InetAddress.getAllByName(route.target().getHost())) {
      if (address.isLoopbackAddress() && route.port() == ownPort) {
        throw new IOException(
            "that is the development server itself; give it another with -Dpackager.port");
      }
      Socket socket = new Socket(java.net.Proxy.NO_PROXY);
      try {
        socket.connect(new InetSocketAddress(address, route.port()), CONNECT_MILLIS);
        socket.setTcpNoDelay(true);
        return route.isTls() ? secured(socket) : socket;
      } catch (IOException e) {
        socket.close();
        failure = failure == null ? e : failure;
      }
    }
    throw requireNonNull(failure);
  }

  private Socket secured(Socket plain) throws IOException {
    try {
      SSLSocketFactory factory =
          route.isSecure()
              ? (SSLSocketFactory) SSLSocketFactory.getDefault()
              : SSLContexts.custom()
                  .loadTrustMaterial(null, (chain, type) -> true)
                  .build()
                  .getSocketFactory();
      SSLSocket socket =
          (SSLSocket) factory.createSocket(plain, route.target().getHost(), route.port(), true);
      SSLParameters parameters = socket.getSSLParameters();
      parameters.setEndpointIdentificationAlgorithm(route.isSecure() ? "HTTPS" : null);
      socket.setSSLParameters(parameters);
      socket.startHandshake();
      return socket;
    } catch (GeneralSecurityException e) {
      throw new IOException(e);
    }
  }

  private ClassicHttpResponse ask(DefaultBHttpClientConnection server)
      throws IOException, HttpException {
    InputStream body = exchange.body();
    ClassicHttpRequest request = request(body != null);
    server.sendRequestHeader(request);
    server.flush();
    if (body != null) {
      try {
        request.setEntity(new EntityTemplate(-1, null, null, out -> pump(body, out)));
        server.sendRequestEntity(request);
        server.flush();
      } catch (IOException e) {
        // A server that refuses an upload says why, and then stops reading.
        log.debug("The request's body did not get through: " + e);
      }
    }
    while (true) {
      ClassicHttpResponse response = server.receiveResponseHeader();
      if (response == null) {
        throw new IOException("it closed the connection");
      }
      if (response.getCode() >= 200 || response.getCode() == 101) {
        return response;
      }
    }
  }

  private ClassicHttpRequest request(boolean hasBody) {
    ClassicHttpRequest request =
        new BasicClassicHttpRequest(
            exchange.request.getMethod(), null, null, route.forwarded(exchange.target()));
    endToEnd(exchange.request).forEach(request::addHeader);
    if (hasBody && exchange.request.containsHeader("Transfer-Encoding")) {
      request.removeHeaders("Content-Length");
      request.setHeader("Transfer-Encoding", "chunked");
    }
    boolean upgrades =
        exchange.request.containsHeader("Upgrade") && !exchange.header("Upgrade").startsWith("h2");
    request.setHeader("Connection", upgrades ? "Upgrade" : "close");
    if (upgrades) {
      request.setHeader("Upgrade", exchange.header("Upgrade"));
    }
    if (route.changesOrigin()) {
      request.setHeader("Host", route.authority());
      if (exchange.header("Origin").equals(ownOrigin())) {
        request.setHeader("Origin", route.origin());
      }
    }
    if (client != null) {
      ForwardedPage.askForText(request);
    }
    route.headers().forEach(request::setHeader);
    return request;
  }

  private String ownOrigin() {
    return "http://" + exchange.header("Host");
  }

  private static List<Header> endToEnd(HttpMessage message) {
    Set<String> left = new HashSet<>(OF_THE_CONNECTION);
    for (Header connection : message.getHeaders("Connection")) {
      MessageSupport.parseTokens(connection)
          .forEach(name -> left.add(name.toLowerCase(Locale.ROOT)));
    }
    left.remove("content-length");
    return Stream.of(message.getHeaders())
        .filter(header -> !left.contains(header.getName().toLowerCase(Locale.ROOT)))
        .toList();
  }

  /** Redirects and cookies are made to lead back here. */
  private void copyHeaders(ClassicHttpResponse response) {
    exchange.response.setHeaders();
    for (Header header : endToEnd(response)) {
      String value = header.getValue();
      switch (header.getName().toLowerCase(Locale.ROOT)) {
        case "location" -> value = ownLocation(value);
        case "set-cookie" ->
            value =
                COOKIE_PATH
                    .matcher(value.replaceAll("(?i);\\s*domain=[^;]*", ""))
                    .replaceAll(
                        found -> "$1" + Matcher.quoteReplacement(route.ownPath(found.group(2))));
        default -> {}
      }
      exchange.response.addHeader(header.getName(), value);
    }
  }

  private String ownLocation(String location) {
    Matcher target =
        Pattern.compile("(?i)" + Pattern.quote(route.origin()) + "(?=[/?#]|$)").matcher(location);
    return target.lookingAt()
            || target.usePattern(Pattern.compile(Pattern.quote(ownOrigin()) + "(?=/)")).lookingAt()
        ? ownOrigin() + route.ownPath(location.substring(target.end()))
        : route.ownPath(location);
  }

  private void answer(DefaultBHttpClientConnection server, ClassicHttpResponse response)
      throws IOException, HttpException {
    Header length =
        response.containsHeader("Transfer-Encoding")
            ? null
            : response.getFirstHeader("Content-Length");
    exchange.response.removeHeaders("Content-Length");
    exchange.send(
        response.getCode(),
        length != null && length.getValue().matches("\\d{1,18}")
            ? Long.parseLong(length.getValue())
            : -1,
        out -> pump(rest(server, response), out));
  }

  private static InputStream rest(DefaultBHttpClientConnection server, ClassicHttpResponse response)
      throws IOException {
    try {
      server.receiveResponseEntity(response);
    } catch (HttpException e) {
      throw new IOException(e);
    }
    return response.getEntity() == null
        ? InputStream.nullInputStream()
        : response.getEntity().getContent();
  }

  /** Copies both ways until either side ends, as a WebSocket needs. */
  private void tunnel(
      DefaultBHttpClientConnection server, Socket socket, ClassicHttpResponse response)
      throws IOException, HttpException {
    exchange.response.setHeader("Connection", "Upgrade");
    Stream.of(response.getHeaders("Upgrade")).forEach(exchange.response::addHeader);
    // As a body with no length, it includes what came right behind the headers.
    InputStream fromServer = rest(server, new BasicClassicHttpResponse(200));
    Socket browser = exchange.switchProtocols();
    Task.start(
        "tunnel",
        () -> {
          try (socket) {
            pump(browser.getInputStream(), socket.getOutputStream());
          }
          return true;
        });
    pump(fromServer, browser.getOutputStream());
  }

  /** Each piece goes on as it comes, so that streams and events are not held back. */
  private static void pump(InputStream in, OutputStream out) throws IOException {
    byte[] buffer = new byte[1 << 16];
    for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
      out.write(buffer, 0, count);
      out.flush();
    }
  }
}
