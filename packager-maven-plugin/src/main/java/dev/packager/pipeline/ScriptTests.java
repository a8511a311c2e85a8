package dev.packager.pipeline;

import static java.util.Objects.requireNonNull;

import dev.packager.model.Diagnostic;
import dev.packager.model.PackagerException;
import dev.packager.model.SafeText;
import dev.packager.node.Call;
import dev.packager.node.NodeProject;
import dev.packager.node.RunningCommand;
import dev.packager.project.AllowList;
import dev.packager.project.ConfigFiles;
import dev.packager.project.Layout;
import dev.packager.project.PackageScripts;
import dev.packager.project.ProjectFiles;
import dev.packager.project.Step;
import dev.packager.store.AtomicFiles;
import dev.packager.store.FileNames;
import dev.packager.testrun.TestOptions;
import dev.packager.testrun.ToolTests;
import dev.packager.tool.Platform;
import dev.packager.tool.browser.Browsers;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The tests, as the project's own script runs them: once, and with a report where its runner has
 * one.
 */
record ScriptTests(Build build, TestOptions options) {
  private static final Pattern TEST_FILE =
      Pattern.compile("([./_-](test|spec)|(^|/)(__tests__|tests?)/.*)\\.[cm]?[jt]sx?$");
  private static final List<String> JEST =
      List.of(
          "jest",
          "react-scripts test",
          "craco test",
          "react-app-rewired test",
          "vue-cli-service test:unit");

  /**
   * The test script, else the runner that the app lists and has a config for; null if it has
   * neither.
   */
  @Nullable Call call() {
    PackageScripts scripts = build.jobs().scripts();
    String name = scripts.test(build.settings().app().chosen().testScript());
    if (name != null) {
      if (!build.jobs().reader().testSteps().stream().allMatch(step -> step.runs("echo"))) {
        return Call.script(name);
      } else if (build.jobs().reader().testSteps().size() < scripts.steps(name).size()) {
        build
            .jobs()
            .announce(
                "Tests",
                "not running the script "
                    + SafeText.quote(name)
                    + ", which needs a running server; packager:run can");
      }
    }
    Path app = build.settings().layout().app();
    boolean isVitest =
        scripts.lists("vitest")
            && (ConfigFiles.vitest(app) != null || ConfigFiles.vite(app) != null);
    boolean isJest =
        scripts.lists("jest")
            && (ConfigFiles.jest(app) != null || scripts.manifest().containsKey("jest"));
    return isVitest || isJest ? Call.tool(List.of(isVitest ? "vitest" : "jest")) : null;
  }

  /**
   * Throws if a test fails, unless the options say to ignore that.
   *
   * @param configured the keys under {@code test} in Vitest's config
   * @param hasOthers whether other tests follow, so that finding none here is no fault
   */
  boolean run(Supplier<List<String>> configured, boolean hasOthers) {
    // A runner would find tests in the type check's copy of the sources.
    build.types().await();
    Layout layout = build.settings().layout();
    List<Step> steps = requireNonNull(call()).steps(build.jobs().scripts());
    List<String> files =
        ProjectFiles.matching(layout, layout.app(), TEST_FILE).values().stream()
            .filter(file -> file.startsWith(layout.app()))
            .map(file -> FileNames.relative(layout.app(), file))
            .toList();
    boolean isAngular = steps.stream().anyMatch(step -> step.runs("ng test"));
    boolean reports =
        steps.stream().anyMatch(step -> step.runs("vitest") || JEST.stream().anyMatch(step::runs));
    ToolTests tests = new ToolTests(options, layout.app(), build.workspace().log());
    NodeProject node = build.jobs().node();
    Path report = node.folder().resolve("tests.json");
    long start = System.currentTimeMillis();
    for (ToolTests.Selection selection : tests.select(files)) {
      // Angular fails for want of tests, and only Vitest and Jest can choose by title.
      if ((isAngular && files.stream().noneMatch(file -> file.matches(".*\\.(spec|test)\\.ts")))
          || (!reports && selection.files().isEmpty() && !selection.titles().isEmpty())) {
        continue;
      }
      Call call = requireNonNull(call()).skip(AllowList.END_TO_END_STEP.harmless());
      if (reports) {
        forVitest(call, selection, report, steps, configured);
        forJest(call, selection, report);
      } else if (isAngular) {
        forAngular(call, selection, steps);
      } else {
        // These two watch even on CI.
        call.set("CI", "true").give("karma start", "--single-run").give("ng test", "--watch=false");
        call.append(selection.files());
      }
      AtomicFiles.delete(report);
      RunningCommand running = node.start(call, false);
      tests.add(report, selection, running.await() == 0 ? null : node.failure(call, running));
    }
    findCoverage(start);
    tests.report(hasOthers);
    return true;
  }

  private void forVitest(
      Call call,
      ToolTests.Selection selection,
      Path report,
      List<Step> steps,
      Supplier<List<String>> configured) {
    if (steps.stream().noneMatch(step -> step.runs("vitest") || step.needsShell())) {
      return;
    }
    List<String> keys = configured.get();
    List<String> flags = new ArrayList<>(selection.files());
    // It refuses some flags twice.
    Stream.of("--run", "--passWithNoTests")
        .filter(flag -> steps.stream().noneMatch(step -> step.words().contains(flag)))
        .forEach(flags::add);
    // Flags take the place of the config's reporters, so those are named again. Their options
    // cannot be.
    if (keys.stream().noneMatch(key -> key.matches("reporters(\\..*)?|outputFile=.*"))
        && steps.stream().allMatch(step -> step.flag("--outputFile") == null)) {
      boolean isNamed = steps.stream().anyMatch(step -> step.flag("--reporter") != null);
      (isNamed ? List.<String>of() : values(keys, "reporters=", "default"))
          .forEach(name -> flags.add("--reporter=" + name));
      flags.addAll(List.of("--reporter=json", "--outputFile.json=" + report));
    } else {
      build.warn(
          List.of(
              Diagnostic.warning(
                  "Vitest's reporters have options of their own, so Packager writes no XML reports",
                  "For the same reports, add its junit reporter with a file in "
                      + options.reportsDirectory()
                      + ".")));
    }
    boolean isCovered =
        keys.contains("coverage.enabled=true")
            || steps.stream().anyMatch(step -> step.words().contains("--coverage"));
    if (isCovered
        && keys.stream().noneMatch(key -> key.startsWith("coverage.reporter."))
        && steps.stream().allMatch(step -> step.flag("--coverage.reporter") == null)) {
      Stream.concat(
              values(keys, "coverage.reporter=", "text", "html").stream(), Stream.of("lcovonly"))
          .distinct()
          .forEach(name -> flags.add("--coverage.reporter=" + name));
    }
    if (!options.filter().isEmpty() && isCovered) {
      // Some of the tests would miss the thresholds that are meant for all.
      flags.add("--coverage.enabled=false");
    }
    if (!selection.titles().isEmpty()) {
      flags.add("--testNamePattern=" + selection.titles());
    }
    call.give("vitest", flags.toArray(String[]::new));
  }

  private static List<String> values(List<String> keys, String prefix, String... otherwise) {
    List<String> values =
        keys.stream()
            .filter(key -> key.startsWith(prefix))
            .map(key -> key.substring(prefix.length()))
            .toList();
    return values.isEmpty() ? List.of(otherwise) : values;
  }

  private void forJest(Call call, ToolTests.Selection selection, Path report) {
    List<String> flags =
        new ArrayList<>(
            List.of(
                "--watch=false",
                "--watchAll=false",
                "--passWithNoTests",
                "--json",
                "--outputFile=" + report));
    if (!options.filter().isEmpty()) {
      flags.add("--coverage=false");
    }
    if (!selection.titles().isEmpty()) {
      flags.add("--testNamePattern=" + selection.titles());
    }
    selection.files().forEach(file -> flags.add("/" + file.replaceAll("[^\\w/-]", ".") + "$"));
    JEST.forEach(command -> call.give(command, flags.toArray(String[]::new)));
  }

  private void forAngular(Call call, ToolTests.Selection selection, List<Step> steps) {
    call.give("ng test", "--watch=false");
    selection.files().forEach(file -> call.give("ng test", "--include=" + file));
    if (!build.jobs().scripts().lists("karma-chrome-launcher")) {
      return;
    }
    Browsers browsers = Browsers.ofThisMachine();
    List<Path> found =
        options.browser().matches("|none")
            ? browsers.installed()
            : List.of(browsers.named(options.browser(), options.base()));
    if (found.isEmpty()) {
      throw new PackagerException(
          "Karma runs these tests in a browser, and there is none",
          "Install Chrome, Chromium or Edge, name one with -Dpackager.browser=<its program file>, or use -DskipTests.");
    }
    List<String> flags = new ArrayList<>(options.browserArguments());
    if (System.getProperty("user.name", "").equals("root")) {
      flags.add("--no-sandbox");
    }
    // Node.js starts no batch file, so Windows gets the browser as it is.
    boolean isPlain = flags.isEmpty() || Platform.current().os() == Platform.Os.WINDOWS;
    call.set(
        "CHROME_BIN",
        (isPlain ? found.get(0) : build.jobs().node().wrap(found.get(0), flags)).toString());
    if (steps.stream().allMatch(step -> step.flag("--browsers") == null)) {
      call.give("ng test", "--browsers=ChromeHeadless");
    }
  }

  private void findCoverage(long start) {
    // Some file systems keep times to two seconds.
    for (Path file :
        ProjectFiles.matching(
                build.settings().layout(),
                build.settings().layout().app(),
                Pattern.compile("(^|/)lcov\\.info$"))
            .values()) {
      if (file.toFile().lastModified() >= start - 2000) {
        build.workspace().coverage().add(file);
        build.workspace().log().info("Coverage: " + FileNames.relative(options.base(), file));
      }
    }
  }
}
