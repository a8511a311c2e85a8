package dev.packager.maven;

import dev.packager.pipeline.Build;
import dev.packager.project.AppOptions;
import dev.packager.testrun.TestOptions;
import java.io.File;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.plugins.annotations.ResolutionScope;
import org.jspecify.annotations.Nullable;

/**
 * Runs the tests in a headless browser. If no browser is installed, Mocha tests run without a DOM.
 */
@Mojo(
    name = "test",
    defaultPhase = LifecyclePhase.TEST,
    requiresDependencyResolution = ResolutionScope.TEST,
    threadSafe = true)
public final class TestMojo extends BuildMojo {
  /** Skips the tests, as {@code -DskipTests} and {@code -Dmaven.test.skip} also do. */
  @Parameter(property = "packager.skipTests", defaultValue = "${skipTests}")
  private boolean skipTests;

  @Parameter(defaultValue = "${maven.test.skip}", readonly = true)
  private boolean mavenTestSkip;

  /**
   * The tests to run, by file and title, as in {@code cart,user#logs in*,!slow/**}. Also {@code
   * -Dtest}.
   */
  @Parameter(property = "packager.test", defaultValue = "${test}")
  private @Nullable String test;

  /** Lets the build go on when tests fail. Also {@code -Dmaven.test.failure.ignore}. */
  @Parameter(property = "packager.testFailureIgnore", defaultValue = "${maven.test.failure.ignore}")
  private boolean testFailureIgnore;

  /** Fails if the project has no tests. Also {@code -DfailIfNoTests}. */
  @Parameter(property = "packager.failIfNoTests", defaultValue = "${failIfNoTests}")
  private boolean failIfNoTests;

  /**
   * Fails if {@code test} matches nothing; by default only in a {@code browser-package} project,
   * since elsewhere it may name a Java class. Also {@code -Dsurefire.failIfNoSpecifiedTests}.
   */
  @Parameter(
      property = "packager.failIfNoSpecifiedTests",
      defaultValue = "${surefire.failIfNoSpecifiedTests}")
  private @Nullable Boolean failIfNoSpecifiedTests;

  /**
   * The program file or command of Chrome, Chromium or Edge, or {@code none} for the embedded
   * engine. By default it is looked for in CHROME_BIN, on PATH and in the usual places.
   */
  @Parameter(property = "packager.browser")
  private @Nullable String browser;

  /** More command-line flags for the browser. */
  @Parameter(property = "packager.browserArguments")
  private List<String> browserArguments = List.of();

  /** The seconds after which a stuck test ends the run, unless its own timeout is longer. */
  @Parameter(property = "packager.testTimeout", defaultValue = "30")
  private int testTimeout;

  /** Where the JUnit XML reports go. */
  @Parameter(
      property = "packager.reportsDirectory",
      defaultValue = "${project.build.directory}/surefire-reports")
  private File reportsDirectory;

  @Override
  protected void run() {

    if (skipTests || mavenTestSkip) {
      getLog().info("Tests are skipped.");
      return;
    }
    String filter = Objects.toString(test, "").strip();
    boolean mustMatch =
        Objects.requireNonNullElse(
            failIfNoSpecifiedTests, MavenPackages.TYPE.equals(project.getPackaging()));
    Path base = project.getBasedir().toPath();
    TestOptions options =
        new TestOptions(
            filter,
            filter.isEmpty() ? failIfNoTests : mustMatch,
            testFailureIgnore,
            !System.getenv().getOrDefault("CI", "").matches("(?i)|0|false"),
            Objects.toString(browser, "").strip(),
            browserArguments,
            Duration.ofSeconds(testTimeout),
            base,
            buildDirectory().resolve("packager/test.html"),
            reportsDirectory.toPath());
    Build build = build();
    handToSiblings(build);
    build
        .jobs()
        .test(
            testBuild(),
            () ->
                build.testsNeedOwnMode()
                    ? build(settings("test", AppOptions.Purpose.BUILDING, null), false)
                    : build,
            options);
    if (!workspace().coverage().isEmpty()) {
      project
          .getProperties()
          .putIfAbsent(
              "sonar.javascript.lcov.reportPaths",
              workspace().coverage().stream().map(Path::toString).collect(Collectors.joining(",")));
    }
  }
}
