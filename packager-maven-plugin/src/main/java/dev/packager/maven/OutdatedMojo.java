package dev.packager.maven;

import java.util.List;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;

/** Lists the npm libraries that have a newer version or are deprecated. It changes nothing. */
@Mojo(name = "outdated", threadSafe = true)
public final class OutdatedMojo extends NodeMojo {
  /** Shows only this library of package.json. Commas separate several. */
  @Parameter(property = "packager.library")
  private List<String> library = List.of();

  @Override
  protected boolean concernsModule() {
    return listsLibraries();
  }

  @Override
  protected void run() {
    libraryGoals().outdated(names(library), session.getProjects().size() > 1);
  }
}
