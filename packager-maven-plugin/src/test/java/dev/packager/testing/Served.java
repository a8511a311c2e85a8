package dev.packager.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.model.Dependency;
import dev.packager.pipeline.Build;
import dev.packager.pipeline.BuildSettings;
import dev.packager.pipeline.Destinations;
import dev.packager.pipeline.ServeLoop;
import dev.packager.pipeline.ServedProject;
import dev.packager.pipeline.WatchLoop;
import dev.packager.pipeline.Workspace;
import dev.packager.project.AppOptions;
import dev.packager.project.Layout;
import dev.packager.site.SiteOptions;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Does for a project what {@code mvn packager:serve} or {@code watch} does, until it is closed. */
public final class Served implements ServedProject, AutoCloseable {
  private final Project project;
  private final Workspace workspace;
  private final Thread loop;
  private final int logStart;

  private final boolean writes;

  public Served(Project project) {
    this(project, false);
  }

  /** Returns after the first build. */
  public static Served watching(Project project) {
    Served served = new Served(project, true);
    served.await("(Watching) for changes");
    return served;
  }

  private Served(Project project, boolean writes) {
    this.writes = writes;
    this.project = project;
    workspace = project.workspace();
    logStart = project.log.text().length();
    loop =
        new Thread(
            writes
                ? () -> WatchLoop.run(this, project.log)
                : () -> ServeLoop.run(this, 0, project.log));
    loop.start();
  }

  /** Waits for the first build, and returns the address. */
  public String url() {
    return await("App: +(\\S+)");
  }

  /** Waits for a line of the log, and returns its first group. */
  public String await(String line) {
    Pattern address = Pattern.compile(line);
    while (true) {
      Matcher found = address.matcher(project.log.text().substring(logStart));
      if (found.find()) {
        return found.group(1);
      }
      assertThat(loop.isAlive()).as(project.log::text).isTrue();
      java.util.concurrent.locks.LockSupport.parkNanos(10_000_000);
    }
  }

  @Override
  public Path pom() {
    return project.base.resolve("pom.xml");
  }

  @Override
  public Layout folders() {
    return project.layout();
  }

  @Override
  public SiteOptions options() {
    return new SiteOptions(writes && project.optimize, false, false, false);
  }

  @Override
  public Boolean typeCheck() {
    return project.typeCheck;
  }

  @Override
  public Map<String, String> proxy() {
    return project.routes;
  }

  @Override
  public BuildSettings currentSettings() {
    return project.settings(
        workspace, writes ? AppOptions.Purpose.BUILDING : AppOptions.Purpose.SERVING);
  }

  @Override
  public List<Path> localPackages(BuildSettings settings) {
    return List.of();
  }

  @Override
  public List<Dependency> resolve(BuildSettings settings) {
    return project.dependencies;
  }

  @Override
  public Destinations destinations(Build build, Path scriptOutput) {
    return project.destinations(scriptOutput, true);
  }

  @Override
  public Workspace compilers() {
    return workspace;
  }

  @Override
  public ServedProject reread() {
    return this;
  }

  @Override
  public void close() {
    loop.interrupt();
    try {
      loop.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
