package dev.packager.pipeline;

import dev.packager.model.BrowserPackage;
import dev.packager.model.Content;
import dev.packager.model.SourceFile;
import dev.packager.resolve.ResolveOptions;
import dev.packager.resolve.ScriptDownloads;
import dev.packager.testrun.TestOptions;
import dev.packager.testrun.TestSubject;
import dev.packager.testrun.Tests;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;

/** Joins a build to the test stage. */
public final class TestBuild {
  private TestBuild() {}

  /** Runs the tests. With none, it neither compiles nor starts anything. */
  public static void run(Build build, TestOptions options, Supplier<ResolveOptions> network) {
    Workspace workspace = build.workspace();
    Map<String, String> origins = new HashMap<>();
    boolean hasTests = false;
    for (SourceFile file : build.sources().files()) {
      hasTests |= file.isTest();
    }
    if (!hasTests) {
      Tests.reportNone(options, workspace.log());
      return;
    }
    BrowserPackage pkg;
    try {
      pkg = build.testPackage();
    } finally {
      workspace.stopEngines();
    }
    build.sources().all().forEach(file -> origins.put(file.path(), file.origin()));
    Map<String, Content> publicFiles = new HashMap<>();
    build.sources().publicFiles().forEach((path, file) -> publicFiles.put(path, Content.of(file)));
    new Tests(options, workspace::engines, workspace.log())
        .run(
            new TestSubject(
                pkg,
                path -> origins.getOrDefault(path, path),
                publicFiles,
                url -> new ScriptDownloads(network.get()).get(url)));
  }
}
