package dev.packager.maven;

import dev.packager.model.Diagnostic;
import dev.packager.model.PackagerException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.maven.model.Plugin;
import org.apache.maven.model.PluginExecution;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.project.MavenProject;
import org.codehaus.plexus.util.xml.Xpp3Dom;
import org.jspecify.annotations.Nullable;

/** The executions of this plugin that write a site. */
record Executions(MavenProject project, MojoExecution running) {
  /** Their folders. It fails if two would remove each other's entries. */
  Set<Path> sites() {
    Plugin plugin = project.getPlugin(running.getPlugin().getKey());
    String usual =
        project
            .getProperties()
            .getProperty(
                "packager.siteDirectory", project.getBuild().getDirectory() + "/packager/site");
    Map<Path, PluginExecution> byFolder = new HashMap<>();
    for (PluginExecution each :
        plugin == null ? List.<PluginExecution>of() : plugin.getExecutions()) {
      if (each.getGoals().contains("package") || each.getGoals().contains("deploy")) {
        Xpp3Dom given = setting(each, "siteDirectory");
        String folder = given == null || given.getValue() == null ? usual : given.getValue();
        PluginExecution other =
            byFolder.put(project.getBasedir().toPath().resolve(folder).normalize(), each);
        if (other != null
            && each.getGoals().contains("package")
            && other.getGoals().contains("package")
            && !Objects.equals(setting(other, "entries"), setting(each, "entries"))) {
          throw new PackagerException(
              Diagnostic.error(
                      "the executions "
                          + other.getId()
                          + " and "
                          + each.getId()
                          + " have different <entries>, but write to the same site",
                      "List all entries in the plugin's <configuration>, or give each execution its own <siteDirectory>.")
                  .in("pom.xml"));
        }
      }
    }
    return byFolder.keySet();
  }

  /** Whether the POM binds a goal to a phase. */
  boolean has(String goal) {
    Plugin plugin = project.getPlugin(running.getPlugin().getKey());
    return plugin != null
        && plugin.getExecutions().stream().anyMatch(each -> each.getGoals().contains(goal));
  }

  private static @Nullable Xpp3Dom setting(PluginExecution execution, String name) {
    return execution.getConfiguration() instanceof Xpp3Dom all ? all.getChild(name) : null;
  }
}
