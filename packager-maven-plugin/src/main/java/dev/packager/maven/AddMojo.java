package dev.packager.maven;

import java.util.List;
import java.util.Objects;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;

/**
 * Adds npm libraries to {@code package.json}, and locks them in {@code package-lock.json}. With no
 * library named, it brings the lock in line with {@code package.json}.
 */
@Mojo(name = "add", aggregator = true, threadSafe = true)
public final class AddMojo extends PackagerMojo {
  /** The library, with an optional range or tag, as in {@code d3@7}. Commas part several. */
  @Parameter(property = "packager.library")
  private List<String> library = List.of();

  /** Lists it under {@code devDependencies}. */
  @Parameter(property = "packager.dev", defaultValue = "false")
  private boolean dev;

  @Override
  protected void run() {
    editor().add(library.stream().filter(Objects::nonNull).toList(), dev);
  }
}
