package dev.packager.tool;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.model.Content;
import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The user's own git, run in one folder. Unlike a library, it has their keys, credential helpers
 * and proxies. Instances are immutable.
 */
public final class Git {
  /** A git hook that runs Maven sets these, and they would aim every command at its repository. */
  private static final List<String> REPOSITORY_VARIABLES =
      List.of(
          "GIT_DIR",
          "GIT_WORK_TREE",
          "GIT_COMMON_DIR",
          "GIT_INDEX_FILE",
          "GIT_OBJECT_DIRECTORY",
          "GIT_ALTERNATE_OBJECT_DIRECTORIES",
          "GIT_QUARANTINE_PATH",
          "GIT_SHALLOW_FILE",
          "GIT_NAMESPACE",
          "GIT_PREFIX",
          "GIT_CONFIG");

  private static final int NOT_STARTED = -1;

  private final Path directory;
  private final Map<String, String> environment;
  private final List<String> options;

  /** How a command ended. */
  public record Result(int exitCode, byte[] output, String errors) {
    public boolean succeeded() {
      return exitCode == 0;
    }

    /** False when git is not installed. */
    public boolean started() {
      return exitCode != NOT_STARTED;
    }

    /** The output without its last line end. */
    public String text() {
      return new String(output, UTF_8).stripTrailing();
    }

    /** The output of a command that was given {@code -z}. */
    public List<String> fields() {
      return output.length == 0 ? List.of() : List.of(new String(output, UTF_8).split("\0"));
    }
  }

  private Git(Path directory, Map<String, String> environment, List<String> options) {
    this.options = options;
    this.directory = directory;
    this.environment = environment;
  }

  public static Git in(Path directory) {
    return new Git(directory, Map.of(), List.of());
  }

  /** The same git, with these variables on top of the process's own. */
  public Git with(Map<String, String> variables) {
    Map<String, String> merged = new HashMap<>(environment);
    merged.putAll(variables);
    return new Git(directory, merged, options);
  }

  /** The same git in the same folder, working on another repository. */
  public Git on(Path gitDirectory) {
    return new Git(directory, environment, List.of("--git-dir=" + gitDirectory));
  }

  /**
   * The git-ignored files and folders below a directory, relative to it, with slashes; folders end
   * in one. Empty if the directory is not in a work tree, or is itself ignored.
   */
  public static Optional<Set<String>> ignored(Path directory) {
    if (workTree(directory) == null) {
      return Optional.empty();
    }
    Result result =
        in(directory)
            .run("ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--directory");
    Set<String> paths = new HashSet<>(result.fields());
    if (!result.succeeded()
        || (paths.remove("./") && in(directory).run("check-ignore", "-q", ".").succeeded())) {
      return Optional.empty();
    }
    return Optional.of(paths);
  }

  /**
   * What {@link #ignored} would give if the directory were in a work tree. Empty if it is in one,
   * if it has no {@code .gitignore}, or if there is no git to ask.
   *
   * @param scratch a folder for the empty repository that git needs
   */
  public static Set<String> ignoredOutsideWorkTree(Path directory, Path scratch) {
    if (!Files.exists(directory.resolve(".gitignore")) || workTree(directory) != null) {
      return Set.of();
    }
    Git git = in(directory).on(scratch);
    if (!Files.exists(scratch.resolve("HEAD"))) {
      git.run("init", "--bare", "--template=");
    }
    return new HashSet<>(
        git.run(
                "--work-tree=.",
                "ls-files",
                "-z",
                "--others",
                "--ignored",
                "--exclude-per-directory=.gitignore",
                "--directory")
            .fields());
  }

  /** Whether the path, or a folder above it, is among the ignored ones. */
  public static boolean covers(Set<String> ignored, String origin) {
    for (String path = origin; !path.isEmpty(); path = PackagePaths.folder(path)) {
      if (ignored.contains(path) || ignored.contains(path + "/")) {
        return true;
      }
    }
    return false;
  }

  /** The nearest folder at or above this one that holds a {@code .git}. Starts no process. */
  static @Nullable Path workTree(Path directory) {
    for (Path folder = real(directory); folder != null; folder = folder.getParent()) {
      if (Files.exists(folder.resolve(".git"))) {
        return folder;
      }
    }
    return null;
  }

  /** The path without links, as git sees it. */
  static Path real(Path path) {
    try {
      return path.toRealPath();
    } catch (IOException e) {
      return path.toAbsolutePath().normalize();
    }
  }

  public Result run(String... arguments) {
    return run(null, List.of(arguments));
  }

  /** Runs a command to its end. Lists of files belong in the input: a command line is short. */
  public Result run(@Nullable Content input, List<String> arguments) {
    List<String> command = new ArrayList<>(List.of("git"));
    command.addAll(options);
    command.addAll(arguments);
    ProcessBuilder builder = new ProcessBuilder(command).directory(directory.toFile());
    Map<String, String> variables = builder.environment();
    variables.putAll(environment);
    for (String name : REPOSITORY_VARIABLES) {
      variables.remove(name);
    }
    // Failures are told apart by git's English messages.
    variables.put("LANGUAGE", "en");
    Process process;
    try {
      process = builder.start();
    } catch (IOException e) {
      return new Result(NOT_STARTED, new byte[0], String.valueOf(e.getMessage()));
    }
    try {
      return finish(process, input);
    } catch (IOException e) {
      throw PackagerException.cannot("run git " + arguments.get(0), e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new PackagerException("git " + arguments.get(0) + " was interrupted", "Run it again.");
    } finally {
      process.destroy();
    }
  }

  private static Result finish(Process process, @Nullable Content input)
      throws IOException, InterruptedException {
    Drain errors = new Drain(process.getErrorStream());
    Drain output = new Drain(process.getInputStream());
    errors.start();
    output.start();
    IOException unwritten = null;
    try (OutputStream out = process.getOutputStream()) {
      if (input != null) {
        input.writeTo(out);
      }
    } catch (IOException e) {
      unwritten = e;
    }
    int exitCode = process.waitFor();
    // A broken pipe only says that git gave up, and git's own message says why.
    if (unwritten != null && (exitCode == 0 || unwritten instanceof FileSystemException)) {
      throw unwritten;
    }
    output.join();
    // An SSH master connection or a credential daemon may keep git's error stream open for ever.
    errors.join(1000);
    return new Result(exitCode, output.bytes.toByteArray(), errors.bytes.toString(UTF_8).strip());
  }

  /** Reads a stream as it fills, so that git never blocks on a full pipe. */
  private static final class Drain extends Thread {
    private final InputStream stream;
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();

    Drain(InputStream stream) {
      super("packager-git");
      this.stream = stream;
      setDaemon(true);
    }

    @Override
    public void run() {
      try (stream) {
        stream.transferTo(bytes);
      } catch (IOException e) {
        // The stream closes under us only when the process is destroyed, and then nobody reads it.
        bytes.reset();
      }
    }
  }
}
