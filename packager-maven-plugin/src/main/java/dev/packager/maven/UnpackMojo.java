package dev.packager.maven;

import dev.packager.model.PackagerException;
import dev.packager.resolve.NamedPackage;
import dev.packager.unpack.Unpacker;
import java.nio.file.Path;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.jspecify.annotations.Nullable;

/**
 * Turns a published package back into a project that builds, with its dependencies taken from the
 * copies nested in it. It needs no project, and never replaces a file.
 */
@Mojo(name = "unpack", requiresProject = false, aggregator = true, threadSafe = true)
public final class UnpackMojo extends PackagerMojo {
  /** The package: {@code user/repo:ref}, an http(s) URL, or the path of its JSON. */
  @Parameter(property = "packager.from")
  private @Nullable String from;

  /** The folder for the project. It is created if it does not exist. */
  @Parameter(property = "packager.to")
  private @Nullable String to;

  @Parameter(defaultValue = "${plugin.version}", readonly = true, required = true)
  private String pluginVersion;

  @Override
  protected void run() {
    if (from == null || to == null) {
      throw new PackagerException(
          "unpack needs a package and a folder",
          "For example: -Dpackager.from=distri/matrix:master -Dpackager.to=matrix");
    }
    Path base = Path.of(session.getExecutionRootDirectory());
    Unpacker.unpack(
        NamedPackage.fetch(from, resolveOptions(base)),
        base.resolve(to).normalize(),
        pluginVersion,
        log());
  }
}
