package dev.packager.maven;

import dev.packager.model.Diagnostic;
import dev.packager.model.Log;
import dev.packager.model.PackagerException;
import dev.packager.tool.Artifacts;
import java.io.File;
import java.util.List;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.plugin.AbstractMojo;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.Component;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.project.MavenProject;
import org.eclipse.aether.RepositorySystem;

/** What every goal shares, and the one place where a failure crosses into Maven. */
abstract class PackagerMojo extends AbstractMojo {
  @Parameter(defaultValue = "${session}", readonly = true, required = true)
  protected MavenSession session;

  @Parameter(defaultValue = "${project}", readonly = true)
  protected MavenProject project;

  @Component protected RepositorySystem repositorySystem;

  /** Skips the goal. */
  @Parameter(property = "packager.skip", defaultValue = "false")
  private boolean skip;

  /** Holds downloaded packages and unpacked tools, for all projects. It is safe to delete. */
  @Parameter(property = "packager.cacheDirectory", defaultValue = "${user.home}/.m2/packager")
  protected File cacheDirectory;

  /** Does the goal's work. */
  protected abstract void run();

  @Override
  public final void execute() throws MojoFailureException {
    if (skip) {
      getLog().info("Skipped (packager.skip)");
      return;
    }
    try {
      run();
    } catch (PackagerException e) {
      throw failure(e, log());
    }
  }

  /** Logs each diagnostic once, and gives Maven a short summary to end on. */
  static MojoFailureException failure(PackagerException e, Log log) {
    e.diagnostics().forEach(log::report);
    if (e.getCause() != null) {
      log.debug("Caused by " + e.getCause());
    }
    List<Diagnostic> errors = e.diagnostics().stream().filter(Diagnostic::isError).toList();
    String first =
        errors.isEmpty() ? "failed" : errors.get(0).toString().lines().findFirst().orElse("");
    return new MojoFailureException(
        errors.size() > 1 ? first + " (and " + (errors.size() - 1) + " more above)" : first);
  }

  protected final Log log() {
    return new MavenLog(getLog());
  }

  protected final Artifacts artifacts() {
    return new MavenArtifacts(repositorySystem, session.getRepositorySession(), project);
  }
}
