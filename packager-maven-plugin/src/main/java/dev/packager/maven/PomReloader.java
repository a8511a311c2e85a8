package dev.packager.maven;

import dev.packager.model.Diagnostic;
import dev.packager.model.PackagerException;
import dev.packager.store.TempFiles;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.lifecycle.LifecycleExecutor;
import org.apache.maven.model.building.ModelProblem;
import org.apache.maven.plugin.MavenPluginManager;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.project.DefaultProjectBuildingRequest;
import org.apache.maven.project.MavenProject;
import org.apache.maven.project.ProjectBuilder;
import org.apache.maven.project.ProjectBuildingException;
import org.apache.maven.project.ProjectBuildingRequest;
import org.apache.maven.project.ProjectBuildingResult;

/** Has Maven read a POM again, and configure a running goal from it as it would at the start. */
record PomReloader(
    MavenSession session,
    ProjectBuilder projects,
    LifecycleExecutor lifecycle,
    MavenPluginManager plugins) {
  private static final String REMEDY = "Correct the POM and save it.";

  /** A new instance of the goal's mojo, with the project and the parameters as they are now. */
  Object reload(MavenProject project, MojoExecution running) {
    File pom = project.getFile();
    MavenProject current = session.getCurrentProject();
    // Maven 4 remembers each POM by its path, so it is given a copy under a new name.
    File copy = TempFiles.newPath(pom.getParentFile().toPath(), "packager", ".xml").toFile();
    try {
      Files.copy(pom.toPath(), copy.toPath());
      MavenProject fresh = read(copy, pom);
      fresh.setFile(pom);
      session.setCurrentProject(fresh);
      String goal = running.getMojoDescriptor().getId() + "@" + running.getExecutionId();
      MojoExecution execution =
          lifecycle.calculateExecutionPlan(session, goal).getMojoExecutions().get(0);
      // The same descriptor keeps the same classes.
      execution.setMojoDescriptor(running.getMojoDescriptor());
      return plugins.getConfiguredMojo(org.apache.maven.plugin.Mojo.class, session, execution);
    } catch (ProjectBuildingException e) {
      throw new PackagerException(problems(pom, copy, e));
    } catch (IOException e) {
      throw PackagerException.cannot("read " + pom.getName() + " again", e);
    } catch (PackagerException e) {
      throw e;
    } catch (Exception e) {
      // Planning and configuring declare a dozen exceptions, whose messages are written for users.
      throw new PackagerException(
          Diagnostic.error(String.valueOf(e.getMessage()), REMEDY).in(pom.getName()));
    } finally {
      session.setCurrentProject(current);
      if (!copy.delete()) {
        copy.deleteOnExit();
      }
    }
  }

  private MavenProject read(File copy, File pom) throws ProjectBuildingException {
    ProjectBuildingRequest request =
        new DefaultProjectBuildingRequest(session.getProjectBuildingRequest());
    request.setResolveDependencies(true);
    ProjectBuildingResult result = projects.build(copy, request);
    var resolution = result.getDependencyResolutionResult();
    List<Exception> failures = new ArrayList<>(resolution.getCollectionErrors());
    resolution
        .getUnresolvedDependencies()
        .forEach(dependency -> failures.addAll(resolution.getResolutionErrors(dependency)));
    PackagerException.throwIfErrors(
        failures.stream()
            .map(e -> Diagnostic.error(String.valueOf(e.getMessage()), REMEDY).in(pom.getName()))
            .toList());
    return result.getProject();
  }

  private static List<Diagnostic> problems(File pom, File copy, ProjectBuildingException failure) {
    List<Diagnostic> found = new ArrayList<>();
    for (ProjectBuildingResult result :
        Objects.requireNonNullElse(failure.getResults(), List.<ProjectBuildingResult>of())) {
      for (ModelProblem problem : result.getProblems()) {
        if (problem.getSeverity() != ModelProblem.Severity.WARNING) {
          found.add(
              Diagnostic.error(problem.getMessage().replace(copy.getName(), pom.getName()), REMEDY)
                  .at(
                      pom.getName(),
                      "",
                      Math.max(0, problem.getLineNumber()),
                      Math.max(0, problem.getColumnNumber())));
        }
      }
    }
    return found.isEmpty()
        ? List.of(
            Diagnostic.error(
                    String.valueOf(failure.getMessage()).replace(copy.getName(), pom.getName()),
                    REMEDY)
                .in(pom.getName()))
        : found;
  }
}
