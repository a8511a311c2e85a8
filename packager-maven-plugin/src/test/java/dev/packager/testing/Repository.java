package dev.packager.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.tool.Git;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** A real git repository, out of reach of the machine's own git configuration. */
public record Repository(Path folder) {
  /** Variables under which git has no configuration, and so no identity either. */
  public static final Map<String, String> UNCONFIGURED =
      Map.of("GIT_CONFIG_NOSYSTEM", "1", "GIT_CONFIG_GLOBAL", "/dev/null");

  /** Makes the folder a work tree on the branch {@code main}. */
  public static Repository init(Path folder) {
    return create(folder, "--no-bare");
  }

  /** A server's repository, which filters as GitHub does. */
  public static Repository bare(Path folder) {
    Repository repository = create(folder, "--bare");
    repository.git("config", "uploadpack.allowFilter", "true");
    return repository;
  }

  private static Repository create(Path folder, String kind) {
    folder.toFile().mkdirs();
    Repository repository = new Repository(folder);
    repository.git("init", "-q", "--template=", "--initial-branch=main", kind);
    return repository;
  }

  /** Runs git, expects success, and returns the output. */
  public String git(String... arguments) {
    return run(arguments).text();
  }

  private Git.Result run(String... arguments) {
    Git.Result result =
        Git.in(folder)
            .with(UNCONFIGURED)
            .with(
                Map.of(
                    "GIT_AUTHOR_NAME",
                    "Ada",
                    "GIT_AUTHOR_EMAIL",
                    "ada@example.org",
                    "GIT_COMMITTER_NAME",
                    "Ada",
                    "GIT_COMMITTER_EMAIL",
                    "ada@example.org"))
            .run(arguments);
    assertThat(result.exitCode()).as(result::errors).isZero();
    return result;
  }

  /** Writes alternating paths and texts, and commits all that is in the work tree. */
  public Repository commit(String... pathsAndTexts) {
    Folders.write(folder, pathsAndTexts);
    git("add", "-A");
    git("commit", "-q", "--allow-empty", "-m", "Change");
    return this;
  }

  /** The paths of the files on a branch. */
  public List<String> files(String branch) {
    return run("ls-tree", "-r", "-z", "--name-only", branch).fields();
  }

  public String read(String branch, String path) {
    return new String(run("cat-file", "blob", branch + ":" + path).output(), UTF_8);
  }

  /** Clones one branch into a new folder, as a web server would publish it. */
  public Repository checkOut(String branch, Path into) {
    git("clone", "-q", "--branch", branch, folder.toUri().toString(), into.toString());
    return new Repository(into);
  }
}
