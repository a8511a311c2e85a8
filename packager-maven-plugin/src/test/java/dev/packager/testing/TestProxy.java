package dev.packager.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.util.Base64;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** A real HTTP proxy on loopback that wants a Basic login. It reaches only the test's servers. */
public final class TestProxy implements AutoCloseable {
  private final ServerSocket server;
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final List<String> requests = new CopyOnWriteArrayList<>();
  private final Set<Integer> ports = ConcurrentHashMap.newKeySet();
  private final String login;

  public TestProxy(String username, String password) throws IOException {
    login = Base64.getEncoder().encodeToString((username + ":" + password).getBytes(UTF_8));
    server = new ServerSocket(0, 0, InetAddress.getLoopbackAddress());
    threads.submit(
        () -> {
          while (true) {
            Socket client = server.accept();
            threads.submit(() -> serve(client));
          }
        });
  }

  /** Lets the proxy reach the loopback port of this URL, and returns the URL. */
  public String allow(String url) {
    ports.add(URI.create(url).getPort());
    return url;
  }

  public int port() {
    return server.getLocalPort();
  }

  /** The method and target of each request that had the right login. */
  public List<String> requests() {
    return requests;
  }

  private Void serve(Socket client) throws IOException {
    try (client) {
      StringBuilder head = new StringBuilder();
      while (head.indexOf("\r\n\r\n") < 0) {
        head.append((char) new DataInputStream(client.getInputStream()).readUnsignedByte());
      }
      if (head.indexOf("Proxy-Authorization: Basic " + login + "\r\n") < 0) {
        send(
            client,
            "HTTP/1.1 407 No\r\nProxy-Authenticate: Basic realm=\"p\"\r\nContent-Length: 0\r\nConnection: close\r\n\r\n");
        return null;
      }
      String[] line = head.toString().split(" ", 3);
      requests.add(line[0] + " " + line[1]);
      boolean tunnel = line[0].equals("CONNECT");
      URI target = URI.create(tunnel ? "//" + line[1] : line[1]);
      if (!ports.contains(target.getPort())) {
        send(client, "HTTP/1.1 403 No\r\nContent-Length: 0\r\n\r\n");
        return null;
      }
      try (Socket origin = new Socket(InetAddress.getLoopbackAddress(), target.getPort())) {
        if (tunnel) {
          send(client, "HTTP/1.1 200 Connected\r\n\r\n");
          threads.submit(() -> client.getInputStream().transferTo(origin.getOutputStream()));
        } else {
          String rest = line[2].replaceAll("(?im)^(Proxy-[\\w-]+|Connection):.*\r\n", "");
          send(
              origin,
              "GET " + target.getRawPath() + " " + rest.strip() + "\r\nConnection: close\r\n\r\n");
        }
        origin.getInputStream().transferTo(client.getOutputStream());
      }
    }
    return null;
  }

  private static void send(Socket socket, String text) throws IOException {
    socket.getOutputStream().write(text.getBytes(ISO_8859_1));
  }

  @Override
  public void close() throws IOException {
    server.close();
    threads.shutdownNow();
  }
}
