package dev.packager.check;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.packager.model.PackagerException;
import dev.packager.store.FileNames;
import dev.packager.tool.Platform;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** TypeScript 7 and later, which is a native program. */
record NativeChecker(String version, Path folder, Duration limit) implements Checker {
  @Override
  public String run(Path config, boolean listOnly) {
    Path program =
        folder.resolve(Platform.current().os() == Platform.Os.WINDOWS ? "tsc.exe" : "tsc");
    Path output = config.resolveSibling(config.getFileName() + ".out");
    List<String> command =
        List.of(
            program.toString(),
            "-p",
            FileNames.name(config),
            "--pretty",
            "false",
            listOnly ? "--listFilesOnly" : "--listFiles");
    try {
      Process process =
          new ProcessBuilder(command)
              .directory(requireNonNull(config.getParent()).toFile())
              .redirectErrorStream(true)
              .redirectOutput(output.toFile())
              .start();
      try {
        if (!process.waitFor(limit.toMillis(), TimeUnit.MILLISECONDS)) {
          throw Checker.tooSlow(limit);
        }
      } finally {
        process.destroyForcibly();
      }
      String text = new String(Files.readAllBytes(output), UTF_8);
      if (process.exitValue() != 0 && !text.contains("error TS")) {
        throw new PackagerException(
            "TypeScript "
                + version
                + " stopped with exit code "
                + process.exitValue()
                + ": "
                + text.lines().findFirst().orElse(""),
            "Check the free memory, or try another version of it. If its copy is damaged, delete "
                + folder.resolve("..").normalize()
                + ".");
      }
      return text;
    } catch (IOException e) {
      throw PackagerException.cannot("run " + program, e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new PackagerException("the build was interrupted", "Run it again.");
    }
  }

  @Override
  public void close() {}
}
