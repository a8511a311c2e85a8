package dev.packager.maven;

import dev.packager.model.Dependency;
import dev.packager.pipeline.BuildSettings;
import dev.packager.pipeline.ServeLoop;
import dev.packager.pipeline.ServedProject;
import dev.packager.pipeline.Workspace;
import dev.packager.project.AppOptions;
import dev.packager.project.Layout;
import dev.packager.resolve.LocalPackages;
import dev.packager.site.SiteOptions;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.maven.lifecycle.LifecycleExecutor;
import org.apache.maven.plugin.MavenPluginManager;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.plugins.annotations.Component;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.plugins.annotations.ResolutionScope;
import org.apache.maven.project.ProjectBuilder;
import org.codehaus.plexus.configuration.PlexusConfiguration;
import org.jspecify.annotations.Nullable;

/** Serves the app, its tests and its docs on loopback, and reloads them on each save. */
@Mojo(name = "serve", requiresDependencyResolution = ResolutionScope.TEST, threadSafe = true)
public final class ServeMojo extends BuildMojo {
  /** The port to listen on; 0 takes any free one. */
  @Parameter(property = "packager.port", defaultValue = "8080")
  private int port;

  /**
   * Requests to forward, as {@code
   * <route><path>/api</path><url>http://localhost:8080</url></route>}. They win over those of
   * Vite's config.
   */
  @Parameter private @Nullable PlexusConfiguration proxy;

  @Component private ProjectBuilder projects;
  @Component private LifecycleExecutor lifecycle;
  @Component private MavenPluginManager plugins;

  @Override
  protected void run() {

    ServeLoop.run(
        new Served(new PomReloader(session, projects, lifecycle, plugins), execution), port, log());
  }

  /** This mojo's parameters, as the loop asks for them. */
  private final class Served implements ServedProject {
    private final PomReloader reloader;
    private final MojoExecution running;

    Served(PomReloader reloader, MojoExecution running) {
      this.reloader = reloader;
      this.running = running;
    }

    @Override
    public Path pom() {
      return project.getFile().toPath().normalize();
    }

    @Override
    public Layout folders() {
      return layout();
    }

    @Override
    public SiteOptions options() {
      return siteOptions();
    }

    @Override
    public @Nullable Boolean typeCheck() {
      return typeCheck;
    }

    @Override
    public Map<String, String> proxy() {
      Map<String, String> routes = new TreeMap<>();
      for (PlexusConfiguration route :
          proxy == null ? new PlexusConfiguration[0] : proxy.getChildren()) {
        routes.put(route.getChild("path").getValue(""), route.getChild("url").getValue(""));
      }
      return routes;
    }

    @Override
    public BuildSettings currentSettings() {
      return settings("development", AppOptions.Purpose.SERVING, null);
    }

    @Override
    public List<Path> localPackages(BuildSettings settings) {
      Map<String, String> specs = specs(settings.manifest().dependencies());
      return LocalPackages.files(
          declarations(specs, MavenPackages.artifacts(project)),
          pagesUrl,
          settings.layout().base());
    }

    @Override
    public List<Dependency> resolve(BuildSettings settings) {
      return dependencies(settings.manifest().dependencies());
    }

    @Override
    public Workspace compilers() {
      return workspace();
    }

    @Override
    public ServedProject reread() {
      return ((ServeMojo) reloader.reload(project, running)).new Served(reloader, running);
    }
  }
}
