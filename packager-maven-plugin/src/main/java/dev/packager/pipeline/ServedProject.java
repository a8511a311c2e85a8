package dev.packager.pipeline;

import dev.packager.model.Dependency;
import dev.packager.project.Layout;
import dev.packager.site.SiteOptions;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A project as one version of its POM describes it. */
public interface ServedProject {
  Path pom();

  Layout folders();

  SiteOptions options();

  /** The POM's proxy routes: URLs by the start of a path. */
  Map<String, String> proxy();

  /** Whether to check types; null for the layout's default. */
  @Nullable Boolean typeCheck();

  /** The settings, with the manifest as it is now. */
  BuildSettings currentSettings();

  /** The files that the project's local dependencies come from. */
  List<Path> localPackages(BuildSettings settings);

  List<Dependency> resolve(BuildSettings settings);

  /**
   * Where the site is to be on disk. Takes the folder that the build script has written, or null.
   */
  Destinations destinations(Build build, @Nullable Path scriptOutput);

  /** The same for every build, until the POM is read again. */
  Workspace compilers();

  /** The project as its POM is now. */
  ServedProject reread();
}
