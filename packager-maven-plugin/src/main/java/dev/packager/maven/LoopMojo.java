package dev.packager.maven;

import dev.packager.model.Dependency;
import dev.packager.pipeline.Build;
import dev.packager.pipeline.BuildSettings;
import dev.packager.pipeline.Destinations;
import dev.packager.pipeline.ServedProject;
import dev.packager.pipeline.Workspace;
import dev.packager.project.Layout;
import dev.packager.resolve.LocalPackages;
import dev.packager.site.SiteOptions;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.maven.lifecycle.LifecycleExecutor;
import org.apache.maven.plugin.MavenPluginManager;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.plugins.annotations.Component;
import org.apache.maven.project.ProjectBuilder;
import org.jspecify.annotations.Nullable;

/** A goal that builds again on each save, also of the POM. */
abstract class LoopMojo extends BuildMojo {
  @Component private ProjectBuilder projects;
  @Component private LifecycleExecutor lifecycle;
  @Component private MavenPluginManager plugins;

  /** The settings, with the manifest as it is now. */
  abstract BuildSettings loopSettings();

  /** URLs by the start of a path. */
  Map<String, String> routes() {
    return Map.of();
  }

  final ServedProject watched() {
    return new Served(new PomReloader(session, projects, lifecycle, plugins), execution);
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
      return routes();
    }

    @Override
    public BuildSettings currentSettings() {
      return loopSettings();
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
    public Destinations destinations(Build build, @Nullable Path scriptOutput) {
      return LoopMojo.this.destinations(build, scriptOutput, true);
    }

    @Override
    public Workspace compilers() {
      return workspace();
    }

    @Override
    public ServedProject reread() {
      return ((LoopMojo) reloader.reload(project, running)).new Served(reloader, running);
    }
  }
}
