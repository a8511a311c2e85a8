package dev.packager.tool.esbuild;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.packager.model.PackagerException;
import dev.packager.model.Task;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One running esbuild, and the requests that it has not answered yet. Three rules keep any mix of
 * requests from deadlocking. The reading thread only hands packets on, so esbuild can always write.
 * Every packet is flushed as it is written. Code that may wait, which is a bundle's callback or
 * whatever follows a transform, has a thread that no other request needs.
 */
@SuppressWarnings("FutureReturnValueIgnored")
final class Service {
  /** More files in flight only make esbuild's heap, and so its work, grow. */
  private static final int IN_FLIGHT = 24;

  /** Follows a bundle's last callback. */
  private static final Packet END = new Packet(-1, false, Map.of());

  /** Makes esbuild give up a bundle that nobody waits for. */
  private static final Map<String, Object> ABANDONED =
      Map.of("error", "abandoned", "errors", List.of(), "warnings", List.of());

  private final Process process;
  private final String binary;
  private final Task<String> errors;
  private final Map<Integer, CompletableFuture<Map<String, Object>>> waiting =
      new ConcurrentHashMap<>();

  /** esbuild's own requests, which a plugin's hooks are, by the key of their bundle. */
  private final Map<Integer, BlockingQueue<Packet>> callbacks = new HashMap<>();

  private final AtomicInteger ids = new AtomicInteger();
  private final AtomicInteger reservations = new AtomicInteger();
  private final Semaphore window = new Semaphore(IN_FLIGHT);
  private final OutputStream out;
  private final Packet.Encoder encoder = new Packet.Encoder();
  private final ExecutorService threads =
      Executors.newCachedThreadPool(
          task -> {
            Thread thread = new Thread(task, "packager-esbuild");
            thread.setDaemon(true);
            return thread;
          });
  private volatile @Nullable RuntimeException failure;

  Service(List<String> command) {
    binary = command.get(0);
    ProcessBuilder builder = new ProcessBuilder(command);
    GoRuntime.settings().forEach(builder.environment()::putIfAbsent);
    process = start(builder, binary);
    out = process.getOutputStream();
    InputStream errorStream = process.getErrorStream();
    errors = Task.start("esbuild-errors", () -> new String(errorStream.readAllBytes(), UTF_8));
    threads.execute(this::read);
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

  /** Announces one request, so that the service is not idle from now until its answer. */
  Service reserved() {
    reservations.incrementAndGet();
    return this;
  }

  boolean isIdle() {
    return reservations.get() == 0;
  }

  /** Sends a request that has no callbacks. Waits while too many such requests are open. */
  CompletableFuture<Map<String, Object>> transform(Map<String, Object> request) {
    window.acquireUninterruptibly();
    CompletableFuture<Map<String, Object>> result = new CompletableFuture<>();
    send(ids.getAndIncrement(), request)
        .whenComplete(
            (response, cause) -> {
              window.release();
              reservations.decrementAndGet();
              threads.execute(
                  cause == null
                      ? () -> result.complete(response)
                      : () -> result.completeExceptionally(cause));
            });
    return result;
  }

  /** Names a bundle. */
  int newKey() {
    return ids.getAndIncrement();
  }

  /** Asks something of a bundle that is running, and waits for the answer. */
  Map<String, Object> ask(Map<String, Object> request) {
    return Task.await(send(newKey(), request));
  }

  /** Makes a bundle, and answers its callbacks one by one on the calling thread. */
  Map<String, Object> bundle(
      int key, Map<String, Object> request, UnaryOperator<Map<String, Object>> hooks) {
    BlockingQueue<Packet> calls = new LinkedBlockingQueue<>();
    synchronized (callbacks) {
      callbacks.put(key, calls);
    }
    Map<String, Object> keyed = new HashMap<>(request);
    keyed.put("key", key);
    CompletableFuture<Map<String, Object>> response = send(key, keyed);
    response.whenComplete((result, cause) -> calls.add(END));
    try {
      for (Packet call = calls.take(); call.isRequest(); call = calls.take()) {
        Map<String, Object> answer = ABANDONED;
        try {
          answer = hooks.apply(call.value());
        } finally {
          answer(call, answer);
        }
      }
      return Task.await(response);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new PackagerException("the build was interrupted", "Run it again.");
    } finally {
      synchronized (callbacks) {
        callbacks.remove(key);
      }
      calls.stream().filter(Packet::isRequest).forEach(call -> answer(call, ABANDONED));
      reservations.decrementAndGet();
    }
  }

  /** The future completes on the reading thread, so it must not leave this class. */
  private CompletableFuture<Map<String, Object>> send(int id, Map<String, Object> request) {
    CompletableFuture<Map<String, Object>> response = new CompletableFuture<>();
    waiting.put(id, response);
    write(new Packet(id, true, request));
    if (failure != null) {
      failAll(failure);
    }
    return response;
  }

  private void answer(Packet call, Map<String, Object> answer) {
    write(new Packet(call.id(), false, answer));
  }

  private synchronized void write(Packet packet) {
    try {
      encoder.write(packet, out);
      out.flush();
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
          handOn(packet);
        } else {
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

  private void handOn(Packet call) {
    synchronized (callbacks) {
      BlockingQueue<Packet> calls =
          call.value().get("key") instanceof Integer key ? callbacks.get(key) : null;
      if (calls == null) {
        threads.execute(() -> answer(call, ABANDONED));
      } else {
        calls.add(call);
      }
    }
  }

  private String lastWords() {
    try {
      if (!process.waitFor(2, TimeUnit.SECONDS)) {
        return "";
      }
      String text = errors.join();
      return (" with status "
              + process.exitValue()
              + " "
              + text.substring(0, Math.min(text.length(), 2000)))
          .stripTrailing();
    } catch (PackagerException | InterruptedException e) {
      return "";
    }
  }

  private void failAll(RuntimeException cause) {
    failure = cause;
    for (CompletableFuture<Map<String, Object>> response : waiting.values()) {
      response.completeExceptionally(cause);
    }
  }

  void stop() {
    failAll(new IllegalStateException("esbuild was stopped"));
    process.destroy();
  }
}
