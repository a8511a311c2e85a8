package dev.packager.check;

import dev.packager.tool.Platform;
import java.io.IOException;
import java.nio.file.Path;

/** Links to folders that any user of Windows may make. Java has no call for them. */
final class Junctions {
  private Junctions() {}

  static boolean areAvailable() {
    return Platform.current().os() == Platform.Os.WINDOWS;
  }

  /** Whether it was made. A network drive, for one, has none. */
  static boolean create(Path place, Path folder) {
    try {
      return areAvailable() && command(place, folder).start().onExit().join().exitValue() == 0;
    } catch (IOException e) {
      return false;
    }
  }

  /** The paths go in variables, where cmd takes neither {@code &} nor {@code %} for its own. */
  static ProcessBuilder command(Path place, Path folder) {
    ProcessBuilder builder =
        new ProcessBuilder(
            "cmd.exe",
            "/d",
            "/v:off",
            "/c",
            "mklink",
            "/j",
            "\"%PACKAGER_LINK%\"",
            "\"%PACKAGER_TARGET%\"");
    builder.environment().put("PACKAGER_LINK", place.toString());
    builder.environment().put("PACKAGER_TARGET", folder.toString());
    return builder.redirectErrorStream(true).redirectOutput(ProcessBuilder.Redirect.DISCARD);
  }
}
