package dev.packager.maven;

import java.io.File;
import org.apache.maven.plugins.annotations.Component;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.ResolutionScope;
import org.apache.maven.project.MavenProjectHelper;

/**
 * Writes the package, the single-file page and the site. In a jar or war it runs before the archive
 * is made.
 */
@Mojo(
    name = "package",
    defaultPhase = LifecyclePhase.PREPARE_PACKAGE,
    requiresDependencyResolution = ResolutionScope.TEST,
    threadSafe = true)
public final class PackageMojo extends BuildMojo {
  @Component private MavenProjectHelper projectHelper;

  @Override
  protected void run() {

    File json = write(build()).packageFile().toFile();
    if (MavenPackages.TYPE.equals(project.getPackaging())) {
      project.getArtifact().setFile(json);
    } else {
      projectHelper.attachArtifact(project, "json", json);
    }
  }
}
