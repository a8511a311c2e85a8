package dev.packager.pipeline;

import dev.packager.model.Log;
import dev.packager.model.PackagerException;
import dev.packager.model.ProxyRoute;
import dev.packager.node.Call;
import dev.packager.node.NodeProject;
import dev.packager.node.RunningCommand;
import dev.packager.project.PackageScripts;
import dev.packager.project.ProxyReader;
import dev.packager.serve.DevServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The project's own development server, behind our port and the POM's routes. */
record ScriptServer(Build build, DevServer server, Map<String, String> routes) {
  private static final List<String> TAKE_A_PORT =
      List.of(
          "vite",
          "ng serve",
          "webpack serve",
          "webpack-dev-server",
          "vue-cli-service serve",
          "next dev",
          "nuxt dev",
          "nuxi dev",
          "astro dev",
          "react-router dev",
          "parcel");
  private static final Pattern ADDRESS =
      Pattern.compile("(https?)://(?:localhost|127\\.0\\.0\\.1|0\\.0\\.0\\.0|\\[::1?]):(\\d{1,5})");

  /** The script that starts it, else the bundler that the app lists; null if it has neither. */
  @Nullable Call call() {
    PackageScripts scripts = build.jobs().scripts();
    String name = scripts.server();
    return name != null
        ? Call.script(name)
        : scripts.lists("vite") ? Call.tool(List.of("vite")) : null;
  }

  /** Returns only when this thread is interrupted. */
  boolean run() {
    PackageScripts scripts = build.jobs().scripts();
    Call call =
        Objects.requireNonNullElseGet(
            call(), () -> Call.script(scripts.named("dev", "the script's name")));
    List<ProxyRoute> all = new ArrayList<>(ProxyReader.ofPom(routes));
    int port = freePort();
    call.set("PORT", String.valueOf(port));
    TAKE_A_PORT.forEach(command -> call.give(command, "--port=" + port));
    ScriptBuild.applyMode(call, build.settings().app().chosen(), scripts);
    boolean takesPort =
        call.steps(scripts).stream().anyMatch(step -> TAKE_A_PORT.stream().anyMatch(step::runs));
    NodeProject node = build.jobs().node();
    Log log = build.workspace().log();
    try (RunningCommand running = node.start(call, true)) {
      URI address = null;
      while (running.isAlive()) {
        if (address == null
            && (address = listening(port, takesPort, running.output(), all)) != null) {
          all.add(new ProxyRoute("/", address, false, false, Map.of(), List.of(), false));
          server.forwardAll(all);
          log.info("");
          log.info("App:   " + server.url());
          log.info("Press Ctrl+C to stop.");
        }
        Thread.sleep(100);
      }
      throw node.failure(call, running).withAdvice("Save a file to start it again.");
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return true;
    } finally {
      server.forward(List.of(), false);
    }
  }

  private static int freePort() {
    try (ServerSocket socket = new ServerSocket(0)) {
      return socket.getLocalPort();
    } catch (IOException e) {
      throw PackagerException.cannot("find a free port", e);
    }
  }

  /** A server that we could not give our port is where it says that it is. */
  private @Nullable URI listening(
      int port, boolean takesPort, String output, List<ProxyRoute> others) {
    List<URI> candidates = new ArrayList<>();
    for (String line :
        output.lines().filter(each -> !each.toLowerCase(Locale.ROOT).contains("proxy")).toList()) {
      for (Matcher found = ADDRESS.matcher(line); found.find(); ) {
        int said = Integer.parseInt(found.group(2));
        boolean isOther =
            server.url().endsWith(":" + said + "/")
                || others.stream().anyMatch(route -> route.port() == said);
        if (said == port || (!takesPort && !isOther && said <= 65535)) {
          candidates.add(
              said == port ? 0 : candidates.size(),
              URI.create(found.group(1) + "://localhost:" + said));
        }
      }
    }
    candidates.add(URI.create("http://localhost:" + port));
    return candidates.stream().filter(ScriptServer::answers).findFirst().orElse(null);
  }

  private static boolean answers(URI address) {
    for (String host : List.of("127.0.0.1", "::1")) {
      try (Socket socket = new Socket(java.net.Proxy.NO_PROXY)) {
        socket.connect(new InetSocketAddress(host, address.getPort()), 1000);
        return true;
      } catch (IOException e) {
        // Not yet, or not at this address.
      }
    }
    return false;
  }
}
