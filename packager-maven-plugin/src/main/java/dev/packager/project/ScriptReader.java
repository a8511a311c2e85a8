package dev.packager.project;

import dev.packager.model.Diagnostic;
import dev.packager.model.SafeText;
import dev.packager.model.Task;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Holds an app's scripts against the {@link AllowList}, and takes from them what we do. */
public final class ScriptReader {
  private static final List<String> INSTALLING = List.of("preinstall", "postinstall", "prepare");

  private final Path app;
  private final PackageScripts scripts;
  private final AppOptions.Chosen chosen;
  private final Supplier<List<Step>> buildSteps;

  public ScriptReader(Path app, PackageScripts scripts, AppOptions.Chosen chosen) {
    this.app = app;
    this.scripts = scripts;
    this.chosen = chosen;
    buildSteps = Task.once(() -> scripts.steps(scripts.build(chosen.buildScript())));
  }

  /** Without those that need a running server. */
  public List<Step> testSteps() {
    return scripts.steps(scripts.test(chosen.testScript())).stream()
        .filter(step -> !AllowList.END_TO_END_STEP.isHarmless(step))
        .toList();
  }

  /** The steps of the build script that only check, such as {@code tsc} and {@code eslint}. */
  public List<Step> checks() {
    return buildSteps.get().stream().filter(this::isCheck).toList();
  }

  private boolean isCheck(Step step) {
    boolean readsSources =
        buildSteps.get().stream().anyMatch(each -> each.runs("vite") || each.runs("react-scripts"));
    return AllowList.CHECK_STEP.isHarmless(step)
        && step.words().stream().noneMatch(word -> word.matches("--(fix|write|outDir|outFile)"))
        && !(step.words().get(0).matches("tsc|tsgo")
            && TscOutput.isWritten(app, step, readsSources));
  }

  /** Removing is harmless only where it clears the way for the bundler. */
  private static boolean removesFromSite(Step step, boolean hasBuilt) {
    return (step.runs("rm") || step.runs("rimraf"))
        && (hasBuilt
            || step.words().stream().anyMatch(word -> word.matches("(\\./)?(src|public)(/.*)?")));
  }

  /** The scripts of an installation that may change something. */
  public static List<String> installing(PackageScripts scripts) {
    return INSTALLING.stream()
        .filter(name -> !scripts.steps(name).stream().allMatch(AllowList.BUILD_STEP::isHarmless))
        .toList();
  }

  /** What the build script asks for, and we do not do. */
  public List<Diagnostic> unsupportedInBuild() {
    List<Diagnostic> found = new ArrayList<>();
    boolean hasBuilt = false;
    for (Step step : buildSteps.get()) {
      String tool = AllowList.BUILD_STEP.doneBy(step);
      if (isCheck(step)
          || (AllowList.BUILD_STEP.isHarmless(step) && !removesFromSite(step, hasBuilt))) {
        continue;
      }
      if (tool == null || tool.equals("tsc") || hasBuilt) {
        found.add(notRun(step));
      } else {
        hasBuilt = true;
        found.addAll(unknownIn(step, tool, AllowList.BUILD_FLAG));
      }
    }
    found.addAll(unsupportedInInstalling());
    return found;
  }

  /** What the scripts of an installation ask for. */
  List<Diagnostic> unsupportedInInstalling() {
    List<Diagnostic> found = new ArrayList<>();
    for (String name : installing(scripts)) {
      scripts.steps(name).stream()
          .filter(step -> !AllowList.BUILD_STEP.isHarmless(step))
          .forEach(step -> found.add(notRun(step)));
    }
    return found;
  }

  /** What the build script checks, and we do not. */
  public List<Diagnostic> unsupportedInChecks() {
    List<Diagnostic> found = new ArrayList<>();
    for (Step step : checks()) {
      found.addAll(
          step.runs("tsc") ? unknownIn(step, "tsc", AllowList.TSC_FLAG) : List.of(notRun(step)));
    }
    return found;
  }

  /** What the test script asks for, and we do not do. */
  public List<Diagnostic> unsupportedInTests() {
    List<Diagnostic> found = new ArrayList<>();
    for (Step step : testSteps()) {
      String tool = AllowList.TEST_STEP.doneBy(step);
      if (tool != null) {
        found.addAll(unknownIn(step, tool, AllowList.TEST_FLAG));
      } else if (!AllowList.TEST_STEP.isHarmless(step)) {
        found.add(notRun(step));
      }
    }
    return found;
  }

  private List<Diagnostic> unknownIn(Step step, String tool, AllowList flags) {
    List<Diagnostic> found = new ArrayList<>();
    step.variables().keySet().stream()
        .filter(name -> !AllowList.VARIABLE.allows(name))
        .forEach(name -> found.add(notDone("the variable " + name, step, "set")));
    Deque<String> words = new ArrayDeque<>(step.words());
    List.of(tool.split(" ")).forEach(words::remove);
    while (!words.isEmpty()) {
      String word = words.removeFirst();
      boolean takesValue =
          word.matches("-[ml]|--(mode|base|outDir|logLevel|env|environment|reporter|maxWorkers)");
      String flag = takesValue && !words.isEmpty() ? word + "=" + words.removeFirst() : word;
      if (!flags.allows(flag)) {
        found.add(notDone(SafeText.printable(flag) + " of " + tool, step, "applied"));
      }
    }
    return found;
  }

  private Diagnostic notRun(Step step) {
    return notDone("the step " + SafeText.quote(step.toString()), step, "run");
  }

  private Diagnostic notDone(String what, Step step, String verb) {
    return Diagnostic.warning(
            what + " in the script " + SafeText.quote(step.script()) + " is not " + verb,
            Diagnostic.USE_NODE)
        .unsupported()
        .in(scripts.file());
  }

  /**
   * The step of the tool whose job we do for this purpose; one that says nothing if there is none.
   */
  Step imitated(AppOptions.Purpose purpose) {
    List<Step> steps =
        switch (purpose) {
          case BUILDING -> buildSteps.get();
          case SERVING -> scripts.steps(scripts.server());
          case TESTING -> testSteps();
        };
    return steps.stream()
        .filter(
            step ->
                Stream.of("vite", "vitest", "jest", "react-scripts", "craco", "react-app-rewired")
                    .anyMatch(step::runs))
        .findFirst()
        .orElse(new Step("", Map.of(), List.of(""), false));
  }
}
