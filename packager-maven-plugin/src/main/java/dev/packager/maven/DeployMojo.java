package dev.packager.maven;

import dev.packager.model.PackagePaths;
import dev.packager.pipeline.Build;
import dev.packager.pipeline.Outputs;
import dev.packager.project.AppOptions;
import dev.packager.publish.Deployment;
import dev.packager.publish.Destination;
import dev.packager.publish.Publisher;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.plugins.annotations.ResolutionScope;
import org.jspecify.annotations.Nullable;

/**
 * Publishes the site to the {@code gh-pages} branch, in one commit, once every module has been
 * built. It replaces only the files of the current branch or tag.
 */
@Mojo(
    name = "deploy",
    defaultPhase = LifecyclePhase.DEPLOY,
    requiresDependencyResolution = ResolutionScope.TEST,
    threadSafe = true)
public final class DeployMojo extends BuildMojo {
  /** The folder of the branch for this module's site; by default the branch's root. */
  @Parameter(property = "packager.path")
  private String path = "";

  /**
   * The custom domain, such as {@code app.example.org}. Without it, {@code CNAME} stays as it is.
   */
  @Parameter(property = "packager.cname")
  private String cname = "";

  /** A server in settings.xml, whose credentials are used instead of git's own. */
  @Parameter(property = "packager.serverId")
  private @Nullable String serverId;

  /**
   * Whether to replace a published tag, which breaks the projects that locked its checksum, or to
   * move the default branch's page into a folder.
   */
  @Parameter(property = "packager.overwrite", defaultValue = "false")
  private boolean overwrite;

  /** Lists what would be added, changed and removed, and sends nothing. */
  @Parameter(property = "packager.dryRun", defaultValue = "false")
  private boolean dryRun;

  @Override
  protected boolean concernsModule() {
    return isPublished();
  }

  /** What is deployed is served by Pages, with each ref in its own folder. */
  @Override
  protected boolean isInArchive() {
    return false;
  }

  @Override
  boolean isForPages() {
    return true;
  }

  @Override
  protected void run() {
    MavenDeployment module = new MavenDeployment(session, project, settingsDecrypter, log());

    Deployment.Options options =
        new Deployment.Options(path, cname, pagesUrl, "", overwrite, dryRun);

    Build build = build();
    Destination destination =
        module.destination(
            build.settings().publishing().remote(),
            build.settings().publishing().branch(),
            serverId);
    if (build.settings().isApp() && build.settings().app().basePath() == null) {
      options = options.at(Publisher.root(destination, options, build.jobs().hasDomain()));
      build =
          build(
              settings(
                  "production",
                  AppOptions.Purpose.BUILDING,
                  options.root() + PackagePaths.toUrl(options.path())),
              false);
    } else if (build.jobs().hasBase()) {
      options = options.at("/");
    }
    Outputs outputs = write(build);
    handToSiblings(build);
    module.enqueue(destination, build.ref(), outputs.siteDirectory(), outputs.siteFiles(), options);
    if (!dryRun && execution.getSource() == MojoExecution.Source.LIFECYCLE) {
      RepositoryUpload.enqueue(repositorySystem, session, project, log());
    }
  }
}
