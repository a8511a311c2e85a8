package dev.packager.testrun;

import dev.packager.model.Diagnostic;
import dev.packager.model.Log;
import dev.packager.model.PackagerException;
import dev.packager.model.RemoteScript;
import dev.packager.tool.browser.Browsers;
import dev.packager.tool.engine.Engines;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;

/** The test stage: runs a package's tests, and reports them as Surefire does. */
public final class Tests {
  private final TestOptions options;
  private final Hosts hosts;
  private final Log log;

  public Tests(TestOptions options, Supplier<Engines> engines, Log log) {
    this(options, () -> Browsers.ofThisMachine().installed(), engines, log);
  }

  Tests(TestOptions options, Supplier<List<Path>> browsers, Supplier<Engines> engines, Log log) {
    this.options = options;
    this.hosts = new Hosts(browsers, engines, options, log);
    this.log = log;
  }

  /** Throws if a test fails, unless the options say to ignore that. */
  public void run(TestSubject subject) {
    List<TestModule> all = TestModule.allOf(subject.pkg());
    if (all.isEmpty()) {
      reportNone(options, log);
      return;
    }
    TestPage.write(subject.pkg(), options.page());
    StackTraces traces = new StackTraces(subject.pkg(), subject.shownPath());
    List<TestModule> selected = new TestFilter(options.filter()).select(all, traces::fileOf);
    List<TestResult> results = selected.isEmpty() ? List.of() : execute(subject, selected, traces);
    if (results.isEmpty()) {
      noneRan(options, log);
      return;
    }
    Map<String, List<TestResult>> byModule = new TreeMap<>();
    results.forEach(
        result -> byModule.computeIfAbsent(result.module(), key -> new ArrayList<>()).add(result));
    JunitReports.write(byModule, options.reportsDirectory());
    TestSummary.log(byModule, traces::fileOf, log);
    if (!Tally.of(results).passed()) {
      Diagnostic failure =
          Diagnostic.error(
              "There are test failures.",
              "The reports are in "
                  + options.reportsDirectory()
                  + "\nTo debug, open "
                  + options.page().toUri()
                  + " in a browser.");
      if (!options.ignoreFailures()) {
        throw new PackagerException(failure);
      }
      log.report(failure);
    }
  }

  /** For a project that has no test modules. A page from when it had some is removed. */
  public static void reportNone(TestOptions options, Log log) {
    try {
      Files.deleteIfExists(options.page());
    } catch (IOException e) {
      throw PackagerException.cannot("delete " + options.page(), e);
    }
    noneRan(options, log);
  }

  private static void noneRan(TestOptions options, Log log) {
    if (!options.failIfNoTests()) {
      log.info("No tests to run.");
    } else if (options.filter().isEmpty()) {
      throw new PackagerException("No tests to run!", "Add a test, or set -DfailIfNoTests=false.");
    } else {
      throw new PackagerException(
          "No tests matching pattern \"" + options.filter() + "\" were executed!",
          "Name a file or a title, as in -Dtest='math*#adds*'. To ignore this, set"
              + " -Dsurefire.failIfNoSpecifiedTests=false.");
    }
  }

  private List<TestResult> execute(
      TestSubject subject, List<TestModule> modules, StackTraces traces) {
    try (TestHost host = hosts.open(new RemoteScripts(subject, log))) {
      log.info("Testing in " + host.name());
      return new TestRun(host, traces, options.timeout(), log).run(subject.pkg(), modules);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new PackagerException("the tests were interrupted", "Run them again.");
    }
  }

  /** Downloads a remote script as a run of the tests would, and warns if that fails. */
  public static void download(RemoteScript script, Function<URI, byte[]> download, Log log) {
    new RemoteScripts(download, Map.of(), log).text(RemoteScripts.withSchemes(script));
  }
}
