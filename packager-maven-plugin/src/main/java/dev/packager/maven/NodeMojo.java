package dev.packager.maven;

import dev.packager.model.PackagerException;
import dev.packager.node.NodeOptions;
import dev.packager.npm.NpmProject;
import dev.packager.pipeline.LibraryGoals;
import dev.packager.project.Layout;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.apache.maven.plugins.annotations.Parameter;
import org.jspecify.annotations.Nullable;

/** A goal that may hand its work to the project's own tools on Node.js. */
abstract class NodeMojo extends PackagerMojo {
  /**
   * Which builder runs. {@code auto} uses the built-in builder if it supports all that the app
   * needs, and otherwise the app's own tools on Node.js. {@code native} never starts Node.js, and
   * {@code node} always runs the scripts.
   */
  @Parameter(property = "packager.builder", defaultValue = "auto")
  protected String builder;

  /**
   * The version or range of Node.js; by default that of {@code .nvmrc}, {@code .node-version},
   * {@code .tool-versions} or package.json.
   */
  @Parameter(property = "packager.nodeVersion")
  private @Nullable String nodeVersion;

  /** Where Node.js is downloaded from, if the PATH has no suitable version. */
  @Parameter(property = "packager.nodeMirror", defaultValue = "https://nodejs.org/dist/")
  private String nodeMirror;

  /** Whether libraries' install scripts run, beyond those that the project's own config allows. */
  @Parameter(property = "packager.installScripts", defaultValue = "false")
  private boolean installScripts;

  final NodeOptions nodeOptions(@Nullable Path buildOutput, List<String> ownFeatures) {
    return new NodeOptions(
        builder, buildOutput, nodeVersion, nodeMirror, installScripts, ownFeatures);
  }

  /** The values of {@code packager.library}. */
  static List<String> names(List<String> given) {
    return given.stream()
        .filter(Objects::nonNull)
        .map(String::strip)
        .filter(name -> !name.isEmpty())
        .toList();
  }

  final LibraryGoals libraryGoals() {
    Layout layout = layout();
    if (!project.getModules().isEmpty()
        && !hasSources()
        && !Files.exists(layout.app().resolve("package.json"))) {
      throw new PackagerException(
          "this project only lists modules",
          "Name the one that has the browser code: -pl <module>.");
    }
    return new LibraryGoals(workspace(), layout, nodeOptions(null, List.of()));
  }

  /** Whether there is a {@code package.json} that a build would read, and it lists a library. */
  final boolean listsLibraries() {
    NpmProject npm = NpmProject.at(layout().app());
    return npm.hasManifest()
        && (npm.hasLock() || !manifest().isFlat())
        && !npm.manifest().specs().isEmpty();
  }
}
