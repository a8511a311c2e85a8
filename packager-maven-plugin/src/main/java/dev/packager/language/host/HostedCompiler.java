package dev.packager.language.host;

import static java.util.Objects.requireNonNull;

import dev.packager.language.Language;
import dev.packager.language.Languages;
import dev.packager.language.Translation;
import dev.packager.model.Diagnostic;
import dev.packager.model.PackagerException;
import dev.packager.model.SourceFile;
import dev.packager.tool.engine.Engines;
import dev.packager.tool.engine.JsEngine;
import dev.packager.tool.engine.JsException;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * One compiler in an engine of its own, started on first use and again after a limit has stopped
 * it. The drivers' side of the exchange is {@code compilers/protocol.ts}.
 */
public final class HostedCompiler implements AutoCloseable {
  public static final String TOO_LONG =
      "Look for a loop that never ends. For a very large file, raise <compileTimeout> (-Dpackager.compileTimeout).";

  private final Engines engines;
  private final Distribution distribution;
  private final AtomicReference<Thread> preparation = new AtomicReference<>();
  private @Nullable JsEngine engine;
  private @Nullable PackagerException cannotStart;
  private Language.@Nullable Siblings siblings;
  private boolean closed;

  public HostedCompiler(Engines engines, Distribution distribution) {
    this.engines = engines;
    this.distribution = distribution;
  }

  public String version() {
    return distribution.version();
  }

  public void prepare() {
    if (preparation.get() == null) {
      Thread thread = new Thread(this::startEarly, "packager-prepare");
      thread.setDaemon(true);
      if (preparation.compareAndSet(null, thread)) {
        thread.start();
      }
    }
  }

  private synchronized void startEarly() {
    try {
      if (!closed) {
        started();
      }
    } catch (PackagerException e) {
      cannotStart = e;
    }
  }

  private JsEngine started() {
    PackagerException early = cannotStart;
    if (early != null) {
      cannotStart = null;
      throw early;
    }
    if (engine == null) {
      String script = distribution.compiler(engines.artifacts());
      JsEngine opened = engines.open();
      try {
        if (distribution == Distribution.STYLUS) {
          opened.define("readFile", this::read);
          opened.define("listFiles", unused -> String.join("\0", requireNonNull(siblings).list()));
        }
        opened.load(distribution.title, script);
        opened.load("driver", distribution.driver());
      } catch (RuntimeException e) {
        opened.close();
        throw e;
      }
      engine = opened;
    }
    return engine;
  }

  private @Nullable String read(String path) {
    SourceFile file = requireNonNull(siblings).read(path);
    return file == null ? null : file.text();
  }

  /**
   * Calls a driver's function with the file's text and path.
   *
   * @param remedy what to tell the user if the compiler rejects the file
   */
  public synchronized Translation run(
      String function, SourceFile file, Language.Siblings files, String remedy) {
    String text = Languages.textOf(file);
    JsEngine running = started();
    String[] reply;
    siblings = files;
    try {
      reply = running.call(function, text, file.path()).split("\0", 3);
    } catch (JsException e) {
      if (e.stopped()) {
        engine = null;
      }
      throw new PackagerException(failure(distribution.title, e, remedy).in(file.origin()));
    } finally {
      siblings = null;
    }
    if (!reply[0].equals("error")) {
      return new Translation(Translation.Syntax.valueOf(reply[0]), reply[2], reply[1]);
    }
    String[] place = reply[1].split(":", 3);
    SourceFile other =
        place[2].isEmpty() || place[2].equals(file.path()) ? null : files.read(place[2]);
    SourceFile faulty = other == null ? file : other;
    throw new PackagerException(
        Diagnostic.error(reply[2], remedy)
            .at(
                faulty.origin(),
                faulty.text(),
                Integer.parseInt(place[0]),
                Integer.parseInt(place[1])));
  }

  /** What to say when a compiler has thrown, or has passed a limit. */
  public static Diagnostic failure(String title, JsException e, String remedy) {
    return Diagnostic.error(
        title + (e.stopped() ? " " : " failed: ") + e.getMessage(),
        e.stopped() ? TOO_LONG : remedy);
  }

  @Override
  public synchronized void close() {
    closed = true;
    if (engine != null) {
      engine.close();
      engine = null;
    }
  }
}
