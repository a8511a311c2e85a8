package dev.packager.maven;

import org.apache.maven.AbstractMavenLifecycleParticipant;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.project.MavenProject;

/**
 * Lets {@code mvn deploy} get past a parent POM that names no Maven repository. The parent is built
 * before any of our goals can run, and maven-deploy-plugin would end the build there.
 */
public final class DeployParticipant extends AbstractMavenLifecycleParticipant {
  @Override
  public void afterProjectsRead(MavenSession session) {
    if (!session.getGoals().contains("deploy")) {
      return;
    }
    for (MavenProject project : session.getProjects()) {
      if (project.getPackaging().equals("pom")
          && !RepositoryUpload.hasRepository(session, project)) {
        project.getProperties().setProperty(RepositoryUpload.SKIP, "true");
      }
    }
  }
}
