package dev.packager.maven;

import dev.packager.model.PackagerException;
import dev.packager.tool.Artifacts;
import java.nio.file.Path;
import org.apache.maven.project.MavenProject;
import org.eclipse.aether.RepositorySystem;
import org.eclipse.aether.RepositorySystemSession;
import org.eclipse.aether.artifact.DefaultArtifact;
import org.eclipse.aether.resolution.ArtifactRequest;
import org.eclipse.aether.resolution.ArtifactResolutionException;

/**
 * Fetches tools as Maven fetches plugins: through the user's mirrors, proxies and local repository.
 */
record MavenArtifacts(
    RepositorySystem system, RepositorySystemSession session, MavenProject project)
    implements Artifacts {
  @Override
  public Path resolve(String coordinates) {
    ArtifactRequest request =
        new ArtifactRequest(
            new DefaultArtifact(coordinates), project.getRemotePluginRepositories(), null);
    try {
      return system.resolveArtifact(session, request).getArtifact().getFile().toPath();
    } catch (ArtifactResolutionException e) {
      throw new PackagerException(
          "cannot get " + coordinates + ": " + e.getMessage(),
          session.isOffline()
              ? "Build once without -o, so that Maven can download it."
              : "Check the mirrors and proxies in settings.xml, then build again with -U.");
    }
  }
}
