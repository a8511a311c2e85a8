package dev.packager.testrun;

import dev.packager.model.BrowserPackage;
import dev.packager.model.Content;
import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import dev.packager.model.Log;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Follows a host's events to the end of the tests, and stops any step that overstays. */
final class TestRun {
  static final String NO_DOM =
      "No browser ran this test, and the embedded engine has no DOM or other browser API.\n"
          + "Install Chrome, Chromium or Edge, or name one with -Dpackager.browser=<its program file>.";

  /** Lets Mocha report its own time-out first, after which the other tests go on. */
  private static final long GRACE_MILLIS = 1000;

  private static final long START_MILLIS = 60_000;

  private final TestHost host;
  private final StackTraces traces;
  private final Duration limit;
  private final boolean forbidsOnly;
  private final Log log;
  private final Map<Object, TestResult> results = new LinkedHashMap<>();
  private final Set<String> announced = new HashSet<>();
  private final StringBuilder output = new StringBuilder();
  private Map<String, Object> step = Map.of();
  private long stepStart;
  private long stepMillis;

  TestRun(TestHost host, StackTraces traces, TestOptions options, Log log) {
    this.host = host;
    this.traces = traces;
    this.limit = options.timeout();
    this.forbidsOnly = options.forbidsOnly();
    this.log = log;
  }

  List<TestResult> run(BrowserPackage pkg, List<TestModule> modules, Content page)
      throws InterruptedException {
    step = Json.object("module", modules.get(0).key(), "title", "starting the tests");
    stepStart = System.nanoTime();
    stepMillis = Math.max(START_MILLIS, limit.toMillis());
    try {
      host.start(pkg, modules, page);
      while (true) {
        String event = host.next(stepStart + TimeUnit.MILLISECONDS.toNanos(stepMillis));
        if (event == null) {
          abandon(
              "Timeout",
              "stopped after " + stepMillis / 1000 + " s without finishing",
              host.interrupt(),
              "Look for an endless loop. If it is only slow, raise -Dpackager.testTimeout (in seconds).");
          break;
        }
        if (!handle(Json.asMap(Json.parse(event)))) {
          break;
        }
      }
    } catch (IOException e) {
      abandon(
          "Aborted",
          String.valueOf(e.getMessage()),
          "",
          "A test must not leave the page, close it or use up its memory.");
    }
    return List.copyOf(results.values());
  }

  /** Returns whether more events follow. */
  private boolean handle(Map<String, Object> event) {
    switch (text(event, "type")) {
      case "begin" -> {
        step = event;
        stepStart = System.nanoTime();
        allow(event);
        if (!text(event, "declared").isEmpty() && announced.add(text(event, "module"))) {
          log.info("Running " + traces.fileOf(text(event, "module")));
        }
      }
      case "timeout" -> allow(event);
      case "result" -> record(event);
      case "console" -> print(text(event, "level"), text(event, "text"));
      case "only" -> noteOnly(event);
      default -> {
        return false;
      }
    }
    return true;
  }

  private void noteOnly(Map<String, Object> event) {
    String message = "A test or a suite is marked .only, so the others do not run.";
    if (forbidsOnly) {
      add(
          event,
          0,
          problem(
              event,
              "Error",
              message,
              "",
              "Remove .only. It is refused where the variable CI is set."));
    } else {
      log.warn(message);
    }
  }

  private void allow(Map<String, Object> event) {
    stepMillis = Math.max(limit.toMillis(), number(event, "timeout") + GRACE_MILLIS);
  }

  private void print(String level, String text) {
    output.append(text).append('\n');
    if (level.equals("warn") || level.equals("error")) {
      log.warn(text);
    } else {
      log.info(text);
    }
  }

  private void record(Map<String, Object> event) {
    Map<String, Object> thrown = Json.asMap(event.get("problem"));
    TestResult.Problem problem = null;
    if (!thrown.isEmpty()) {
      String name = text(thrown, "name");
      boolean wantsDom =
          !host.hasDom()
              && name.equals("ReferenceError")
              && text(thrown, "message").endsWith("is not defined");
      problem =
          problem(
              event, name, text(thrown, "message"), text(thrown, "stack"), wantsDom ? NO_DOM : "");
    }
    add(event, number(event, "millis"), problem);
  }

  private void abandon(String type, String message, String stack, String remedy) {
    long millis = TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - stepStart);
    add(
        step,
        millis,
        problem(step, type, message, stack, remedy + "\nThe tests after this one did not run."));
  }

  private void add(Map<String, Object> event, long millis, TestResult.@Nullable Problem problem) {
    // A test can fail after it has passed, by calling done() twice; it still counts once.
    results.merge(
        number(event, "id"),
        new TestResult(
            text(event, "module"),
            text(event, "title"),
            millis,
            event.containsKey("skipped"),
            problem,
            output.toString()),
        (first, second) -> first.problem() != null ? first : second);
    output.setLength(0);
  }

  private TestResult.Problem problem(
      Map<String, Object> event, String type, String message, String stack, String remedy) {
    List<StackTraces.Frame> frames = new ArrayList<>(traces.frames(stack));
    if (frames.stream().noneMatch(StackTraces.Frame::isOwn)) {
      traces.frames(text(event, "declared")).stream().limit(1).forEach(frames::add);
    }
    Diagnostic unplaced =
        Diagnostic.error(text(event, "title") + ": " + type + ": " + message.strip(), remedy);
    Diagnostic diagnostic =
        frames.stream()
            .filter(frame -> frame.isOwn() && frame.line() > 0)
            .findFirst()
            .map(frame -> unplaced.at(frame.file(), frame.text(), frame.line(), frame.column()))
            .orElseGet(() -> unplaced.in(traces.fileOf(text(event, "module"))));
    return new TestResult.Problem(
        type, message.strip(), diagnostic, frames.stream().map(Object::toString).toList());
  }

  private static String text(Map<String, Object> event, String key) {
    return Json.asString(event.get(key), "");
  }

  private static long number(Map<String, Object> event, String key) {
    return event.get(key) instanceof Number number ? number.longValue() : 0;
  }
}
