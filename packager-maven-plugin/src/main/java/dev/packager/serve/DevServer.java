package dev.packager.serve;

import com.sun.net.httpserver.HttpServer;
import dev.packager.model.Content;
import dev.packager.model.Diagnostic;
import dev.packager.model.Log;
import dev.packager.model.PackagerException;
import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;

/** Serves a site on loopback, and tells its open pages about each build. */
public final class DevServer implements AutoCloseable {
  /** The file, if the site has it, that answers when a browser goes to an unknown path. */
  public static final String FALLBACK = "200.html";

  private static final String NO_DELAY = "sun.net.httpserver.nodelay";

  private final LiveSite site = new LiveSite();
  private final HttpServer server;
  private final ExecutorService threads =
      Executors.newCachedThreadPool(
          task -> {
            Thread thread = new Thread(task, "packager-serve");
            thread.setDaemon(true);
            return thread;
          });

  /** Starts listening; port 0 takes any free port. */
  public DevServer(int port, Log log) {
    // Otherwise a small write, such as the reload signal, can wait 40 ms for an acknowledgement.
    System.getProperties().putIfAbsent(NO_DELAY, "true");
    server = bind(port);
    server.createContext("/", new SiteHandler(site, log));
    server.setExecutor(threads);
    server.start();
  }

  private static HttpServer bind(int port) {
    String remedy =
        "choose another with -Dpackager.port="
            + (port < 1024 || port >= 65_535 ? 8080 : port + 1)
            + " (0 takes any free port).";
    if (port < 0 || port > 65_535) {
      throw new PackagerException(port + " is not a port", "Ports go up to 65535: " + remedy);
    }
    try {
      InetAddress loopback = InetAddress.getByAddress(new byte[] {127, 0, 0, 1});
      return HttpServer.create(new InetSocketAddress(loopback, port), 0);
    } catch (IOException e) {
      boolean inUse =
          e instanceof BindException
              && (port >= 1024 || String.valueOf(e.getMessage()).contains("in use"));
      PackagerException failure =
          inUse
              ? new PackagerException(
                  "port " + port + " is in use, perhaps by another packager:serve",
                  "Stop that program, or " + remedy)
              : new PackagerException(
                  "cannot listen on port " + port + ": " + e.getMessage(),
                  "If the system reserves it, " + remedy);
      failure.initCause(e);
      throw failure;
    }
  }

  /** Ends with a slash. */
  public String url() {
    return "http://127.0.0.1:" + server.getAddress().getPort() + "/";
  }

  /** Reloads the open pages now. The files are asked for once, when the first request comes. */
  public void show(Supplier<Map<String, Content>> files) {
    site.show(files);
  }

  /** Shows the errors over the open pages. The last good site is still served. */
  public void fail(List<Diagnostic> errors) {
    site.fail(errors);
  }

  @Override
  public void close() {
    threads.shutdownNow();
    server.stop(0);
  }
}
