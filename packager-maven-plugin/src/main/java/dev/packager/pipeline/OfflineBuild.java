package dev.packager.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.language.Languages;
import dev.packager.language.css.Tailwind;
import dev.packager.model.Content;
import dev.packager.model.Diagnostic;
import dev.packager.model.RemoteScript;
import dev.packager.project.ProjectFiles;
import dev.packager.resolve.ResolveOptions;
import dev.packager.resolve.ScriptDownloads;
import dev.packager.testrun.Tests;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Fetches what a build may need, also after edits: a new import, or a file in another language. */
public final class OfflineBuild {
  private OfflineBuild() {}

  /** The build has its packages already. */
  public static void prepare(
      Build build, TestBuild tests, ResolveOptions network, @Nullable Boolean typeCheck) {
    Workspace workspace = build.workspace();
    BuilderSelector jobs = build.jobs();
    List<Diagnostic> reasons = new ArrayList<>(jobs.reasons());
    if (jobs.mayUseNode()) {
      reasons.addAll(jobs.reader().unsupportedInChecks());
      reasons.addAll(TestJob.reasons(build, tests));
      if (reasons.isEmpty() && jobs.scripts().manifest().containsKey("scripts")) {
        // Some reasons show only in the sources. Any other error there is the build's to report.
        reasons.addAll(
            BuilderSelector.unsupported(
                () ->
                    build.quietly(
                        () -> {
                          build.compilation();
                          tests.compile(build);
                          return List.of();
                        }),
                true));
      }
    }
    if (!reasons.isEmpty()
        && jobs.onNode(
                "Tools",
                reasons,
                () -> {
                  jobs.node().prepare();
                  return true;
                })
            .isPresent()) {
      workspace.log().info("Ready for mvn -o, with Node.js and node_modules");
    }
    if (jobs.reasons().stream().noneMatch(Diagnostic::isError)) {
      prepareOurs(build, network, typeCheck);
    }
  }

  private static void prepareOurs(
      Build build, ResolveOptions network, @Nullable Boolean typeCheck) {
    Workspace workspace = build.workspace();
    int libraries = build.libraries().fetchAll();
    workspace.esbuild().fetch();
    workspace.engines().open().close();
    Languages.fetchAll(workspace.engines().artifacts());
    if (build.types().isOn(typeCheck)) {
      build.types().fetch();
    }
    fetchForStyles(build);
    for (RemoteScript script : build.settings().contents().remoteScripts()) {
      Tests.download(script, new ScriptDownloads(network)::get, workspace.log());
    }
    workspace
        .log()
        .info(
            "Ready for mvn -o, with the tools and "
                + libraries
                + (libraries == 1 ? " library" : " libraries"));
  }

  /** These are fetched only for a project that shows a need for them. */
  private static void fetchForStyles(Build build) {
    Languages languages = build.workspace().languages(build.settings().compile().dialect());
    boolean hasSass = build.libraries().lists("sass") || build.libraries().lists("sass-embedded");
    Pattern names = Pattern.compile("\\.(s[ac]ss|css|vue|svelte)$");
    for (Path file :
        ProjectFiles.matching(build.settings().layout(), build.libraries().root(), names)
            .values()) {
      String text = new String(Content.of(file).bytes(), UTF_8);
      hasSass |=
          file.toString().matches("(?s).*\\.s[ac]ss")
              || Pattern.compile("lang=.s[ac]ss").matcher(text).find();
      if (build.libraries().version(Tailwind.NAME) == null && Tailwind.isCalledIn(text)) {
        languages.defaults().fetch(Tailwind.NAME, null);
      }
    }
    if (hasSass) {
      languages.fetchSass(build.libraries());
    }
  }
}
