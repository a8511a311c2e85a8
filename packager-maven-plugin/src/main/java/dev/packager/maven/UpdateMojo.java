package dev.packager.maven;

import dev.packager.resolve.Declarations;
import dev.packager.resolve.Updater;
import java.io.File;
import java.util.List;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.jspecify.annotations.Nullable;

/**
 * Updates npm libraries to the newest versions in their ranges, locks packages as they are
 * published now, and lists what changed.
 */
@Mojo(name = "update", threadSafe = true)
public final class UpdateMojo extends NodeMojo {
  /** The one package to update. Without it and without a library, everything is updated. */
  @Parameter(property = "packager.name")
  private @Nullable String name;

  /** The npm libraries to update, separated by commas. They can be transitive dependencies. */
  @Parameter(property = "packager.library")
  private List<String> library = List.of();

  @Override
  protected void run() {
    List<String> libraries = names(library);
    boolean isOneOfMany = session.getProjects().size() > 1;
    if (name != null || libraries.isEmpty()) {
      Declarations declared = declarations(specs(manifest().dependencies()), List.of());
      if (name != null && !declared.specs().containsKey(name) && isOneOfMany) {
        log().info("This module has no package named " + name);
      } else if (name != null
          || !declared.specs().isEmpty()
          || !listsLibraries()
          || new File(project.getBasedir(), "packager.lock").exists()) {
        new Updater(resolveOptions(project.getBasedir().toPath())).update(declared, name);
      }
    }
    if (libraries.isEmpty() ? name == null && listsLibraries() : !isOneOfMany || listsLibraries()) {
      libraryGoals().update(libraries, isOneOfMany);
    }
  }
}
