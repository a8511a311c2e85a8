package dev.packager.maven;

import dev.packager.resolve.Tree;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.ResolutionScope;

/** Prints the nested packages with their versions and sizes, and marks the duplicates. */
@Mojo(name = "tree", requiresDependencyResolution = ResolutionScope.TEST, threadSafe = true)
public final class TreeMojo extends PackagerMojo {
  @Override
  protected void run() {
    String root = project.getArtifactId() + " " + manifest().text("version", project.getVersion());
    Tree.lines(root, dependencies(manifest().dependencies())).forEach(log()::info);
  }
}
