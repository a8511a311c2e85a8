package dev.packager.maven;

import dev.packager.pipeline.Build;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.ResolutionScope;

/** Compiles the sources and tests, and reports the errors of all files together. */
@Mojo(
    name = "compile",
    defaultPhase = LifecyclePhase.COMPILE,
    requiresDependencyResolution = ResolutionScope.TEST,
    threadSafe = true)
public final class CompileMojo extends BuildMojo {
  @Override
  protected void run() {

    Build build = build(true);
    try {
      build.compile();
      handToSiblings(build);
    } finally {
      build.workspace().stopEngines();
      // A JVM that exits waits 0.3 s for a thread that reads from a process.
      if (!siteOptions().optimize()) {
        build.workspace().stopEsbuild();
      }
    }
  }
}
