package dev.packager.tool.esbuild;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** One running esbuild, and the requests that it has not answered yet. */
final class Service {
  /** More files in flight only make esbuild's heap, and so its work, grow. */
  private static final int IN_FLIGHT = 24;

  private final Process process;
  private final String binary;
  private final Map<Integer, CompletableFuture<Map<String, Object>>> waiting =
      new ConcurrentHashMap<>();
  private final AtomicInteger ids = new AtomicInteger();
  private final Semaphore window = new Semaphore(IN_FLIGHT);
  private final OutputStream out;
  private final Packet.Encoder encoder = new Packet.Encoder();
  private volatile UnaryOperator<Map<String, Object>> callbacks = request -> Map.of();
  private volatile @Nullable RuntimeException failure;

  Service(List<String> command) {
    binary = command.get(0);
    ProcessBuilder builder = new ProcessBuilder(command);
    // Its command line collects no garbage. As a service it does so eagerly, and hands the memory
    // back only to fault it in again, which together cost a third of its time.
    builder.environment().putIfAbsent("GOGC", "1000");
    builder.environment().putIfAbsent("GODEBUG", "madvdontneed=0");
    // On few cores it competes with the JVM's compiler threads, and the system shares by thread.
    builder
        .environment()
        .putIfAbsent(
            "GOMAXPROCS", String.valueOf(Math.max(8, Runtime.getRuntime().availableProcessors())));
    process = start(builder, binary);
    out = process.getOutputStream();
    Thread reader = new Thread(this::read, "packager-esbuild");
    reader.setDaemon(true);
    reader.start();
  }

  /** Linux will not run a new program while another thread's fork still holds it open. */
  private static Process start(ProcessBuilder builder, String binary) {
    for (int attempt = 1; ; attempt++) {
      try {
        return builder.start();
      } catch (IOException e) {
        String cause = String.valueOf(e.getMessage());
        if (attempt == 20 || !cause.contains("Text file busy")) {
          throw EsbuildBinary.cannotStart(binary, cause);
        }
        java.util.concurrent.locks.LockSupport.parkNanos(20_000_000);
      }
    }
  }

  boolean isAlive() {
    return failure == null;
  }

  boolean isIdle() {
    return waiting.isEmpty();
  }

  /** Sets what answers esbuild's own requests, which a plugin's hooks are. */
  void onRequest(UnaryOperator<Map<String, Object>> handler) {
    callbacks = handler;
  }

  /** Waits while too many requests are open. The future completes on the reading thread. */
  CompletableFuture<Map<String, Object>> send(Map<String, Object> request) {
    window.acquireUninterruptibly();
    int id = ids.getAndIncrement();
    CompletableFuture<Map<String, Object>> response = new CompletableFuture<>();
    waiting.put(id, response);
    write(new Packet(id, true, request), true);
    if (failure != null) {
      failAll(failure);
    }
    return response;
  }

  private synchronized void write(Packet packet, boolean flush) {
    try {
      encoder.write(packet, out);
      if (flush) {
        out.flush();
      }
    } catch (IOException e) {
      // The reader sees the process end, and reports it with what esbuild printed.
      process.destroy();
    }
  }

  private void read() {
    try (InputStream in = new BufferedInputStream(process.getInputStream(), 1 << 16)) {
      Packet.Decoder decoder = new Packet.Decoder(in);
      decoder.readFrame(); // The version, which it has already checked.
      while (true) {
        Packet packet = decoder.next();
        if (packet.isRequest()) {
          // While a bundle is built nothing else is asked, so its answers can leave together.
          write(
              new Packet(packet.id(), false, callbacks.apply(packet.value())), in.available() == 0);
        } else {
          window.release();
          requireNonNull(waiting.remove(packet.id())).complete(packet.value());
        }
      }
    } catch (IOException e) {
      // After stop(), Maven may have closed our class loader, so nothing new may be loaded.
      if (failure == null) {
        failAll(EsbuildBinary.cannotStart(binary, "it stopped" + lastWords()));
      }
    } catch (RuntimeException | Error e) {
      failAll(e instanceof RuntimeException unchecked ? unchecked : new IllegalStateException(e));
    } finally {
      process.destroy();
    }
  }

  private String lastWords() {
    try {
      String status =
          process.waitFor(2, TimeUnit.SECONDS) ? " with status " + process.exitValue() : "";
      InputStream errors = process.getErrorStream();
      return (status
              + " "
              + new String(errors.readNBytes(Math.min(errors.available(), 2000)), UTF_8))
          .stripTrailing();
    } catch (IOException | InterruptedException e) {
      return "";
    }
  }

  private void failAll(RuntimeException cause) {
    failure = cause;
    window.release(IN_FLIGHT);
    for (CompletableFuture<Map<String, Object>> response : waiting.values()) {
      response.completeExceptionally(cause);
    }
  }

  void stop() {
    failAll(new IllegalStateException("esbuild was stopped"));
    process.destroy();
  }
}
