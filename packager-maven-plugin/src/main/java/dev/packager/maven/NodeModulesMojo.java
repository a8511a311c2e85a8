package dev.packager.maven;

import dev.packager.pipeline.EditorNodeModules;
import dev.packager.project.AppOptions;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.ResolutionScope;

/**
 * Writes {@code node_modules} from the lock file and the POM's WebJars, with no Node.js, so that
 * editors and {@code tsc} find every library. Later builds keep it up to date.
 */
@Mojo(
    name = "node-modules",
    defaultPhase = LifecyclePhase.GENERATE_SOURCES,
    requiresDependencyResolution = ResolutionScope.TEST,
    threadSafe = true)
public final class NodeModulesMojo extends BuildMojo {
  @Override
  protected void run() {
    EditorNodeModules.layOut(
        workspace(),
        settings("production", AppOptions.Purpose.BUILDING, null),
        execution.getSource() == MojoExecution.Source.CLI);
  }
}
