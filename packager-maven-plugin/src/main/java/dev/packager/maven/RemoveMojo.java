package dev.packager.maven;

import java.util.List;
import java.util.Objects;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;

/** Removes npm libraries from {@code package.json}, and from the lock all that only they needed. */
@Mojo(name = "remove", aggregator = true, threadSafe = true)
public final class RemoveMojo extends PackagerMojo {
  /** The library's name. Commas part several. */
  @Parameter(property = "packager.library")
  private List<String> library = List.of();

  @Override
  protected void run() {
    editor().remove(library.stream().filter(Objects::nonNull).toList());
  }
}
