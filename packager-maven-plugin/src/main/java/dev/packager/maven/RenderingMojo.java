package dev.packager.maven;

import dev.packager.build.Build;
import dev.packager.build.Destinations;
import dev.packager.build.Outputs;
import dev.packager.render.SiteOptions;
import java.nio.file.Path;
import org.apache.maven.plugins.annotations.Parameter;

/** A goal that needs the site. */
abstract class RenderingMojo extends CompilingMojo {
  /** Whether the page runs minified, split scripts instead of the package's JSON. */
  @Parameter(property = "packager.optimize", defaultValue = "false")
  private boolean optimize;

  /** Whether the app works offline. Turning it off retires a worker that visitors already have. */
  @Parameter(property = "packager.serviceWorker", defaultValue = "true")
  private boolean serviceWorker;

  /** Whether to write {@code docs/} from the README and the Markdown and literate sources. */
  @Parameter(property = "packager.docs", defaultValue = "true")
  private boolean docs;

  /**
   * Whether to write {@code packager-loader.js} beside the page even if the app does not use it.
   */
  @Parameter(property = "packager.loaderScript", defaultValue = "false")
  private boolean loaderScript;

  protected final SiteOptions siteOptions() {
    return new SiteOptions(optimize, serviceWorker, docs, loaderScript);
  }

  /** Brings the outputs on disk up to date, and stops the compilers. */
  protected final Outputs write(Build build) {
    Path singleFile = buildDirectory().resolve(project.getBuild().getFinalName() + ".html");
    try {
      return build.write(
          siteOptions(), new Destinations(packageFile(), singleFile, siteDirectory()));
    } finally {
      build.workspace().close();
    }
  }
}
