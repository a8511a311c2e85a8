package dev.packager.tool.browser;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.store.AtomicFiles;
import dev.packager.tool.Platform;
import java.io.BufferedReader;
import java.io.EOFException;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** A headless browser with a profile of its own. Closing it, or ending the JVM, removes both. */
final class BrowserProcess implements AutoCloseable {
  private static final String LISTENING = "DevTools listening on ";
  private static final int START_SECONDS = 60;
  private static final int LINES_KEPT = 8;
  // The browser makes a Unix socket below TMPDIR, and a socket's path has at most 107 bytes.
  private static final int LONGEST_TMPDIR = 55;

  private static final List<String> FLAGS =
      List.of(
          "--headless",
          "--remote-debugging-port=0",
          "--window-size=1280,800",
          "--no-first-run",
          "--no-default-browser-check",
          "--mute-audio",
          "--disable-extensions",
          "--disable-default-apps",
          "--disable-component-extensions-with-background-pages",
          "--disable-dev-shm-usage",
          "--disable-hang-monitor",
          "--disable-popup-blocking",
          // Never ask for the user's keychain.
          "--password-store=basic",
          "--use-mock-keychain",
          // Timers run at full speed although no window is in front.
          "--disable-background-timer-throttling",
          "--disable-backgrounding-occluded-windows",
          "--disable-renderer-backgrounding",
          // Only the page uses the network.
          "--disable-background-networking",
          "--disable-component-update",
          "--disable-client-side-phishing-detection",
          "--disable-domain-reliability",
          "--disable-breakpad",
          "--disable-sync",
          "--no-pings",
          // No switch stops these two requests, so they get addresses that the browser refuses.
          "--component-updater=url-source=about:blank",
          "--gaia-url=https://sign-in.invalid:1",
          "--disable-features=AutofillServerCommunication,MediaRouter,"
              + "NetworkTimeServiceQuerying,OptimizationHints,Translate,"
              // Two hidden pages for the address bar, which slow the start.
              + "WebUIOmniboxPopup,WebUIOmniboxAimPopup",
          // Edge on Windows would start itself again, as a process that is not our child.
          "--edge-skip-compat-layer-relaunch",
          // So would Chrome 138 and later, from an Administrator's shell.
          "--do-not-de-elevate");

  private final Path profile;
  private final Process process;
  private final Thread onShutdown = new Thread(this::destroy, "packager-browser-cleanup");
  private final CompletableFuture<URI> endpoint = new CompletableFuture<>();
  private final Deque<String> lastLines = new ArrayDeque<>();
  private final Set<ProcessHandle> family = new LinkedHashSet<>();
  private @Nullable Process watchdog;

  BrowserProcess(Path executable, List<String> arguments) throws IOException {
    profile = Files.createTempDirectory("packager-");
    try {
      process = command(executable, arguments).start();
    } catch (IOException e) {
      AtomicFiles.deleteTree(profile);
      throw e;
    }
    Runtime.getRuntime().addShutdownHook(onShutdown);
    Thread reader = new Thread(this::readOutput, "packager-browser-output");
    reader.setDaemon(true);
    reader.start();
  }

  private ProcessBuilder command(Path executable, List<String> arguments) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(executable.toString());
    command.addAll(FLAGS);
    command.add("--user-data-dir=" + profile);
    boolean linux = Platform.current().os() == Platform.Os.LINUX;
    if (linux && Integer.valueOf(0).equals(Files.getAttribute(profile, "unix:uid"))) {
      // As root, as in most containers, the browser refuses to start with its sandbox.
      command.add("--no-sandbox");
    }
    command.addAll(arguments);
    command.add("about:blank");
    ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
    builder.environment().put("BREAKPAD_DUMP_LOCATION", profile.resolve("crashes").toString());
    if (linux && profile.toString().length() <= LONGEST_TMPDIR) {
      builder.environment().put("TMPDIR", profile.toString());
    }
    return builder;
  }

  private void readOutput() {
    try (BufferedReader output = process.inputReader(UTF_8)) {
      for (String line = output.readLine(); line != null; line = output.readLine()) {
        if (line.startsWith(LISTENING)) {
          endpoint.complete(URI.create(line.substring(LISTENING.length()).strip()));
        } else if (!line.isBlank()) {
          remember(line);
        }
      }
      endpoint.completeExceptionally(new EOFException());
    } catch (IOException | IllegalArgumentException e) {
      endpoint.completeExceptionally(e);
    }
  }

  private void remember(String line) {
    synchronized (lastLines) {
      lastLines.add(line);
      if (lastLines.size() > LINES_KEPT) {
        lastLines.remove();
      }
    }
  }

  /** Waits for the address of the browser's DevTools socket. */
  URI endpoint() throws IOException, InterruptedException {
    try {
      URI address = endpoint.get(START_SECONDS, TimeUnit.SECONDS);
      noteFamily();
      startWatchdog();
      return address;
    } catch (ExecutionException | TimeoutException e) {
      String what =
          e instanceof TimeoutException
              ? "it did not answer in " + START_SECONDS + " s"
              : "it ended at once";
      synchronized (lastLines) {
        throw new IOException(
            what
                + (lastLines.isEmpty() ? "" : ", saying:\n    " + String.join("\n    ", lastLines)),
            e);
      }
    }
  }

  /**
   * A shell that ends the browser when its own input ends, as that does even if the JVM is killed.
   */
  private synchronized void startWatchdog() throws IOException {
    List<String> command = new ArrayList<>();
    if (Platform.current().os() == Platform.Os.WINDOWS) {
      command.addAll(List.of("cmd", "/c", "set /p unused= & taskkill /F /T /PID " + process.pid()));
    } else {
      command.addAll(
          List.of(
              "/bin/sh",
              "-c",
              "trap '' INT HUP; read unused; kill -9 \"$@\"; sleep 1; rm -rf \"$0\"",
              profile.toString(),
              String.valueOf(process.pid())));
      family.forEach(child -> command.add(String.valueOf(child.pid())));
    }
    watchdog =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start();
  }

  /** Notes the child processes now, because nothing leads to them once their parent has crashed. */
  synchronized void noteFamily() {
    process.descendants().forEach(family::add);
  }

  /** Gives a browser that was asked to quit the time to do so. */
  void awaitExit() throws InterruptedException {
    process.waitFor(2, TimeUnit.SECONDS);
  }

  private synchronized void destroy() {
    if (watchdog != null) {
      watchdog.destroyForcibly();
    }
    noteFamily();
    process.destroyForcibly();
    family.forEach(ProcessHandle::destroyForcibly);
    boolean interrupted = Thread.interrupted();
    // A dying process may still write to the profile, and on Windows holds its files open.
    for (int attempt = 0; attempt < 100; attempt++) {
      try {
        if (process.waitFor(50, TimeUnit.MILLISECONDS) && deleteProfile()) {
          break;
        }
        Thread.sleep(50);
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private boolean deleteProfile() {
    try {
      AtomicFiles.deleteTree(profile);
      return true;
    } catch (IOException | java.nio.file.DirectoryIteratorException e) {
      return false;
    }
  }

  @Override
  public void close() {
    destroy();
    try {
      Runtime.getRuntime().removeShutdownHook(onShutdown);
    } catch (IllegalStateException e) {
      // The JVM is ending, and the hook finds nothing left to do.
      return;
    }
  }
}
