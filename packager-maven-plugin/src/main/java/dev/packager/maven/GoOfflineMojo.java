package dev.packager.maven;

import dev.packager.pipeline.EditorNodeModules;
import dev.packager.pipeline.OfflineBuild;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.ResolutionScope;

/** Downloads everything that Packager can need in a later {@code mvn -o verify}. */
@Mojo(name = "go-offline", requiresDependencyResolution = ResolutionScope.TEST, threadSafe = true)
public final class GoOfflineMojo extends BuildMojo {
  @Override
  protected void run() {
    if (new Executions(project, execution).has("node-modules")) {
      EditorNodeModules.layOut(workspace(), build().settings(), false);
    }
    OfflineBuild.prepare(
        build(true), testBuild(), resolveOptions(project.getBasedir().toPath()), typeCheck);
  }
}
