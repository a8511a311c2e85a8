package dev.packager.maven;

import dev.packager.model.Diagnostic;
import dev.packager.model.PackagerException;
import dev.packager.node.Call;
import dev.packager.node.NodeUnavailableException;
import dev.packager.pipeline.BuildSettings;
import dev.packager.project.AppOptions;
import dev.packager.project.PackageScripts;
import dev.packager.project.Step;
import java.nio.file.Files;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.plugins.annotations.ResolutionScope;

/**
 * Runs a script of package.json, such as a linter's, on the Node.js and with the libraries that a
 * build would use.
 */
@Mojo(name = "run", requiresDependencyResolution = ResolutionScope.TEST, threadSafe = true)
public final class RunMojo extends BuildMojo {
  /** The script's name. */
  @Parameter(property = "packager.script")
  private String script = "";

  /** More arguments for the script's last command, as on a command line. */
  @Parameter(property = "packager.arguments")
  private String arguments = "";

  @Override
  protected boolean concernsModule() {
    return Files.exists(layout().app().resolve("package.json")) && isPublished();
  }

  @Override
  protected void run() {
    BuildSettings settings = settings("production", AppOptions.Purpose.BUILDING, null);
    Call call =
        Call.script(PackageScripts.of(layout()).named(script, "<script> (-Dpackager.script)"))
            .append(Step.split(arguments));
    if (settings.node().isNever()) {
      throw new PackagerException(
          Diagnostic.error(
                  call + " needs Node.js, and <builder> is native",
                  "Set <builder> to auto for this goal.")
              .in("pom.xml"));
    }
    try {
      // A linter would find the copy of the sources in which an earlier goal is checking types.
      build().types().await();
      workspace().node(settings).run(call);
    } catch (NodeUnavailableException e) {
      throw new PackagerException(e.problem());
    }
  }
}
