package dev.packager.check;

import dev.packager.model.PackagerException;
import dev.packager.model.Releases;
import dev.packager.npm.Libraries;
import dev.packager.npm.Library;
import dev.packager.tool.Platform;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** One version of TypeScript's checker. */
interface Checker extends AutoCloseable {
  String version();

  /** The folder of its own declarations, such as the DOM's. */
  Path folder();

  /** Checks a project, or only finds its files, and returns what {@code tsc --listFiles} prints. */
  String run(Path config, boolean listOnly);

  @Override
  void close();

  /** The project's own, else our default. It is fetched. */
  static Checker of(Libraries libraries, TypeCheck.Tools tools, Path readable) {
    Library own = libraries.find("typescript", null);
    if (own != null && Releases.compare(own.version(), "7") < 0) {
      // The package @typescript/typescript6 only passes this one on.
      Library real =
          own.name().equals("typescript") ? null : libraries.find("@typescript/old", own);
      real = real == null ? own : real;
      libraries.fetch(List.of(real));
      return new ScriptChecker(
          real, readable, tools.engines().get().open(tools.limit()), tools.limit());
    }
    String name = "@typescript/typescript-" + Platform.current().npmName();
    Path folder = own == null ? null : libraries.program("typescript", name);
    return new NativeChecker(
        own == null ? tools.defaults().version(name) : own.version(),
        (folder != null ? folder : tools.defaults().fetch(name, own == null ? null : own.version()))
            .resolve("lib"),
        tools.limit());
  }

  static PackagerException tooSlow(Duration limit) {
    return new PackagerException(
        "the type check did not finish in " + limit.toSeconds() + " s",
        "Its time limit is ten times <compileTimeout>. Raise that, or set <typeCheck> to false.");
  }
}
