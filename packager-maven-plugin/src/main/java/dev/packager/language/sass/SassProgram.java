package dev.packager.language.sass;

import dev.packager.model.PackagerException;
import dev.packager.model.Releases;
import dev.packager.tool.DefaultTools;
import dev.packager.tool.Platform;
import dev.packager.tool.ProjectTools;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;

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
        EMBEDDED
            + "-"
            + platform.npmName().replace("linux", Platform.isMusl() ? "linux-musl" : "linux");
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

  /** Fails if Sass does not run even with no sheet, so that no sheet is blamed. */
  static void checkStarts(List<String> command) {
    try {
      Process process =
          new ProcessBuilder(command.get(0), command.get(1), "--version")
              .redirectErrorStream(true)
              .redirectOutput(ProcessBuilder.Redirect.DISCARD)
              .start();
      int status =
          process
              .onExit()
              .completeOnTimeout(process, 10, TimeUnit.SECONDS)
              .join()
              .destroyForcibly()
              .onExit()
              .join()
              .exitValue();
      if (status != 0) {
        throw cannotStart(command, "it ends with status " + status);
      }
    } catch (IOException e) {
      throw cannotStart(command, String.valueOf(e.getMessage()));
    }
  }

  static PackagerException cannotStart(List<String> command, String cause) {
    return new PackagerException(
        "cannot run Sass: " + cause,
        "Its copy may be damaged: delete "
            + Path.of(command.get(0), "../../..").normalize()
            + ", and the next build fetches it again. If the cache folder is mounted noexec, set -Dpackager.cacheDirectory=<folder>.");
  }
}
