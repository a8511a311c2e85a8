package dev.packager.maven;

import dev.packager.model.Diagnostic;
import dev.packager.pipeline.Build;
import dev.packager.store.FileNames;
import java.io.File;
import java.nio.file.Path;
import java.util.Objects;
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

  /** What it wrote for the archive now would reach only the next build's. */
  private boolean isAfterArchive() {
    return Objects.toString(execution.getLifecyclePhase(), "")
        .matches("package|.*integration-test|verify|install|deploy");
  }

  private void warnAboutArchive(@Nullable Path scriptOutput) {
    Path folder = archiveFolder();
    Archive archive = new Archive(project);
    if (folder == null
        || (scriptOutput != null
            && (archive.holds(scriptOutput)
                || (!isAfterArchive() && archive.placeOf(scriptOutput, layout().app()) != null)))) {
      return;
    }
    if (isAfterArchive()) {
      log()
          .report(
              Diagnostic.warning(
                      "the app is not in the "
                          + project.getPackaging()
                          + ", which was made before this goal ran",
                      "To put it there, give this execution <phase>prepare-package</phase>.")
                  .in("pom.xml"));
      return;
    }
    for (Path page : archive.ownPages()) {
      log()
          .report(
              Diagnostic.warning(
                      "the app's page takes the place of this one in the " + project.getPackaging(),
                      "Rename or delete it, or give the app another place with <siteDirectory>.")
                  .in(FileNames.relative(layout().base(), page)));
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
