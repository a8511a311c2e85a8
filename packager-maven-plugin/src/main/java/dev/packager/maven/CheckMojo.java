package dev.packager.maven;

import dev.packager.pipeline.Build;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.ResolutionScope;

/** Checks the types with TypeScript, even if {@code typeCheck} is false. */
@Mojo(
    name = "check",
    defaultPhase = LifecyclePhase.COMPILE,
    requiresDependencyResolution = ResolutionScope.TEST,
    threadSafe = true)
public final class CheckMojo extends BuildMojo {
  @Override
  protected void run() {
    Build build = build();
    build.jobs().startCheck(true);
    build.types().await();
  }
}
