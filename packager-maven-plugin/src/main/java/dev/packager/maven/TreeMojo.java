package dev.packager.maven;

import dev.packager.model.Dependency;
import dev.packager.model.SafeText;
import dev.packager.pipeline.Reports;
import dev.packager.project.AppOptions;
import dev.packager.resolve.Tree;
import java.util.List;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.plugins.annotations.ResolutionScope;

/**
 * Prints the project's packages and npm libraries with their versions, and how much each adds to
 * the page.
 */
@Mojo(name = "tree", requiresDependencyResolution = ResolutionScope.TEST, threadSafe = true)
public final class TreeMojo extends BuildMojo {
  /** Shows only the chains of dependencies that lead to this library. Commas separate several. */
  @Parameter(property = "packager.library")
  private List<String> library = List.of();

  @Override
  protected boolean concernsModule() {
    return true;
  }

  @Override
  protected void run() {
    List<String> names = names(library);
    String root = project.getArtifactId() + " " + manifest().text("version", project.getVersion());
    List<Dependency> packages = dependencies(manifest().dependencies());
    boolean hasLibraries =
        Reports.hasLibraries(
            workspace(), settings("production", AppOptions.Purpose.BUILDING, null));
    if (names.isEmpty() && (!packages.isEmpty() || !hasLibraries)) {
      Tree.lines(root, packages).forEach(log()::info);
    }
    if (hasLibraries || !names.isEmpty()) {
      log().info(root);
      Reports reports = new Reports(build(), siteOptions());
      try {
        for (String unknown : reports.tree(names, hasSources())) {
          if (session.getProjects().size() == 1) {
            throw reports.lacks(unknown);
          }
          log().info("This module has no library named " + SafeText.printable(unknown));
        }
      } finally {
        workspace().close();
      }
    }
  }
}
