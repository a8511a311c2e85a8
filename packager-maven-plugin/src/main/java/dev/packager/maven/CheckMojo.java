package dev.packager.maven;

import dev.packager.pipeline.TypeBuild;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.ResolutionScope;

/** Checks the types with TypeScript, whatever {@code typeCheck} says. */
@Mojo(
    name = "check",
    defaultPhase = LifecyclePhase.COMPILE,
    requiresDependencyResolution = ResolutionScope.TEST,
    threadSafe = true)
public final class CheckMojo extends BuildMojo {
  @Override
  protected void run() {
    TypeBuild types = build().types();
    types.start();
    types.await();
  }
}
