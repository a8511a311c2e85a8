package dev.packager.serve;

import dev.packager.model.CompiledModule;
import dev.packager.model.Content;
import dev.packager.model.Diagnostic;
import dev.packager.model.Log;
import dev.packager.model.PackagerException;
import dev.packager.model.ProxyRoute;
import dev.packager.model.Task;
import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apache.hc.core5.http.HttpException;

/** Serves a site on loopback, and tells its open pages about each build. */
public final class DevServer implements AutoCloseable {
  /** The file, if the site has it, that answers when a browser goes to an unknown path. */
  public static final String FALLBACK = "200.html";

  private final LiveSite site = new LiveSite();
  private final ServerSocket server;
  private final SiteHandler handler;
  private final Set<Socket> open = ConcurrentHashMap.newKeySet();
  private final Log log;
  private final Task<Boolean> accepting;
  private final ExecutorService threads =
      Executors.newCachedThreadPool(
          task -> {
            Thread thread = new Thread(task, "packager-serve");
            thread.setDaemon(true);
            return thread;
          });

  /** Starts listening; port 0 takes any free port. */
  public DevServer(int port, Log log) {
    this.log = log;
    server = bind(port);
    handler = new SiteHandler(site, server.getLocalPort(), log);
    accepting = Task.start("serve", this::accept);
  }

  private boolean accept() {
    try {
      while (true) {
        Socket socket = server.accept();
        open.add(socket);
        threads.execute(() -> serve(socket));
      }
    } catch (IOException | RejectedExecutionException e) {
      log.debug("The server has stopped: " + e);
      return true;
    }
  }

  private void serve(Socket socket) {
    try (socket) {
      // Otherwise a small write, such as the reload signal, can wait 40 ms for an acknowledgement.
      socket.setTcpNoDelay(true);
      Exchange.serve(socket, handler);
    } catch (IOException | HttpException e) {
      log.debug("A connection has ended: " + e);
    } finally {
      open.remove(socket);
    }
  }

  private static ServerSocket bind(int port) {
    String remedy =
        "choose another with -Dpackager.port="
            + (port < 1024 || port >= 65_535 ? 8080 : port + 1)
            + " (0 takes any free port).";
    if (port < 0 || port > 65_535) {
      throw new PackagerException(port + " is not a port", "Ports go up to 65535: " + remedy);
    }
    try {
      InetAddress loopback = InetAddress.getByAddress(new byte[] {127, 0, 0, 1});
      return new ServerSocket(port, 200, loopback);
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
    return "http://127.0.0.1:" + server.getLocalPort() + "/";
  }

  /** Reloads the open pages now. The files are asked for once, when the first request comes. */
  public void show(Supplier<Map<String, Content>> files) {
    site.show(files, null);
  }

  /**
   * The same for a build that differs from the last only in these modules, which pages can swap.
   */
  public void show(Supplier<Map<String, Content>> files, Collection<CompiledModule> changed) {
    site.show(files, changed);
  }

  /** Lets pages swap modules that are ready before their build is. */
  public void offer(Collection<CompiledModule> modules) {
    site.offer(modules);
  }

  /**
   * From now on, passes these requests to other servers. The first route that fits counts.
   *
   * @param hasEntries whether the site's files are for pages that those servers render
   */
  public void forward(List<ProxyRoute> routes, boolean hasEntries) {
    handler.hasSite = true;
    handler.hasEntries = hasEntries;
    handler.routes = routes;
  }

  /**
   * The same for routes that stand for the site too, service workers included. It reloads the open
   * pages.
   */
  public void forwardAll(List<ProxyRoute> routes) {
    handler.hasSite = false;
    handler.routes = List.copyOf(routes);
    show(Map::of);
  }

  /**
   * Takes whether the server that renders the pages has a file of its own at a path in the site.
   */
  public void leave(Predicate<String> isTheirs) {
    handler.isTheirs = isTheirs;
  }

  /** Shows the errors over the open pages. The last good site is still served. */
  public void fail(List<Diagnostic> errors) {
    site.fail(errors);
  }

  @Override
  public void close() {
    threads.shutdownNow();
    try {
      server.close();
      // The port is free only once that thread has woken.
      if (!Thread.currentThread().isInterrupted()) {
        accepting.join();
      }
      for (Socket socket : open) {
        socket.close();
      }
    } catch (IOException e) {
      log.debug("cannot close a socket: " + e);
    }
  }
}
