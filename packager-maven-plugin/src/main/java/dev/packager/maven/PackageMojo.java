package dev.packager.maven;

import dev.packager.model.Diagnostic;
import dev.packager.pipeline.Build;
import java.io.File;
import java.nio.file.Path;
import org.apache.maven.plugins.annotations.Component;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.ResolutionScope;
import org.apache.maven.project.MavenProjectHelper;
import org.jspecify.annotations.Nullable;

/** Writes the package, the single-file page and the site. */
@Mojo(
    name = "package",
    defaultPhase = LifecyclePhase.PACKAGE,
    requiresDependencyResolution = ResolutionScope.TEST,
    threadSafe = true)
public final class PackageMojo extends BuildMojo {
  @Component private MavenProjectHelper projectHelper;

  @Override
  protected boolean isInArchive() {
    return super.isInArchive() && !isAfterArchive();
  }

  private void warnAboutArchive(@Nullable Path scriptOutput) {
    Path folder = archiveFolder();
    Archive archive = new Archive(project);
    if (folder != null
        && isAfterArchive()
        && (scriptOutput == null || !archive.holds(scriptOutput))) {
      String phase = entries().isEmpty() ? "prepare-package" : "process-resources";
      log()
          .report(
              Diagnostic.warning(
                      (entries().isEmpty() ? "the app is" : "the entries are")
                          + " not in the "
                          + archive.packaging()
                          + ", which was made before this goal ran",
                      "To put "
                          + (entries().isEmpty() ? "it" : "them")
                          + " there, give this execution <phase>"
                          + phase
                          + "</phase>.")
                  .in("pom.xml"));
    }
  }

  @Override
  protected void run() {
    Build build = build();
    File json = write(build).packageFile().toFile();
    warnAboutArchive(build.jobs().scriptOutput());
    if (MavenPackages.TYPE.equals(project.getPackaging())) {
      project.getArtifact().setFile(json);
    } else {
      projectHelper.attachArtifact(project, "json", json);
    }
  }
}
