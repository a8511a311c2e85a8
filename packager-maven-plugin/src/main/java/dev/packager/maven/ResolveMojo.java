package dev.packager.maven;

import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.ResolutionScope;

/** Downloads the project's packages, and verifies them against {@code packager.lock}. */
@Mojo(
    name = "resolve",
    defaultPhase = LifecyclePhase.GENERATE_RESOURCES,
    requiresDependencyResolution = ResolutionScope.TEST,
    threadSafe = true)
public final class ResolveMojo extends PackagerMojo {
  @Override
  protected void run() {
    dependencies(manifest().dependencies());
  }
}
