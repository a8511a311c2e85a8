package dev.packager.maven;

import dev.packager.npm.Edit;
import java.util.List;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;

/** Removes npm libraries from {@code package.json}, and from the lock all that only they needed. */
@Mojo(name = "remove", aggregator = true, threadSafe = true)
public final class RemoveMojo extends NodeMojo {
  /** The library's name. Commas part several. */
  @Parameter(property = "packager.library")
  private List<String> library = List.of();

  @Override
  protected void run() {
    libraryGoals().edit(new Edit(Edit.Kind.REMOVE, names(library)));
  }
}
