package dev.packager.testrun;

import dev.packager.model.BrowserPackage;
import dev.packager.model.Content;
import dev.packager.model.Json;
import dev.packager.model.RemoteScript;
import dev.packager.tool.WebResources;
import dev.packager.tool.engine.Engines;
import dev.packager.tool.engine.JsEngine;
import dev.packager.tool.engine.JsException;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Runs the tests in the embedded engine, whose event loop it turns on a thread of its own. */
final class EngineHost implements TestHost {
  /** The run keeps its own time, since a test may ask for more. */
  private static final Duration NO_LIMIT = Duration.ofDays(30);

  private final JsEngine engine;
  private final RemoteScripts scripts;

  /** Events, and then perhaps the exception that ended them. */
  private final BlockingQueue<Object> events = new LinkedBlockingQueue<>();

  private @Nullable Thread loop;

  EngineHost(Engines engines, RemoteScripts scripts) {
    this.engine = engines.open(NO_LIMIT);
    this.scripts = scripts;
  }

  @Override
  public String name() {
    return "the embedded engine, which has timers but no DOM";
  }

  @Override
  public boolean hasDom() {
    return false;
  }

  @Override
  public void start(BrowserPackage pkg, List<TestModule> modules, Content page) {
    loop = new Thread(() -> run(pkg, modules), "packager-tests");
    loop.setDaemon(true);
    loop.start();
  }

  private void run(BrowserPackage pkg, List<TestModule> modules) {
    try (engine) {
      engine.define(
          "packagerReport",
          event -> {
            events.add(event);
            return null;
          });
      engine.load("test-engine.js", WebResources.text("test-engine.js"));
      engine.call("packagerPrepare", Json.text(TestPage.input(pkg, modules)));
      engine.reportRejectionsTo("packagerRejected");
      RemoteScripts.of(pkg).forEach(this::load);
      engine.call("packagerRun");
      while (true) {
        Thread.sleep(Long.parseLong(engine.call("packagerTick")));
      }
    } catch (InterruptedException | RuntimeException e) {
      events.add(e);
    }
  }

  private void load(RemoteScript script) {
    String title = "loading " + script.url();
    engine.call("packagerBegin", title);
    Optional<String> text = scripts.text(script);
    if (text.isEmpty()) {
      String check =
          script.integrity().isEmpty() ? "the address" : "the address, its integrity value";
      engine.call(
          "packagerFail",
          title,
          "cannot load "
              + String.join(" or ", script.urls())
              + ". Check "
              + check
              + " and the network.");
      return;
    }
    try {
      engine.evaluate(script.url(), text.get());
    } catch (JsException e) {
      if (e.stopped()) {
        throw e;
      }
      // Most such scripts want a page. The tests that need this one will fail, with the remedy.
      scripts.log().warn(script.url() + " does not run without a browser: " + e.getMessage());
    }
  }

  @Override
  public @Nullable String next(long deadline) throws IOException, InterruptedException {
    long left = deadline - System.nanoTime();
    Object event = left > 0 ? events.poll(left, TimeUnit.NANOSECONDS) : null;
    if (event instanceof Exception e) {
      throw new IOException("the engine stopped: " + e.getMessage(), e);
    }
    return (String) event;
  }

  @Override
  public String interrupt() {
    return "";
  }

  @Override
  public void close() {
    if (loop == null) {
      engine.close();
    } else {
      loop.interrupt();
    }
  }
}
