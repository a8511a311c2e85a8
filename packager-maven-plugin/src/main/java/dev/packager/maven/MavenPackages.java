package dev.packager.maven;

import dev.packager.model.Diagnostic;
import dev.packager.model.Log;
import dev.packager.model.PackagerException;
import dev.packager.resolve.Declarations;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.apache.maven.artifact.Artifact;
import org.apache.maven.model.BuildBase;
import org.apache.maven.model.Plugin;
import org.apache.maven.model.PluginExecution;
import org.apache.maven.model.Profile;
import org.apache.maven.project.MavenProject;
import org.codehaus.plexus.configuration.PlexusConfiguration;
import org.codehaus.plexus.util.xml.Xpp3Dom;
import org.jspecify.annotations.Nullable;

/** The packages that a POM declares: in {@code <packages>}, and as Maven dependencies. */
final class MavenPackages {
  static final String TYPE = "browser-package";

  private MavenPackages() {}

  /** Reads {@code <name>spec</name>} and {@code <package name="any name">spec</package>}. */
  static Map<String, String> specs(@Nullable PlexusConfiguration packages) {
    Map<String, String> specs = new TreeMap<>();
    if (packages == null) {
      return specs;
    }
    for (PlexusConfiguration element : packages.getChildren()) {
      String name = element.getAttribute("name", element.getName());
      String spec = element.getValue("").strip();
      String other = specs.put(name, spec);
      if (name.isEmpty() || (other != null && !other.equals(spec))) {
        throw new PackagerException(
            Diagnostic.error(
                    name.isEmpty()
                        ? "a package in <packages> has an empty name"
                        : "<packages> names \"" + name + "\" twice",
                    "Give each its own name: <ajax>spec</ajax>, or <package name=\"ajax\">spec</package>.")
                .in("pom.xml"));
      }
    }
    return specs;
  }

  /** The direct dependencies of our type. Their own dependencies are nested in them already. */
  static List<Declarations.Artifact> artifacts(MavenProject project) {
    Set<String> direct = new HashSet<>();
    for (var dependency : project.getDependencies()) {
      if (TYPE.equals(dependency.getType())) {
        direct.add(dependency.getGroupId() + ":" + dependency.getArtifactId());
      }
    }
    List<Declarations.Artifact> artifacts = new ArrayList<>();
    if (direct.isEmpty()) {
      return artifacts;
    }
    for (Artifact artifact : project.getArtifacts()) {
      String key = artifact.getGroupId() + ":" + artifact.getArtifactId();
      if (TYPE.equals(artifact.getType()) && direct.contains(key)) {
        artifacts.add(
            new Declarations.Artifact(
                artifact.getArtifactId(),
                key + ":" + artifact.getBaseVersion(),
                artifact.getFile().toPath(),
                Artifact.SCOPE_TEST.equals(artifact.getScope())));
      }
    }
    return artifacts;
  }

  /** Whether one of the given modules depends on the project's package. */
  static boolean isNeededBy(List<MavenProject> modules, MavenProject project) {
    for (MavenProject module : modules) {
      for (var dependency : module.getDependencies()) {
        if (TYPE.equals(dependency.getType())
            && project.getArtifactId().equals(dependency.getArtifactId())
            && project.getGroupId().equals(dependency.getGroupId())) {
          return true;
        }
      }
    }
    return false;
  }

  /** Names each dependency that is a module of this build, yet came from a repository. */
  static void warnOfUnbuiltSiblings(
      List<MavenProject> modules, List<Declarations.Artifact> artifacts, Log log) {
    for (MavenProject module : modules) {
      String id = module.getGroupId() + ":" + module.getArtifactId() + ":" + module.getVersion();
      for (Declarations.Artifact artifact : artifacts) {
        if (artifact.coordinates().equals(id) && !hasPackage(module)) {
          log.report(
              Diagnostic.warning(
                  id + " is the installed copy, because this run has not built that module",
                  "To use its current sources, run the package phase first: mvn package <goal>."));
        }
      }
    }
  }

  /** Whether this run has given the module a package, as its artifact or attached to it. */
  private static boolean hasPackage(MavenProject module) {
    for (Artifact attached : module.getAttachedArtifacts()) {
      if (attached.getType().equals("json")) {
        return true;
      }
    }
    return TYPE.equals(module.getPackaging()) && module.getArtifact().getFile() != null;
  }

  /** Whether any execution or profile of the project, active or not, has this remote package. */
  static boolean isDeclaredAnywhere(MavenProject project, String name) {
    List<Plugin> plugins = new ArrayList<>(project.getBuildPlugins());
    for (MavenProject pom = project; pom != null; pom = pom.getParent()) {
      for (Profile profile : pom.getOriginalModel().getProfiles()) {
        BuildBase build = profile.getBuild();
        if (build != null) {
          plugins.addAll(build.getPlugins());
        }
      }
    }
    for (Plugin plugin : plugins) {
      if ("packager-maven-plugin".equals(plugin.getArtifactId())) {
        if (declares(plugin.getConfiguration(), name)) {
          return true;
        }
        for (PluginExecution execution : plugin.getExecutions()) {
          if (declares(execution.getConfiguration(), name)) {
            return true;
          }
        }
      }
    }
    return false;
  }

  private static boolean declares(@Nullable Object configuration, String name) {
    if (configuration instanceof Xpp3Dom dom && dom.getChild("packages") != null) {
      for (Xpp3Dom element : dom.getChild("packages").getChildren()) {
        if (name.equals(Objects.toString(element.getAttribute("name"), element.getName()))
            && !String.valueOf(element.getValue()).startsWith("file:")) {
          return true;
        }
      }
    }
    return false;
  }
}
