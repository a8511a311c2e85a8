package dev.packager.maven;

import dev.packager.npm.Edit;
import java.util.List;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;

/**
 * Removes npm libraries from {@code package.json}, and removes from the lock file whatever only
 * they needed.
 */
@Mojo(name = "remove", aggregator = true, threadSafe = true)
public final class RemoveMojo extends NodeMojo {
  /** The libraries' names, separated by commas. */
  @Parameter(property = "packager.library")
  private List<String> library = List.of();

  @Override
  protected void run() {
    libraryGoals().edit(new Edit(Edit.Kind.REMOVE, names(library)));
  }
}
