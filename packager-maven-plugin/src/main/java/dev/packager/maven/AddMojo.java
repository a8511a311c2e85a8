package dev.packager.maven;

import dev.packager.npm.Edit;
import java.util.List;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;

/**
 * Adds npm libraries to {@code package.json}, and to the lock file. With no library named, it
 * updates the lock file to match {@code package.json}.
 */
@Mojo(name = "add", aggregator = true, threadSafe = true)
public final class AddMojo extends NodeMojo {
  /**
   * The libraries, separated by commas. Each can have a version range or a tag, as in {@code d3@7}.
   */
  @Parameter(property = "packager.library")
  private List<String> library = List.of();

  /** Lists them under {@code devDependencies}, npm's equivalent of test scope. */
  @Parameter(property = "packager.dev", defaultValue = "false")
  private boolean dev;

  @Override
  protected void run() {
    libraryGoals().edit(new Edit(dev ? Edit.Kind.ADD_DEV : Edit.Kind.ADD, names(library)));
  }
}
