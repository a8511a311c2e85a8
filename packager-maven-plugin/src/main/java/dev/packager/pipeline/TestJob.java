package dev.packager.pipeline;

import dev.packager.model.Diagnostic;
import dev.packager.model.PackagerException;
import dev.packager.testrun.TestOptions;
import dev.packager.testrun.Tests;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/**
 * Gives a project's tests to our runner or to its own. Those for Mocha in the test folder are
 * always ours.
 */
record TestJob(Build build, TestBuild ours, Supplier<Build> forMocha, TestOptions options) {
  void run() {
    BuilderSelector jobs = build.jobs();
    ScriptTests theirs = new ScriptTests(build, options);
    boolean hasScript = jobs.mayUseNode() && theirs.call() != null;
    List<Diagnostic> reasons = hasScript ? reasons(build, ours) : List.of();
    if (!reasons.isEmpty() && onNode(reasons, theirs)) {
      return;
    }
    if (jobs.isOnNode() && !hasScript && !jobs.canReadApp()) {
      Tests.reportNone(options, build.workspace().log());
      return;
    }
    if (build.settings().isApp()) {
      build.warn(jobs.reader().unsupportedInTests());
    }
    try {
      ours.run(forMocha.get(), options, hasScript && build.workspace().noNode == null);
    } catch (PackagerException e) {
      if (!hasScript) {
        throw e;
      } else if (!onNode(jobs.handOver("tests", e), theirs)) {
        ours.run(forMocha.get(), options, false);
      }
    }
  }

  /** Why the tests are for the project's own runner; empty if they are ours. */
  static List<Diagnostic> reasons(Build build, TestBuild ours) {
    BuilderSelector jobs = build.jobs();
    if (jobs.isOnNode()) {
      return jobs.reasons();
    }
    List<Diagnostic> found = new ArrayList<>(jobs.remembered("tests"));
    if (jobs.hasOwnNames()) {
      return found;
    }
    found.addAll(0, jobs.reader().unsupportedInTests());
    return found.isEmpty() ? BuilderSelector.unsupported(() -> ours.findings(build), false) : found;
  }

  private boolean onNode(List<Diagnostic> reasons, ScriptTests theirs) {
    boolean hasMocha = Files.exists(build.settings().layout().tests()) && build.jobs().canReadApp();
    if (build
        .jobs()
        .onNode("Tests", reasons, () -> theirs.run(ours::configured, hasMocha))
        .isEmpty()) {
      return false;
    }
    if (hasMocha) {
      ours.runMocha(forMocha.get(), options);
    }
    return true;
  }
}
