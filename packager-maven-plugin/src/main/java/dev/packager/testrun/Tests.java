package dev.packager.testrun;

import static java.util.Objects.requireNonNull;

import dev.packager.model.Content;
import dev.packager.model.Diagnostic;
import dev.packager.model.Log;
import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import dev.packager.model.RemoteScript;
import dev.packager.tool.browser.Browsers;
import dev.packager.tool.engine.Engines;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The test stage: runs a package's tests, and reports them as Surefire does. */
public final class Tests {
  /** What a test throws if it needs more of Vitest, Jest or Node.js than a browser has from us. */
  private static final Pattern UNSUPPORTED =
      Pattern.compile(
          "Packager (lacks|writes none)|^(process|Buffer|__dirname|__filename|global|setImmediate) is not defined|^process\\.\\w+ is not a function");

  private boolean handsOver;
  private final TestOptions options;
  private final Hosts hosts;
  private final Log log;

  /** The file of each module, as messages name it. */
  private final Map<String, String> files = new HashMap<>();

  private final List<Path> pages = new ArrayList<>();

  public Tests(TestOptions options, Supplier<Engines> engines, Log log) {
    this(options, () -> Browsers.ofThisMachine().installed(), engines, log);
  }

  Tests(TestOptions options, Supplier<List<Path>> browsers, Supplier<Engines> engines, Log log) {
    this.options = options;
    this.hosts = new Hosts(browsers, engines, options, log);
    this.log = log;
  }

  /**
   * Has the run end with an unsupported error, and no report, if another runner is needed and there
   * is one.
   */
  public Tests handingOver(boolean hasRunner) {
    handsOver = hasRunner;
    return this;
  }

  /** Runs the tests of the test folder alone. */
  public void run(TestSubject subject) {
    run(subject, List.of(), files -> subject);
  }

  /**
   * Throws if a test fails, unless the options say to ignore that.
   *
   * @param forMocha null if the test folder is empty
   * @param others the files of the tests that are written for Vitest or Jest
   * @param compiler gives the subject for those of them that are to run
   */
  public void run(
      @Nullable TestSubject forMocha,
      List<String> others,
      Function<List<String>, TestSubject> compiler) {
    List<TestModule> all =
        new ArrayList<>(forMocha == null ? List.of() : TestModule.allOf(forMocha.pkg()));
    if (forMocha != null && !all.isEmpty()) {
      pages.add(options.page());
      TestPage.write(TestPage.of(forMocha.pkg()), options.page());
      StackTraces traces = new StackTraces(forMocha.pkg(), forMocha.shownPath());
      all.forEach(module -> files.put(module.key(), traces.fileOf(module.key())));
    } else if (others.isEmpty()) {
      reportNone(options, log);
      return;
    }
    Set<String> mochas = Set.copyOf(files.keySet());
    for (String file : others) {
      // Until they are compiled they go by their paths, from which a filter takes the name.
      String stem = "./" + PackagePaths.withoutExtension(file);
      String name = files.containsKey(stem) ? "./" + file : stem;
      files.put(name, file);
      all.add(new TestModule(name, List.of(), List.of()));
    }
    Map<Boolean, List<TestModule>> selected =
        new TestFilter(options.filter())
            .select(all, this::fileOf).stream()
                .collect(Collectors.partitioningBy(module -> mochas.contains(module.key())));
    List<TestResult> results = new ArrayList<>();
    List<TestModule> modules = requireNonNull(selected.get(true));
    if (forMocha != null && !modules.isEmpty()) {
      results.addAll(execute(forMocha, modules, TestPage.of(forMocha.pkg(), modules)));
    }
    modules = requireNonNull(selected.get(false));
    if (!modules.isEmpty()) {
      results.addAll(
          executeVitest(
              modules,
              compiler.apply(modules.stream().map(module -> fileOf(module.key())).toList())));
    }
    report(results);
  }

  private String fileOf(String key) {
    return files.getOrDefault(key, key);
  }

  private List<TestResult> executeVitest(List<TestModule> selected, TestSubject subject) {
    TestSubject.Vitest vitest = requireNonNull(subject.vitest());
    List<TestModule> modules = new ArrayList<>();
    for (TestModule module : selected) {
      String key = requireNonNull(vitest.keys().get(fileOf(module.key())));
      files.put(key, fileOf(module.key()));
      modules.add(new TestModule(key, module.include(), module.exclude()));
    }
    Map<String, Object> settings = new TreeMap<>(vitest.settings());
    settings.put("allowOnly", !options.forbidsOnly());
    Content page = TestPage.ofVitest(subject.pkg(), modules, settings);
    pages.add(options.page().resolveSibling("vitest.html"));
    TestPage.write(page, options.page().resolveSibling("vitest.html"));
    List<TestResult> results = execute(subject, modules, page);
    for (TestResult result : results) {
      TestResult.Problem problem = result.problem();
      if (handsOver && problem != null && UNSUPPORTED.matcher(problem.message()).find()) {
        throw new PackagerException(
            Diagnostic.error(
                    "in a browser a test fails with: " + problem.message().split("\\. ")[0], "")
                .unsupported()
                .in(fileOf(result.module())));
      }
    }
    return results;
  }

  private void report(List<TestResult> results) {
    if (results.isEmpty()) {
      noneRan(options, log);
      return;
    }
    Map<String, List<TestResult>> byModule = new TreeMap<>();
    results.forEach(
        result -> byModule.computeIfAbsent(result.module(), key -> new ArrayList<>()).add(result));
    JunitReports.write(byModule, options.reportsDirectory());
    TestSummary.log(byModule, this::fileOf, log);
    if (!Tally.of(results).passed()) {
      Diagnostic failure =
          Diagnostic.error(
              "There are test failures.",
              "The reports are in "
                  + options.reportsDirectory()
                  + "\nTo debug, open "
                  + pages.stream()
                      .map(page -> page.toUri().toString())
                      .collect(Collectors.joining(" or "))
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

  private List<TestResult> execute(TestSubject subject, List<TestModule> modules, Content page) {
    StackTraces traces = new StackTraces(subject.pkg(), subject.shownPath());
    try (TestHost host = hosts.open(new RemoteScripts(subject, log))) {
      if (subject.vitest() != null && !host.hasDom()) {
        throw new PackagerException(
            Diagnostic.error(
                    "tests that are written for Vitest or Jest run only in a browser",
                    "Install Chrome, Chromium or Edge, or name one with -Dpackager.browser=<its program file>.")
                .unsupported()
                .in(fileOf(modules.get(0).key())));
      }
      log.info("Testing in " + host.name());
      return new TestRun(host, traces, options, log).run(subject.pkg(), modules, page);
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
