package dev.packager.language.sass;

import dev.packager.model.Releases;
import dev.packager.tool.DefaultTools;
import dev.packager.tool.Platform;
import dev.packager.tool.ProjectTools;
import java.io.File;
import java.nio.file.Path;
import java.util.List;

/** Finds Dart Sass for this machine: in the version that the project has, else our default. */
public final class SassProgram {
  private static final String EMBEDDED = "sass-embedded";

  /** Earlier ones do not tell an importer which file asks. */
  private static final String OLDEST = "1.69.5";

  private SassProgram() {}

  /** The command that starts it. It is fetched. */
  public static List<String> command(ProjectTools project, DefaultTools tools) {
    Platform platform = Platform.current();
    String name =
        EMBEDDED + "-" + platform.npmName().replace("linux", isMusl() ? "linux-musl" : "linux");
    String embedded = project.version(EMBEDDED);
    String version = embedded != null ? embedded : project.version("sass");
    boolean isOld = version != null && Releases.compare(version, OLDEST) < 0;
    Path folder = embedded == null || isOld ? null : project.program(EMBEDDED, name);
    if (folder == null) {
      folder = tools.fetch(name, isOld ? OLDEST : version);
    }
    Path program = folder.resolve("dart-sass/src");
    return List.of(
        program.resolve(platform.os() == Platform.Os.WINDOWS ? "dart.exe" : "dart").toString(),
        program.resolve("sass.snapshot").toString(),
        "--embedded");
  }

  private static boolean isMusl() {
    return new File("/etc/alpine-release").exists();
  }
}
