package dev.packager.tool.browser;

import static java.util.Objects.requireNonNull;

import dev.packager.model.Json;
import java.io.IOException;
import java.net.http.HttpClient;
import java.nio.file.Path;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One tab in a headless browser, and the messages that its page sends. For use by one thread. */
public final class Browser implements AutoCloseable {
  private static final long PAUSE_NANOS = TimeUnit.SECONDS.toNanos(2);

  private final BrowserProcess process;
  private final DevTools tools;
  private final String session;
  private final String version;
  private final Map<Object, String> scripts = new HashMap<>();
  private Function<String, Optional<byte[]>> supplyScript = url -> Optional.empty();
  private Set<String> suppliedScripts = Set.of();
  private int pagesLoaded;

  private Browser(BrowserProcess process) throws IOException, InterruptedException {
    this.process = process;
    // The client takes a while to load, so it does that while the browser starts.
    HttpClient client = DevTools.client();
    tools = new DevTools(client, process.endpoint());
    version = Json.asString(tools.call(null, "Browser.getVersion").get("product"), "");
    Object target = requireNonNull(firstTab(tools));
    session =
        Json.asString(
            tools
                .call(null, "Target.attachToTarget", "targetId", target, "flatten", true)
                .get("sessionId"),
            "");
  }

  private static @Nullable Object firstTab(DevTools tools)
      throws IOException, InterruptedException {
    for (Object target : Json.asList(tools.call(null, "Target.getTargets").get("targetInfos"))) {
      if ("page".equals(Json.asMap(target).get("type"))) {
        return Json.asMap(target).get("targetId");
      }
    }
    return tools.call(null, "Target.createTarget", "url", "about:blank").get("targetId");
  }

  /** Starts the browser. The exception's message says why it would not start. */
  public static Browser launch(Path executable, List<String> arguments)
      throws IOException, InterruptedException {
    BrowserProcess process = new BrowserProcess(executable, arguments);
    try {
      return new Browser(process);
    } catch (IOException | InterruptedException | RuntimeException e) {
      process.close();
      throw e;
    }
  }

  /** As in {@code Chrome/120.0.6099.109}. */
  public String version() {
    return version;
  }

  /** Answers the page's requests for these scripts without the network; empty makes one fail. */
  public void supplyScripts(Set<String> urls, Function<String, Optional<byte[]>> supply)
      throws IOException, InterruptedException {
    suppliedScripts = urls;
    supplyScript = supply;
    if (!urls.isEmpty()) {
      tools.call(
          session, "Fetch.enable", "patterns", List.of(Json.object("resourceType", "Script")));
    }
  }

  private void answerRequest(Map<String, Object> paused) throws IOException, InterruptedException {
    Object id = requireNonNull(paused.get("requestId"));
    String url = Json.asString(Json.asMap(paused.get("request")).get("url"), "");
    if (!suppliedScripts.contains(url)) {
      tools.send(session, "Fetch.continueRequest", "requestId", id);
      return;
    }
    Optional<byte[]> script = supplyScript.apply(url);
    if (script.isEmpty()) {
      tools.send(session, "Fetch.failRequest", "requestId", id, "errorReason", "Failed");
      return;
    }
    List<Object> headers =
        List.of(
            Json.object("name", "Content-Type", "value", "application/javascript"),
            Json.object("name", "Access-Control-Allow-Origin", "value", "*"));
    String body = Base64.getEncoder().encodeToString(script.get());
    tools.send(
        session,
        "Fetch.fulfillRequest",
        "requestId",
        id,
        "responseCode",
        200,
        "responseHeaders",
        headers,
        "body",
        body);
  }

  /** Opens a page, in which the global function {@code channel} sends a string to {@link #next}. */
  public void open(String url, String channel) throws IOException, InterruptedException {
    // The file would be saved in the user's own folder for downloads.
    tools.send(null, "Browser.setDownloadBehavior", "behavior", "deny");
    tools.send(session, "Inspector.enable");
    tools.send(session, "Page.enable");
    tools.send(session, "Runtime.enable");
    tools.send(session, "Emulation.setFocusEmulationEnabled", "enabled", true);
    // The debugger cannot be enabled once the page is stuck. Without breakpoints, it passes over
    // a forgotten `debugger` statement.
    tools.send(session, "Debugger.enable");
    tools.send(session, "Debugger.setBreakpointsActive", "active", false);
    tools.call(session, "Runtime.addBinding", "name", channel);
    Object error = tools.call(session, "Page.navigate", "url", url).get("errorText");
    process.noteFamily();
    if (error != null) {
      throw new IOException("the browser cannot open " + url + ": " + error);
    }
  }

  /**
   * The page's next message, or null if none comes before the deadline, a {@code System.nanoTime}.
   *
   * @throws IOException if the page is gone: crashed, closed or replaced by another
   */
  public @Nullable String next(long deadline) throws IOException, InterruptedException {
    DevTools.Event event = await("Runtime.bindingCalled", deadline);
    return event == null ? null : Json.asString(event.params().get("payload"), "");
  }

  /** Stops the page and gives the stack, in V8's form, of what it was running; empty if idle. */
  public String pause() throws IOException, InterruptedException {
    tools.send(session, "Debugger.setBreakpointsActive", "active", true);
    tools.send(session, "Debugger.pause");
    DevTools.Event paused = await("Debugger.paused", System.nanoTime() + PAUSE_NANOS);
    StringBuilder stack = new StringBuilder();
    for (Object frame : Json.asList(paused == null ? null : paused.params().get("callFrames"))) {
      Map<String, Object> at = Json.asMap(Json.asMap(frame).get("location"));
      if (at.get("lineNumber") instanceof Number line
          && at.get("columnNumber") instanceof Number column) {
        stack.append(
            "    at "
                + scripts.get(at.get("scriptId"))
                + ":"
                + (line.intValue() + 1)
                + ":"
                + (column.intValue() + 1)
                + "\n");
      }
    }
    return stack.toString();
  }

  private DevTools.@Nullable Event await(String method, long deadline)
      throws IOException, InterruptedException {
    while (true) {
      long left = deadline - System.nanoTime();
      DevTools.Event event = left > 0 ? tools.next(left) : null;
      if (event == null || event.method().equals(method)) {
        return event;
      }
      handle(event.method(), event.params());
    }
  }

  private void handle(String method, Map<String, Object> params)
      throws IOException, InterruptedException {
    switch (method) {
      case DevTools.CLOSED -> throw new IOException("the browser crashed or was ended");
      case "Inspector.targetCrashed" -> throw new IOException("the browser's tab crashed");
      case "Target.detachedFromTarget" -> throw new IOException("the page was closed");
      case "Page.javascriptDialogOpening" ->
          tools.send(
              session,
              "Page.handleJavaScriptDialog",
              "accept",
              true,
              "promptText",
              Json.asString(params.get("defaultPrompt"), ""));
      case "Fetch.requestPaused" -> answerRequest(params);
      case "Debugger.paused" -> tools.send(session, "Debugger.resume");
      case "Debugger.scriptParsed" ->
          scripts.put(params.get("scriptId"), Json.asString(params.get("url"), ""));
      case "Page.frameNavigated" -> {
        Map<String, Object> frame = Json.asMap(params.get("frame"));
        boolean isStart = pagesLoaded == 0 && "about:blank".equals(frame.get("url"));
        if (!frame.containsKey("parentId") && !isStart && ++pagesLoaded > 1) {
          throw new IOException(
              "the page was reloaded or left, for "
                  + frame.getOrDefault("unreachableUrl", frame.get("url")));
        }
      }
      default -> {}
    }
  }

  @Override
  public void close() {
    try (process;
        tools) {
      process.noteFamily();
      tools.send(null, "Browser.close");
      process.awaitExit();
    } catch (IOException e) {
      // It has gone already, and closing the process has cleared up after it.
      return;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
