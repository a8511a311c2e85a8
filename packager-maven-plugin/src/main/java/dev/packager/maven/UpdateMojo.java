package dev.packager.maven;

import dev.packager.resolve.Declarations;
import dev.packager.resolve.Updater;
import java.util.List;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.jspecify.annotations.Nullable;

/** Locks the packages as they are published now, and says what moved. */
@Mojo(name = "update", threadSafe = true)
public final class UpdateMojo extends PackagerMojo {
  /** The one package to update. Without it, all are. */
  @Parameter(property = "packager.name")
  private @Nullable String name;

  @Override
  protected void run() {
    Declarations declared = declarations(specs(manifest().dependencies()), List.of());
    if (name != null && !declared.specs().containsKey(name) && session.getProjects().size() > 1) {
      log().info("This module has no package named " + name);
      return;
    }
    new Updater(resolveOptions(project.getBasedir().toPath())).update(declared, name);
  }
}
