package dev.packager.pipeline;

import static java.util.Objects.requireNonNull;

import dev.packager.model.BrowserPackage;
import dev.packager.model.CompiledModule;
import dev.packager.model.Constants;
import dev.packager.model.Content;
import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import dev.packager.model.Rule;
import dev.packager.model.SafeText;
import dev.packager.model.Scope;
import dev.packager.model.Task;
import dev.packager.modules.ModuleCompiler;
import dev.packager.project.SourceReader;
import dev.packager.project.TestFinder;
import dev.packager.resolve.ResolveOptions;
import dev.packager.resolve.ScriptDownloads;
import dev.packager.store.FileNames;
import dev.packager.testrun.TestOptions;
import dev.packager.testrun.TestSubject;
import dev.packager.testrun.Tests;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Joins a build to the test stage. */
public final class TestBuild {
  private final Supplier<ResolveOptions> network;
  private final Supplier<Build> forVitest;
  private final Supplier<TestFinder> vitestFinder;

  /** Takes the build for the tests beside the sources, which is made only if there may be some. */
  public TestBuild(Supplier<Build> forVitest, Supplier<ResolveOptions> network) {
    this.forVitest = Task.once(forVitest::get);
    this.vitestFinder = Task.once(() -> finder(this.forVitest.get()));
    this.network = network;
  }

  /**
   * Runs the tests. With none, it neither compiles nor starts anything.
   *
   * @param hasRunner whether the project's own runner can take over
   */
  void run(Build build, TestOptions options, boolean hasRunner) {
    List<String> others =
        build.app().conventions().has(Rule.VITEST) ? findOthers(build) : List.of();
    if (!hasMocha(build) && others.isEmpty()) {
      Tests.reportNone(options, build.workspace().log());
      return;
    }
    build.jobs().announce("Tests", "Packager");
    run(
        build,
        new Tests(options, build.workspace()::engines, build.workspace().log())
            .handingOver(hasRunner),
        others);
  }

  /** Compiles the tests for Vitest or Jest, and runs none. */
  void compile(Build build) {
    List<String> files = findOthers(build);
    if (!files.isEmpty()) {
      vitest(files);
    }
  }

  /** Runs only those for Mocha, if there are any. */
  void runMocha(Build build, TestOptions options) {
    if (hasMocha(build)) {
      run(
          build,
          new Tests(options, build.workspace()::engines, build.workspace().log()),
          List.of());
    }
  }

  private void run(Build build, Tests tests, List<String> others) {
    tests.run(
        hasMocha(build) ? subject(build, build::testPackage, () -> null) : null,
        others,
        this::vitest);
  }

  private static boolean hasMocha(Build build) {
    boolean hasVitest = build.app().conventions().has(Rule.VITEST);
    return build.sources().files().stream()
        .anyMatch(file -> file.isTest() && !(hasVitest && TestFinder.importsVitest(file.text())));
  }

  /** What there is to say of the configs of the tests for Vitest or Jest. */
  List<Diagnostic> findings(Build build) {
    if (!build.libraries().lists("vitest") && finder(build).find().tests().isEmpty()) {
      return finder(build).warnings();
    }
    List<Diagnostic> found = new ArrayList<>(forVitest.get().findings());
    found.addAll(vitestFinder.get().warnings());
    return found;
  }

  /** The keys under {@code test} in Vitest's config; none if we cannot run it. */
  List<String> configured() {
    try {
      return Json.asList(forVitest.get().readApp().tests().get("keys")).stream()
          .map(String::valueOf)
          .toList();
    } catch (PackagerException e) {
      return List.of();
    }
  }

  /** The tests for Vitest or Jest. Says what it leaves out, even if that is all. */
  private List<String> findOthers(Build build) {
    // Vitest's own config may name other files than the usual ones.
    TestFinder finder = build.libraries().lists("vitest") ? null : finder(build);
    if (finder == null || !finder.find().tests().isEmpty()) {
      finder = vitestFinder.get();
    }
    build.warn(finder.warnings());
    TestFinder.Found found = finder.find();
    found
        .passedOver()
        .forEach(
            (file, reason) ->
                build
                    .workspace()
                    .log()
                    .info("Not running " + SafeText.printable(file) + ": " + reason));
    return found.tests();
  }

  private static TestFinder finder(Build build) {
    return new TestFinder(build.settings().layout(), build.readApp());
  }

  private TestSubject vitest(List<String> files) {
    Build build = forVitest.get();
    List<String> setup = vitestFinder.get().setup();
    List<String> specifiers = new ArrayList<>(setup);
    files.forEach(file -> specifiers.add("./" + file));
    try {
      return subject(build, () -> build.testPackage(specifiers), () -> plan(build, setup, files));
    } catch (PackagerException e) {
      throw e.withAdvice(
          "Tests run in a browser. To leave a file out, use -Dtest='!name'; to run none, -DskipTests.");
    }
  }

  private static TestSubject.Vitest plan(Build build, List<String> setup, List<String> files) {
    Map<String, CompiledModule.Link> links =
        requireNonNull(build.compiled().of(Scope.TESTING).modules().get(ModuleCompiler.TEST_LIST))
            .links();
    UnaryOperator<String> keyOf = specifier -> requireNonNull(links.get(specifier)).target();
    Map<String, String> keys = new TreeMap<>();
    files.forEach(file -> keys.put(file, keyOf.apply("./" + file)));
    Map<String, Object> settings = new TreeMap<>(Json.asMap(build.app().tests().get("settings")));
    settings.put("setup", setup.stream().map(keyOf).toList());
    Map<String, String> snapshots = new TreeMap<>();
    SourceReader reader = new SourceReader(build.settings().layout());
    keys.forEach(
        (file, key) ->
            Optional.ofNullable(
                    reader.file(
                        FileNames.follow(
                            PackagePaths.folder(file),
                            "__snapshots__/" + PackagePaths.name(file) + ".snap")))
                .ifPresent(stored -> snapshots.put(key, stored.text())));
    settings.put("snapshots", snapshots);
    Constants constants = build.sources().conventions().constants();
    settings.put("env", Json.object("process", constants.process(), "meta", constants.meta()));
    settings.put("isJest", !build.libraries().lists("vitest"));
    return new TestSubject.Vitest(keys, settings);
  }

  private TestSubject subject(
      Build build,
      Supplier<BrowserPackage> compiler,
      Supplier<TestSubject.@Nullable Vitest> vitest) {
    BrowserPackage pkg;
    try {
      pkg = compiler.get();
    } finally {
      build.workspace().stopEngines();
    }
    Map<String, String> origins = new HashMap<>();
    build.sources().all().forEach(file -> origins.put(file.path(), file.origin()));
    Map<String, Content> publicFiles = new HashMap<>();
    build.sources().publicFiles().forEach((path, file) -> publicFiles.put(path, Content.of(file)));
    return new TestSubject(
        pkg,
        path -> origins.getOrDefault(path, path),
        publicFiles,
        url -> new ScriptDownloads(network.get()).get(url),
        vitest.get());
  }
}
