package dev.packager.maven;

import dev.packager.pipeline.BuildSettings;
import dev.packager.pipeline.ServeLoop;
import dev.packager.project.AppOptions;
import java.util.Map;
import java.util.TreeMap;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.plugins.annotations.ResolutionScope;
import org.codehaus.plexus.configuration.PlexusConfiguration;
import org.jspecify.annotations.Nullable;

/** Serves the app, its tests and its docs on localhost, and reloads them on each save. */
@Mojo(name = "serve", requiresDependencyResolution = ResolutionScope.TEST, threadSafe = true)
public final class ServeMojo extends LoopMojo {
  /** The port to listen on; 0 takes any free one. */
  @Parameter(property = "packager.port", defaultValue = "8080")
  private int port;

  /**
   * Requests to forward, as {@code
   * <route><path>/api</path><url>http://localhost:8080</url></route>}. They override those of
   * Vite's config.
   */
  @Parameter private @Nullable PlexusConfiguration proxy;

  @Override
  protected void run() {
    ServeLoop.run(watched(), port, log());
  }

  @Override
  BuildSettings loopSettings() {
    return settings("development", AppOptions.Purpose.SERVING, null);
  }

  @Override
  Map<String, String> routes() {
    Map<String, String> routes = new TreeMap<>();
    for (PlexusConfiguration route :
        proxy == null ? new PlexusConfiguration[0] : proxy.getChildren()) {
      routes.put(route.getChild("path").getValue(""), route.getChild("url").getValue(""));
    }
    return routes;
  }
}
