package dev.packager.maven;

import dev.packager.model.Log;
import dev.packager.model.PackagerException;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.maven.RepositoryUtils;
import org.apache.maven.artifact.Artifact;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.model.Plugin;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.project.MavenProject;
import org.codehaus.plexus.util.xml.Xpp3Dom;
import org.eclipse.aether.RepositorySystem;
import org.eclipse.aether.artifact.DefaultArtifact;
import org.eclipse.aether.deployment.DeployRequest;
import org.eclipse.aether.deployment.DeploymentException;
import org.eclipse.aether.repository.RemoteRepository;

/**
 * Sends a browser package to its Maven repository. It stands in for maven-deploy-plugin, and heeds
 * its settings, because that plugin fails where there is no repository and cannot wait for the
 * push.
 */
record RepositoryUpload(
    RepositorySystem system,
    MavenSession session,
    MavenProject project,
    RemoteRepository repository,
    Log log)
    implements Callable<Boolean> {
  static final String SKIP = "maven.deploy.skip";
  private static final String DEPLOY_PLUGIN = "org.apache.maven.plugins:maven-deploy-plugin";

  /**
   * Queues the upload that {@code mvn deploy} owes, unless it is skipped or the real plugin does
   * it.
   */
  static void enqueue(
      RepositorySystem system, MavenSession session, MavenProject project, Log log) {
    String skip = setting(session, project, "skip", SKIP);
    Plugin plugin = project.getPlugin(DEPLOY_PLUGIN);
    if (!project.getPackaging().equals(MavenPackages.TYPE)
        || skip.equalsIgnoreCase("true")
        || skip.equals(project.getArtifact().isSnapshot() ? "snapshots" : "releases")
        || (plugin != null
            && plugin.getExecutions().stream()
                .anyMatch(execution -> execution.getGoals().contains("deploy")))) {
      return;
    }
    String alternative = alternative(session, project);
    RemoteRepository repository =
        alternative.isEmpty()
            ? RepositoryUtils.toRepo(project.getDistributionManagementArtifactRepository())
            : parse(alternative);
    if (repository != null) {
      AfterReactor.afterPublishing(
          session, new RepositoryUpload(system, session, project, repository, log), log);
    }
  }

  /** Whether the POM or the command line names any Maven repository to deploy to. */
  static boolean hasRepository(MavenSession session, MavenProject project) {
    return project.getDistributionManagementArtifactRepository() != null
        || !alternative(session, project).isEmpty();
  }

  private static String alternative(MavenSession session, MavenProject project) {
    String name =
        project.getArtifact().isSnapshot()
            ? "altSnapshotDeploymentRepository"
            : "altReleaseDeploymentRepository";
    String specific = setting(session, project, name, name);
    return specific.isEmpty()
        ? setting(session, project, "altDeploymentRepository", "altDeploymentRepository")
        : specific;
  }

  private static RemoteRepository parse(String alternative) {
    Matcher parts = Pattern.compile("(.+?)::(?:default::)?(.+)").matcher(alternative);
    if (!parts.matches()) {
      throw new PackagerException(
          "the alternative deployment repository has no id",
          "Write -DaltDeploymentRepository=<id>::<url>.");
    }
    return new RemoteRepository.Builder(parts.group(1).strip(), "default", parts.group(2).strip())
        .build();
  }

  /** A parameter of maven-deploy-plugin, found as Maven would find it, or empty. */
  private static String setting(
      MavenSession session, MavenProject project, String parameter, String property) {
    Plugin plugin = project.getPlugin(DEPLOY_PLUGIN);
    if (plugin == null && project.getPluginManagement() != null) {
      plugin = project.getPluginManagement().getPluginsAsMap().get(DEPLOY_PLUGIN);
    }
    if (plugin != null
        && plugin.getConfiguration() instanceof Xpp3Dom configuration
        && configuration.getChild(parameter) != null) {
      return Objects.toString(configuration.getChild(parameter).getValue(), "");
    }
    return session
        .getUserProperties()
        .getProperty(
            property,
            session
                .getSystemProperties()
                .getProperty(property, project.getProperties().getProperty(property, "")));
  }

  @Override
  public Boolean call() throws MojoFailureException {
    DeployRequest request = new DeployRequest();
    request.setRepository(
        system.newDeploymentRepository(session.getRepositorySession(), repository));
    request.addArtifact(
        new DefaultArtifact(
                project.getGroupId(), project.getArtifactId(), "pom", project.getVersion())
            .setFile(project.getFile()));
    request.addArtifact(RepositoryUtils.toArtifact(project.getArtifact()));
    for (Artifact attached : project.getAttachedArtifacts()) {
      request.addArtifact(RepositoryUtils.toArtifact(attached));
    }
    try {
      system.deploy(session.getRepositorySession(), request);
    } catch (DeploymentException e) {
      throw Failures.of(
          new PackagerException(
              "the site is published, but "
                  + project.getId()
                  + " did not reach the Maven repository "
                  + repository.getId()
                  + ": "
                  + e.getMessage(),
              "Check that repository's URL and its <server> in settings.xml, then deploy again."),
          log);
    }
    log.info("Deployed " + project.getId() + " to the Maven repository " + repository.getId());
    return true;
  }
}
