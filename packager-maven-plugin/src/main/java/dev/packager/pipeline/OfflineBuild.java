package dev.packager.pipeline;

import dev.packager.language.Languages;
import dev.packager.model.RemoteScript;
import dev.packager.resolve.ResolveOptions;
import dev.packager.resolve.ScriptDownloads;
import dev.packager.testrun.Tests;

/** Fetches what a build may need, also after edits: a new import, or a file in another language. */
public final class OfflineBuild {
  private OfflineBuild() {}

  /** The build has its packages already. */
  public static void prepare(Build build, ResolveOptions network) {
    Workspace workspace = build.workspace();
    int libraries = build.libraries().fetchAll();
    workspace.esbuild().fetch();
    workspace.engines().open().close();
    Languages.fetchAll(workspace.engines().artifacts());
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
}
