package dev.packager.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.maven.shared.invoker.DefaultInvocationRequest;
import org.apache.maven.shared.invoker.DefaultInvoker;
import org.apache.maven.shared.invoker.InvocationRequest;
import org.apache.maven.shared.invoker.MavenInvocationException;

/** Runs a real Maven in a folder, through Maven Invoker. */
public final class Maven {
  /** The local repository of the build that runs the tests. */
  public static final Path REPOSITORY = Path.of(System.getProperty("test.localRepository"));

  static {
    TestArtifacts.addNewerEsbuild(Path.of(System.getProperty("user.home"), ".m2", "packager"));
  }

  private final Path folder;
  private final Map<String, String> environment = new HashMap<>();
  private Path home =
      Path.of(System.getProperty("test.mavenHome", System.getProperty("maven.home")));
  private Path repository = REPOSITORY;

  /** Nothing listens at this mirror, so no build can download a real Node.js by mistake. */
  private String jvmOptions =
      System.getProperty("test.jvmOptions") + " -Dpackager.nodeMirror=http://127.0.0.1:9/";

  /** How a run ended. */
  public record Result(int exitCode, String log) {}

  private Maven(Path folder) {
    this.folder = folder;
    environment.put(
        "JAVA_HOME", System.getProperty("test.javaHome", System.getProperty("java.home")));
    // The variables of the CI that runs these tests must not decide a fixture's ref.
    System.getenv()
        .forEach(
            (name, value) -> {
              if (!name.matches("(GITHUB|CI|GIT|MAVEN|JENKINS|BRANCH|TAG|CHANGE)(_.*)?")) {
                environment.putIfAbsent(name, value);
              }
            });
    // Nothing listens there, so no build can reach a real npm registry by mistake.
    environment.put("npm_config_registry", "http://127.0.0.1:9/");
  }

  public static Maven in(Path folder) {
    return new Maven(folder);
  }

  public Maven env(String name, String value) {
    environment.put(name, value);
    return this;
  }

  public Maven jvm(String options) {
    jvmOptions += " " + options;
    return this;
  }

  public Maven home(Path mavenHome) {
    home = mavenHome;
    return this;
  }

  public Maven repository(Path localRepository) {
    repository = localRepository;
    return this;
  }

  /** Runs Maven, expects success, and returns the log. */
  public String succeeds(String... arguments) {
    Result result = run(arguments);
    assertThat(result.exitCode()).as(result::log).isZero();
    return result.log();
  }

  /** Runs Maven, expects a failure with no stack trace, and returns the log. */
  public String fails(String... arguments) {
    Result result = run(arguments);
    assertThat(result.exitCode()).as(result::log).isNotZero();
    assertThat(result.log()).doesNotContain("\tat dev.packager");
    return result.log();
  }

  /** Starts a goal that runs until it is stopped, which the Invoker has no way to do. */
  public RunningMaven start(String... arguments) {
    String script = File.separatorChar == '/' ? "bin/mvn" : "bin/mvn.cmd";
    ProcessBuilder builder =
        new ProcessBuilder(
            home.resolve(script).toString(), "-B", "-ntp", "-Dmaven.repo.local=" + repository);
    builder.command().addAll(List.of(arguments));
    builder.environment().clear();
    builder.environment().putAll(environment);
    builder.environment().put("MAVEN_OPTS", jvmOptions);
    return new RunningMaven(builder.directory(folder.toFile()));
  }

  public Result run(String... arguments) {
    StringBuffer log = new StringBuffer();
    InvocationRequest request =
        new DefaultInvocationRequest()
            .setBaseDirectory(folder.toFile())
            .setMavenHome(home.toFile())
            .setLocalRepositoryDirectory(repository.toFile())
            .setBatchMode(true)
            .setNoTransferProgress(true)
            .setShellEnvironmentInherited(false)
            .setInputStream(InputStream.nullInputStream())
            .setMavenOpts(jvmOptions)
            .setOutputHandler(line -> log.append(line).append('\n'))
            .setErrorHandler(line -> log.append(line).append('\n'))
            .addArgs(List.of(arguments));
    request.setTimeoutInSeconds(400);
    environment.forEach(request::addShellEnvironment);
    try {
      return new Result(new DefaultInvoker().execute(request).getExitCode(), log.toString());
    } catch (MavenInvocationException e) {
      throw new IllegalStateException(e);
    }
  }
}
