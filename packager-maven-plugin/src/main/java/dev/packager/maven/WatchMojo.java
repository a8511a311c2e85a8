package dev.packager.maven;

import dev.packager.pipeline.BuildSettings;
import dev.packager.pipeline.WatchLoop;
import dev.packager.project.AppOptions;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.ResolutionScope;

/** Writes the site to disk on each save, for a server that reads it from there. */
@Mojo(name = "watch", requiresDependencyResolution = ResolutionScope.TEST, threadSafe = true)
public final class WatchMojo extends LoopMojo {
  @Override
  protected void run() {
    WatchLoop.run(watched(), log());
  }

  @Override
  BuildSettings loopSettings() {
    return settings("production", AppOptions.Purpose.BUILDING, null);
  }
}
