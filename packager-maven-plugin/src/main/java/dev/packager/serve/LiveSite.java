package dev.packager.serve;

import static java.util.Objects.requireNonNull;

import dev.packager.model.CompiledModule;
import dev.packager.model.Content;
import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import dev.packager.model.PackagerException;
import java.time.Duration;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The last site that built, and the errors since then. Pages wait here for it to change. */
final class LiveSite {
  /** Differs between runs of the server, so that a page left open reloads after a restart. */
  private final String run = Long.toString(new Random().nextLong() & Long.MAX_VALUE, 36);

  private int builds;

  /** A page that has been hidden for more builds than this reloads. */
  private static final int UPDATES_KEPT = 50;

  private State state = new State(run, null, List.of(), Map.of());

  /** The modules that each build since the last reload has changed, by the version before it. */
  private final Map<String, Map<String, Object>> updates = new LinkedHashMap<>();

  /**
   * What pages are to know.
   *
   * @param files null until a build has succeeded
   * @param early modules of the build that is under way
   */
  record State(
      String version, @Nullable Files files, List<Diagnostic> errors, Map<String, Object> early) {}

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

  /** Takes the modules that have changed; null if more has, so that pages must reload. */
  synchronized void show(
      Supplier<Map<String, Content>> files, @Nullable Collection<CompiledModule> changed) {
    if (changed == null) {
      updates.clear();
    } else {
      updates.put(state.version(), json(changed));
      updates.keySet().stream()
          .limit(Math.max(0, updates.size() - UPDATES_KEPT))
          .toList()
          .forEach(updates::remove);
    }
    state = new State(run + "-" + ++builds, new Files(files, state.files()), List.of(), Map.of());
    notifyAll();
  }

  synchronized void offer(Collection<CompiledModule> modules) {
    state = new State(state.version(), state.files(), state.errors(), json(modules));
    notifyAll();
  }

  private static Map<String, Object> json(Collection<CompiledModule> modules) {
    Map<String, Object> json = new TreeMap<>();
    for (CompiledModule module : modules) {
      Map<String, Object> fields = Json.object("content", module.content());
      if (!module.mappings().isEmpty()) {
        fields.putAll(
            Json.object(
                "sourcePath",
                module.file().path(),
                "mappings",
                module.mappings(),
                "source",
                module.file().text()));
      }
      json.put(module.key(), fields);
    }
    return json;
  }

  /** A state as {@code serve/protocol.ts} has it, for a page that is at a version. */
  synchronized String event(State now, String since) {
    Map<String, Object> modules = new TreeMap<>();
    updates.entrySet().stream()
        .dropWhile(update -> !update.getKey().equals(since))
        .takeWhile(update -> !update.getKey().equals(now.version()))
        .forEach(update -> modules.putAll(update.getValue()));
    return Json.text(
        Json.object(
            "version",
            now.version(),
            "errors",
            now.errors().stream().filter(Diagnostic::isError).map(Diagnostic::toString).toList(),
            "update",
            updates.containsKey(since) ? Json.object("from", since, "modules", modules) : null,
            "early",
            now.early().isEmpty() ? null : now.early()));
  }

  synchronized void fail(List<Diagnostic> errors) {
    state = new State(state.version(), state.files(), errors, Map.of());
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
