package dev.packager.maven;

import dev.packager.model.Log;
import dev.packager.model.Ref;
import dev.packager.publish.Deployment;
import dev.packager.publish.Destination;
import dev.packager.publish.Publisher;
import java.nio.file.Path;
import java.util.List;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.project.MavenProject;
import org.apache.maven.settings.crypto.SettingsDecrypter;
import org.jspecify.annotations.Nullable;

/** What deploy and undeploy share: it describes a Maven module to the publisher. */
record MavenDeployment(
    MavenSession session, MavenProject project, SettingsDecrypter decrypter, Log log) {

  Destination destination(String remote, String branch, @Nullable String serverId) {
    return new Destination(
        project.getBasedir().toPath(),
        Path.of(project.getBuild().getDirectory(), "packager"),
        remote,
        branch,
        MavenGitCredentials.of(serverId, session, decrypter),
        session.getRequest().isInteractiveMode(),
        System.getenv());
  }

  /**
   * Fails at once for what is already known to be wrong, and leaves the push to the build's end.
   */
  void enqueue(
      Destination destination, Ref ref, Path site, List<String> files, Deployment.Options options) {
    Deployment deployment =
        new Deployment(
            destination,
            project.getGroupId() + ":" + project.getArtifactId(),
            ref,
            site,
            files,
            options);
    Publisher.check(deployment);
    AfterReactor.publish(session, deployment, log);
  }
}
