package dev.packager.maven;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.maven.model.Plugin;
import org.apache.maven.model.PluginExecution;
import org.apache.maven.model.Resource;
import org.apache.maven.project.MavenProject;
import org.codehaus.plexus.util.xml.Xpp3Dom;
import org.jspecify.annotations.Nullable;

/** Where a jar or a war keeps what a server sends to browsers. */
record Archive(MavenProject project) {
  boolean exists() {
    return List.of("jar", "war").contains(project.getPackaging());
  }

  /** Whether a folder goes into the archive. */
  boolean holds(Path folder) {
    return exists() && (folder.startsWith(classes()) || (isWar() && folder.startsWith(webapp())));
  }

  /**
   * The folder that is served at the root. A servlet container serves {@code META-INF/resources} of
   * any jar, and so does Spring Boot, whose own is {@code static}.
   */
  Path root() {
    boolean isSpringBoot =
        project.getArtifacts().stream()
            .anyMatch(each -> each.getArtifactId().equals("spring-boot"));
    return isWar() ? webapp() : classes().resolve(isSpringBoot ? "static" : "META-INF/resources");
  }

  /**
   * Where the archive has a folder of the project's resources; null if it is none. An app's own
   * {@code dist} is none, wherever the app lies.
   */
  @Nullable Path placeOf(Path folder, Path app) {
    Predicate<Path> isIn =
        root ->
            folder.startsWith(root)
                && !root.equals(project.getBasedir().toPath().normalize())
                && !(app.startsWith(root) && folder.startsWith(app));
    Path webapp = warFolder("warSourceDirectory", "src/main/webapp");
    if (isWar() && isIn.test(webapp)) {
      return webapp().resolve(webapp.relativize(folder));
    }
    for (Resource each : project.getResources()) {
      Path resources = project.getBasedir().toPath().resolve(each.getDirectory()).normalize();
      if (isIn.test(resources)) {
        return classes()
            .resolve(Objects.toString(each.getTargetPath(), ""))
            .resolve(resources.relativize(folder))
            .normalize();
      }
    }
    return null;
  }

  /** The project's own files that would be the page at the root. */
  List<Path> ownPages() {
    Path base = project.getBasedir().toPath();
    Stream<Path> folders =
        isWar()
            ? Stream.of(warFolder("warSourceDirectory", "src/main/webapp"))
            : project.getResources().stream()
                .map(
                    each ->
                        base.resolve(each.getDirectory()).resolve(classes().relativize(root())));
    return folders.map(folder -> folder.resolve("index.html")).filter(Files::exists).toList();
  }

  private boolean isWar() {
    return project.getPackaging().equals("war");
  }

  private Path classes() {
    return Path.of(project.getBuild().getOutputDirectory()).normalize();
  }

  private Path webapp() {
    return warFolder(
        "webappDirectory",
        project.getBuild().getDirectory() + "/" + project.getBuild().getFinalName());
  }

  /** A folder as the execution that makes the war is told it. */
  private Path warFolder(String parameter, String otherwise) {
    Plugin plugin = project.getPlugin("org.apache.maven.plugins:maven-war-plugin");
    PluginExecution execution =
        plugin == null ? null : plugin.getExecutionsAsMap().get("default-war");
    Xpp3Dom given =
        execution != null && execution.getConfiguration() instanceof Xpp3Dom configuration
            ? configuration.getChild(parameter)
            : null;
    String folder = given == null || given.getValue() == null ? otherwise : given.getValue();
    return project.getBasedir().toPath().resolve(folder).normalize();
  }
}
