package dev.packager.maven;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.build.Tools;
import dev.packager.build.Workspace;
import dev.packager.model.Diagnostic;
import dev.packager.model.Manifest;
import dev.packager.model.PackagerException;
import dev.packager.source.Layout;
import java.io.File;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.plugins.annotations.Parameter;
import org.jspecify.annotations.Nullable;

/** A goal that reads the project's files. */
abstract class ProjectMojo extends PackagerMojo {
  private static final String WORKSPACE = "dev.packager.workspace";

  /** The sources. A project with {@code pixie.cson} or {@code pixie.json} uses its root instead. */
  @Parameter(
      property = "packager.sourceDirectory",
      defaultValue = "${project.basedir}/src/main/web")
  private File sourceDirectory;

  /** The tests, which appear in the package under {@code test/}. */
  @Parameter(
      property = "packager.testSourceDirectory",
      defaultValue = "${project.basedir}/src/test/web")
  private File testSourceDirectory;

  /** Files to copy beside the page. An {@code index.html} here is the page's template. */
  @Parameter(
      property = "packager.publicDirectory",
      defaultValue = "${project.basedir}/src/main/public")
  private File publicDirectory;

  /** Where the site goes. In a jar or war project, it can be a folder in the classes. */
  @Parameter(
      property = "packager.siteDirectory",
      defaultValue = "${project.build.directory}/packager/site")
  private File siteDirectory;

  /** The encoding of sources that have no byte-order mark. Without one, it is UTF-8. */
  @Parameter(property = "packager.encoding", defaultValue = "${project.build.sourceEncoding}")
  private @Nullable String encoding;

  /** CoffeeScript's major version: 1 in the flat layout, else 2. */
  @Parameter(property = "packager.coffeeScript")
  protected @Nullable Integer coffeeScript;

  /** What runs compilers and tests without a browser: {@code v8}, {@code graal} or {@code auto}. */
  @Parameter(property = "packager.engine", defaultValue = "auto")
  private String engine;

  /** The seconds that a compiler may spend on one file. */
  @Parameter(property = "packager.compileTimeout", defaultValue = "60")
  private int compileTimeout;

  /** An esbuild binary to use in place of the one that Maven fetches. */
  @Parameter(property = "packager.esbuild")
  private @Nullable File esbuild;

  @Parameter(defaultValue = "${mojoExecution}", readonly = true)
  protected MojoExecution execution;

  /**
   * A goal named on the command line runs in every module, also in a parent that has no sources.
   */
  protected final boolean skipsForLackOfSources() {
    boolean skips =
        execution.getSource() == MojoExecution.Source.CLI
            && session.getProjects().size() > 1
            && !sourceDirectory.exists()
            && !manifest().isFlat();
    if (skips) {
      getLog().info("Skipped: this module has no browser sources");
    }
    return skips;
  }

  /** The project's compilers and cache, shared by its goals. */
  protected final Workspace workspace() {
    String key =
        WORKSPACE + List.of(engine, compileTimeout, String.valueOf(esbuild), cacheDirectory);
    if (project.getContextValue(key) instanceof Workspace known) {
      return known;
    }
    Tools tools =
        new Tools(
            artifacts(),
            cacheDirectory.toPath(),
            esbuild == null ? null : esbuild.toPath(),
            engine,
            Duration.ofSeconds(compileTimeout));
    Workspace workspace = new Workspace(buildDirectory().resolve("packager"), tools, log());
    project.setContextValue(key, workspace);
    return workspace;
  }

  /** The flat layout's manifest as it is now, or {@code Manifest.NONE}. */
  protected final Manifest manifest() {
    return project.getBasedir() == null
        ? Manifest.NONE
        : workspace().manifest(layout(), coffeeScript);
  }

  protected final Layout layout() {
    return new Layout(
        project.getBasedir().toPath().normalize(),
        sourceDirectory.toPath().normalize(),
        testSourceDirectory.toPath().normalize(),
        publicDirectory.toPath().normalize(),
        List.of(buildDirectory(), cacheDirectory.toPath().normalize(), siteDirectory()),
        charset());
  }

  protected final Path siteDirectory() {
    return siteDirectory.toPath().normalize();
  }

  protected final Path buildDirectory() {
    return Path.of(project.getBuild().getDirectory()).normalize();
  }

  private Charset charset() {
    try {
      return encoding == null || encoding.isBlank() ? UTF_8 : Charset.forName(encoding.strip());
    } catch (IllegalArgumentException e) {
      throw new PackagerException(
          Diagnostic.error(
                  "there is no encoding called \"" + encoding + "\"",
                  "Set <project.build.sourceEncoding> to one such as UTF-8.")
              .in("pom.xml"));
    }
  }
}
