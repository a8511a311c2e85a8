package dev.packager.maven;

import dev.packager.npm.Edit;
import java.util.List;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;

/**
 * Adds npm libraries to {@code package.json}, and to the lock file. With no library named, it
 * brings the lock in line with {@code package.json}.
 */
@Mojo(name = "add", aggregator = true, threadSafe = true)
public final class AddMojo extends NodeMojo {
  /** The library, with an optional range or tag, as in {@code d3@7}. Commas part several. */
  @Parameter(property = "packager.library")
  private List<String> library = List.of();

  /** Lists it under {@code devDependencies}. */
  @Parameter(property = "packager.dev", defaultValue = "false")
  private boolean dev;

  @Override
  protected void run() {
    libraryGoals().edit(new Edit(dev ? Edit.Kind.ADD_DEV : Edit.Kind.ADD, names(library)));
  }
}
