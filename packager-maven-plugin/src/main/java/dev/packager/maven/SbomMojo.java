package dev.packager.maven;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.model.Content;
import dev.packager.model.Units;
import dev.packager.pipeline.Reports;
import dev.packager.report.Sbom;
import dev.packager.store.AtomicFiles;
import dev.packager.store.FileNames;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.apache.maven.plugins.annotations.Component;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.plugins.annotations.ResolutionScope;
import org.apache.maven.project.MavenProjectHelper;

/**
 * Writes a CycloneDX bill of materials of the page's npm libraries, WebJars and packages to {@code
 * target/packager/bom.json}, and attaches it to the build.
 */
@Mojo(
    name = "sbom",
    defaultPhase = LifecyclePhase.PREPARE_PACKAGE,
    requiresDependencyResolution = ResolutionScope.TEST,
    threadSafe = true)
public final class SbomMojo extends BuildMojo {
  /** Whether the jar or war has it too, as {@code META-INF/sbom/packager.cdx.json}. */
  @Parameter(property = "packager.embedSbom", defaultValue = "false")
  private boolean embedSbom;

  @Component private MavenProjectHelper projectHelper;

  @Override
  protected void run() {
    Archive archive = new Archive(project);
    if (embedSbom && !archive.exists() && session.getProjects().size() == 1) {
      log()
          .warn(
              "<embedSbom> is for a jar or a war, and this project's packaging is "
                  + project.getPackaging());
    } else if (embedSbom && isAfterArchive()) {
      log()
          .warn(
              "The "
                  + archive.packaging()
                  + " was made before this goal ran. To have the SBOM in it, give this execution <phase>prepare-package</phase>.");
    }
    Sbom sbom;
    try {
      sbom =
          new Reports(build(), siteOptions())
              .sbom(
                  new Sbom.Subject(
                      project.getGroupId(),
                      project.getArtifactId(),
                      project.getVersion(),
                      project.getArtifact().getArtifactHandler().getExtension()),
                  hasSources());
    } finally {
      workspace().close();
    }
    String json = sbom.json(execution.getVersion());
    Path file = write(buildDirectory().resolve("packager/bom.json"), json);
    if (archive.exists()) {
      Path embedded = archive.classes().resolve("META-INF/sbom/packager.cdx.json");
      if (embedSbom) {
        write(embedded, json);
      } else {
        AtomicFiles.delete(embedded);
      }
    }
    projectHelper.attachArtifact(project, "json", "packager-cyclonedx", file.toFile());
    log()
        .info(
            "SBOM: "
                + FileNames.relative(layout().base(), file)
                + " ("
                + Units.count(sbom.size(), "component")
                + ", "
                + sbom.required()
                + " required)");
  }

  /** The jar plugin makes the jar again if any file is newer. */
  private static Path write(Path file, String json) {
    return Files.exists(file) && Arrays.equals(Content.of(file).bytes(), json.getBytes(UTF_8))
        ? file
        : AtomicFiles.write(file, json);
  }
}
