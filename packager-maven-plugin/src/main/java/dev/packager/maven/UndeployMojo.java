package dev.packager.maven;

import dev.packager.model.PackagerException;
import dev.packager.model.Ref;
import dev.packager.publish.Deployment;
import java.util.List;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.jspecify.annotations.Nullable;

/** Removes from the published branch the files of one branch or tag, and no others. */
@Mojo(name = "undeploy", threadSafe = true)
public final class UndeployMojo extends PackagerMojo {
  /** The branch or tag to remove. It must be named, and need no longer exist in git. */
  @Parameter(property = "packager.ref")
  private String ref = "";

  /** The git remote to remove it from: its name or its URL. */
  @Parameter(property = "packager.remote", defaultValue = "origin")
  private String remote;

  /** The branch that holds the site; by default {@code gh-pages}. */
  @Parameter(property = "packager.publishBranch")
  private @Nullable String publishBranch;

  /** The folder of the branch for this module's site; by default the branch's root. */
  @Parameter(property = "packager.path")
  private String path = "";

  /** A server in settings.xml, whose credentials are used instead of git's own. */
  @Parameter(property = "packager.serverId")
  private @Nullable String serverId;

  /** Whether to remove a published tag, or a branch that another artifact published. */
  @Parameter(property = "packager.overwrite", defaultValue = "false")
  private boolean overwrite;

  /** Lists what would be removed, and sends nothing. */
  @Parameter(property = "packager.dryRun", defaultValue = "false")
  private boolean dryRun;

  @Override
  protected boolean concernsModule() {
    return isPublished();
  }

  @Override
  protected void run() {
    MavenDeployment module = new MavenDeployment(session, project, settingsDecrypter, log());

    if (ref.isBlank()) {
      throw new PackagerException(
          "undeploy does not guess which branch or tag to remove",
          "Name it: mvn packager:undeploy -Dpackager.ref=<name>.");
    }
    String branch =
        publishBranch != null ? publishBranch : manifest().text("publishBranch", "gh-pages");
    module.enqueue(
        module.destination(remote, branch, serverId),
        new Ref(ref, Ref.Kind.BRANCH, "", ""),
        siteDirectory(),
        List.of(),
        new Deployment.Options(path, "", "", "", overwrite, dryRun));
  }
}
