package dev.packager.maven;

import dev.packager.model.Diagnostic;
import dev.packager.model.Log;
import dev.packager.project.Layout;
import dev.packager.store.FileNames;
import java.util.stream.Stream;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.project.MavenProject;

/**
 * Maven's build cache extension, which restores a module while the files that it knows of are
 * unchanged.
 */
record BuildCache(MavenSession session, MavenProject project, MojoExecution execution) {
  private static final String PROPERTY = "maven.build.cache.";

  /** It chooses its inputs before any goal runs, so all that we can do is keep it from saving. */
  void guard(Layout layout, Log log) {
    boolean isTold =
        project.getProperties().stringPropertyNames().stream()
            .anyMatch(name -> name.startsWith(PROPERTY + "input") && !name.endsWith(".glob"));
    if (isTold || project.getContextValue(PROPERTY) != null || !isOn()) {
      return;
    }
    project.setContextValue(PROPERTY, true);
    session.getUserProperties().setProperty(PROPERTY + "skipSave", "true");
    String folder =
        layout.app().startsWith(layout.base().resolve("src")) || layout.app().equals(layout.base())
            ? "src"
            : FileNames.relative(layout.base(), layout.app());
    log.report(
        Diagnostic.warning(
                "Maven's build cache does not track the browser code, and could restore an old site, so it saves nothing for the rest of this build",
                "Name each folder and file that the site is made from in a property such as <"
                    + PROPERTY
                    + "input.web>"
                    + folder
                    + "</"
                    + PROPERTY
                    + "input.web>.")
            .in("pom.xml"));
  }

  private boolean isOn() {
    return execution.getSource() == MojoExecution.Source.LIFECYCLE
        && Stream.of(
                session.getUserProperties(), session.getSystemProperties(), project.getProperties())
            .noneMatch(each -> "false".equals(each.getProperty(PROPERTY + "enabled")))
        && execution
            .getMojoDescriptor()
            .getPluginDescriptor()
            .getClassRealm()
            .getWorld()
            .getRealms()
            .stream()
            .anyMatch(
                realm ->
                    realm.findResource("org/apache/maven/buildcache/CacheController.class")
                        != null);
  }
}
