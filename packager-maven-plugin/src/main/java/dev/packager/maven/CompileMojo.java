package dev.packager.maven;

import dev.packager.model.PackagerException;
import dev.packager.pipeline.Build;
import java.util.List;
import java.util.Objects;
import org.apache.maven.model.Plugin;
import org.apache.maven.plugin.MojoExecution;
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
      build.jobs().compile(typeCheck);
      if (!isPackagedLater()) {
        build.types().await();
      }
      handToSiblings(build);
    } catch (PackagerException e) {
      build.types().cancel();
      throw e;
    } finally {
      build.workspace().stopEngines();
      // A JVM that exits waits 0.3 s for a thread that reads from a process.
      if (!siteOptions().optimize()) {
        build.workspace().stopEsbuild();
      }
    }
  }

  /**
   * Whether this run will reach our goal "package" as it is configured here, which then waits for
   * the type check.
   */
  private boolean isPackagedLater() {
    Plugin plugin = project.getPlugin(execution.getPlugin().getKey());
    return execution.getSource() == MojoExecution.Source.LIFECYCLE
        && session.getGoals().stream()
            .anyMatch(List.of("package", "verify", "install", "deploy")::contains)
        && plugin != null
        && plugin.getExecutions().stream()
            .anyMatch(
                each ->
                    each.getGoals().contains("package")
                        && (each.getPhase() == null || each.getPhase().endsWith("package"))
                        && Objects.equals(
                            each.getConfiguration(),
                            plugin
                                .getExecutionsAsMap()
                                .getOrDefault(execution.getExecutionId(), each)
                                .getConfiguration()));
  }
}
