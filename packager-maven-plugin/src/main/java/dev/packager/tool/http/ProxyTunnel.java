package dev.packager.tool.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketAddress;
import java.net.URI;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.SSLSocketFactory;

/**
 * TLS through a proxy that wants a login. The JDK refuses Basic on its own tunnels unless a global
 * switch was set before anything in the JVM used HTTP, which a plugin cannot arrange. So we send
 * CONNECT ourselves; the handshake and the check of the host's name remain the JDK's.
 */
final class ProxyTunnel extends SSLSocketFactory {
  private static final int LONGEST_ANSWER = 1 << 16;

  private final SSLSocketFactory tls;
  private final Network.Proxy proxy;
  private final String authority;
  private final int readMillis;

  /** The proxy answered CONNECT with a failure. */
  static final class RefusedException extends IOException {
    private static final long serialVersionUID = 1L;
    final int status;

    RefusedException(int status) {
      super("the proxy answered HTTP " + status);
      this.status = status;
    }
  }

  ProxyTunnel(SSLSocketFactory tls, Network.Proxy proxy, URI url, int readMillis) {
    this.tls = tls;
    this.proxy = proxy;
    this.authority = url.getHost() + ":" + (url.getPort() < 0 ? 443 : url.getPort());
    this.readMillis = readMillis;
  }

  /** A plain socket that reaches the host through the proxy. The JDK then layers TLS on it. */
  @Override
  public Socket createSocket() {
    return new Socket(java.net.Proxy.NO_PROXY) {
      @Override
      public void connect(SocketAddress host, int timeout) throws IOException {
        try {
          super.connect(new InetSocketAddress(proxy.host(), proxy.port()), timeout);
          setSoTimeout(readMillis);
          open(this);
        } catch (IOException e) {
          close();
          throw e;
        }
      }
    };
  }

  @Override
  public Socket createSocket(Socket tunnel, String host, int port, boolean autoClose)
      throws IOException {
    return tls.createSocket(tunnel, host, port, autoClose);
  }

  @Override
  public Socket createSocket(String host, int port) throws IOException {
    throw direct();
  }

  @Override
  public Socket createSocket(String host, int port, InetAddress local, int localPort)
      throws IOException {
    throw direct();
  }

  @Override
  public Socket createSocket(InetAddress host, int port) throws IOException {
    throw direct();
  }

  @Override
  public Socket createSocket(InetAddress host, int port, InetAddress local, int localPort)
      throws IOException {
    throw direct();
  }

  @Override
  public String[] getDefaultCipherSuites() {
    return tls.getDefaultCipherSuites();
  }

  @Override
  public String[] getSupportedCipherSuites() {
    return tls.getSupportedCipherSuites();
  }

  private IOException direct() {
    return new IOException("the tunnel through " + proxy + " was lost");
  }

  private void open(Socket socket) throws IOException {
    String request =
        String.join(
            "\r\n",
            "CONNECT " + authority + " HTTP/1.1",
            "Host: " + authority,
            "Proxy-Authorization: " + Network.basic(proxy.username(), proxy.password()),
            "\r\n");
    socket.getOutputStream().write(request.getBytes(ISO_8859_1));
    // Byte by byte, because what follows the blank line belongs to TLS.
    InputStream in = socket.getInputStream();
    StringBuilder answer = new StringBuilder();
    while (answer.indexOf("\n\n", answer.length() - 2) < 0) {
      int next = in.read();
      if (next < 0 || answer.length() > LONGEST_ANSWER) {
        throw new EOFException("the proxy did not answer in HTTP");
      }
      if (next != '\r') {
        answer.append((char) next);
      }
    }
    Matcher status = Pattern.compile("HTTP/\\S+ (\\d{3})").matcher(answer);
    if (!status.lookingAt()) {
      throw new EOFException("the proxy did not answer in HTTP");
    }
    if (!status.group(1).startsWith("2")) {
      throw new RefusedException(Integer.parseInt(status.group(1)));
    }
  }
}
