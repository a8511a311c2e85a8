package dev.packager.tool.engine;

import dev.packager.model.Diagnostic;
import dev.packager.model.Log;
import dev.packager.model.PackagerException;
import dev.packager.tool.Artifacts;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** Starts JavaScript engines: V8, or GraalJS where V8's native library does not load. */
public final class Engines {
  private final Artifacts artifacts;
  private final Path cacheDirectory;
  private final String choice;
  private final Duration limit;
  private final Log log;
  private volatile boolean useGraal;

  /**
   * Nothing is fetched or loaded until {@link #open}.
   *
   * @param choice {@code auto}, {@code v8} or {@code graal}
   * @param limit how long one call may run
   */
  public Engines(Artifacts artifacts, Path cacheDirectory, String choice, Duration limit, Log log) {
    if (!List.of("auto", "v8", "graal").contains(choice)) {
      throw new PackagerException(
          "there is no JavaScript engine called \"" + choice + "\"",
          "Set <engine> (-Dpackager.engine) to auto, v8 or graal.");
    }
    this.artifacts = artifacts;
    this.cacheDirectory = cacheDirectory;
    this.choice = choice;
    this.limit = limit;
    this.log = log;
    useGraal = choice.equals("graal");
  }

  /** Where the engines come from, and so the compilers that run in them. */
  public Artifacts artifacts() {
    return artifacts;
  }

  /** How long a compiler may take over one file. */
  public Duration limit() {
    return limit;
  }

  /** A new engine, which shares nothing with any other. */
  public JsEngine open() {
    return open(limit);
  }

  /** A new engine with a limit of its own on each call. */
  public JsEngine open(Duration callLimit) {
    if (!useGraal) {
      try {
        return new SupervisedEngine(V8Distribution.load(artifacts, cacheDirectory), callLimit);
      } catch (PackagerException e) {
        fallBack(e.diagnostics().get(0));
      }
    }
    return new SupervisedEngine(GraalDistribution.load(artifacts), callLimit);
  }

  private synchronized void fallBack(Diagnostic cause) {
    if (choice.equals("v8")) {
      throw new PackagerException(
          cause.message(),
          cause.remedy() + "\nOr set <engine> (-Dpackager.engine) to graal, which is pure Java.");
    }
    if (!useGraal) {
      log.report(
          Diagnostic.warning(
              "using GraalJS, which gives the same output more slowly: " + cause.message(),
              cause.remedy() + "\nOr set <engine> (-Dpackager.engine) to graal to accept it."));
      useGraal = true;
    }
  }
}
