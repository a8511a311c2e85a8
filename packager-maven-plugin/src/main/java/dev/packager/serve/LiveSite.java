package dev.packager.serve;

import static java.util.Objects.requireNonNull;

import dev.packager.model.Content;
import dev.packager.model.Diagnostic;
import dev.packager.model.PackagerException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The last site that built, and the errors since then. Pages wait here for it to change. */
final class LiveSite {
  /** Differs between runs of the server, so that a page left open reloads after a restart. */
  private final String run = Long.toString(new Random().nextLong() & Long.MAX_VALUE, 36);

  private int builds;
  private State state = new State(run, null, List.of());

  /** {@code files} is null until a build has succeeded. */
  record State(String version, @Nullable Files files, List<Diagnostic> errors) {}

  /** A build's files, listed when the first of them is asked for. */
  static final class Files {
    private @Nullable Supplier<Map<String, Content>> render;

    /** Those of the last build that rendered, until this one has. */
    private volatile @Nullable Map<String, Content> rendered;

    Files(Supplier<Map<String, Content>> render, @Nullable Files before) {
      this.render = render;
      this.rendered = before == null ? null : before.rendered;
    }

    /** If the build cannot be rendered, gives an earlier one and reports why, or else throws. */
    synchronized Map<String, Content> get(Consumer<PackagerException> report) {
      if (render != null) {
        try {
          rendered = render.get();
        } catch (PackagerException e) {
          if (rendered == null) {
            throw e;
          }
          report.accept(e);
        }
        render = null;
      }
      return requireNonNull(rendered);
    }
  }

  synchronized State state() {
    return state;
  }

  synchronized void show(Supplier<Map<String, Content>> files) {
    state = new State(run + "-" + ++builds, new Files(files, state.files()), List.of());
    notifyAll();
  }

  synchronized void fail(List<Diagnostic> errors) {
    state = new State(state.version(), state.files(), errors);
    notifyAll();
  }

  /** Reports that a build could not be rendered; returns false if that is old news. */
  synchronized boolean failToRender(State seen, List<Diagnostic> errors) {
    boolean isNews = state.equals(seen) && state.errors().isEmpty();
    if (isNews) {
      fail(errors);
    }
    return isNews;
  }

  /** Waits until the state differs from the one given, or the time is up. */
  synchronized State after(State seen, Duration patience) throws InterruptedException {
    long deadline = System.nanoTime() + patience.toNanos();
    while (state.equals(seen) && deadline - System.nanoTime() > 0) {
      TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
    }
    return state;
  }
}
