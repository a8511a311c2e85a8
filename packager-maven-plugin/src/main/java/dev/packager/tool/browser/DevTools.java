package dev.packager.tool.browser;

import dev.packager.model.Json;
import java.io.EOFException;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** A connection in the DevTools protocol: commands with answers, and a queue of events. */
final class DevTools implements AutoCloseable {
  /** The method of the event that ends the queue when the connection is lost. */
  static final String CLOSED = "closed";

  private static final int ANSWER_SECONDS = 60;

  private final Map<Integer, CompletableFuture<Map<String, Object>>> waiting =
      new ConcurrentHashMap<>();
  private final BlockingQueue<Event> events = new LinkedBlockingQueue<>();
  private final WebSocket socket;
  private volatile boolean closed;
  private int lastId;

  record Event(String method, Map<String, Object> params) {}

  /** A client that ignores the JVM's proxy, since the browser is on this machine. */
  static HttpClient client() {
    return HttpClient.newBuilder().proxy(HttpClient.Builder.NO_PROXY).build();
  }

  DevTools(HttpClient client, URI endpoint) throws IOException, InterruptedException {
    socket = await(client.newWebSocketBuilder().buildAsync(endpoint, new Receiver()), "connecting");
  }

  /**
   * Sends a command to a tab's session, or to the browser if that is null, and awaits the result.
   */
  Map<String, Object> call(@Nullable String session, String method, Object... params)
      throws IOException, InterruptedException {
    CompletableFuture<Map<String, Object>> answer = new CompletableFuture<>();
    waiting.put(lastId + 1, answer);
    send(session, method, params);
    Map<String, Object> message = await(answer, method);
    if (message.containsKey("error")) {
      throw new IOException(method + " failed: " + Json.asMap(message.get("error")).get("message"));
    }
    return Json.asMap(message.get("result"));
  }

  /** Sends a command whose result does not matter. */
  void send(@Nullable String session, String method, Object... params)
      throws IOException, InterruptedException {
    if (closed) {
      throw new EOFException("the connection to the browser was lost");
    }
    Object command =
        Json.object(
            "id", ++lastId, "sessionId", session, "method", method, "params", Json.object(params));
    await(socket.sendText(Json.text(command), true), method);
  }

  /** The next event, or null if none comes in time. */
  @Nullable Event next(long nanos) throws InterruptedException {
    return events.poll(nanos, TimeUnit.NANOSECONDS);
  }

  private static <T> T await(CompletableFuture<T> future, String action)
      throws IOException, InterruptedException {
    try {
      return future.get(ANSWER_SECONDS, TimeUnit.SECONDS);
    } catch (ExecutionException e) {
      throw new IOException(action + " failed: " + e.getCause(), e);
    } catch (TimeoutException e) {
      throw new IOException(action + " got no answer in " + ANSWER_SECONDS + " s", e);
    }
  }

  @Override
  public void close() {
    socket.abort();
  }

  private final class Receiver implements WebSocket.Listener {
    private final StringBuilder text = new StringBuilder();

    @Override
    public @Nullable CompletionStage<?> onText(WebSocket from, CharSequence part, boolean last) {
      text.append(part);
      if (last) {
        try {
          receive(Json.asMap(Json.parse(text.toString())));
        } catch (Json.SyntaxException e) {
          onError(from, e);
        }
        text.setLength(0);
      }
      from.request(1);
      return null;
    }

    private void receive(Map<String, Object> message) {
      if (message.get("id") instanceof Number id) {
        CompletableFuture<Map<String, Object>> answer = waiting.remove(id.intValue());
        if (answer != null) {
          answer.complete(message);
        }
      } else {
        events.add(
            new Event(Json.asString(message.get("method"), ""), Json.asMap(message.get("params"))));
      }
    }

    @Override
    public @Nullable CompletionStage<?> onClose(WebSocket from, int status, String reason) {
      onError(from, new EOFException("the connection to the browser was lost"));
      return null;
    }

    @Override
    public void onError(WebSocket from, Throwable error) {
      closed = true;
      waiting.values().forEach(answer -> answer.completeExceptionally(error));
      events.add(new Event(CLOSED, Map.of()));
    }
  }
}
