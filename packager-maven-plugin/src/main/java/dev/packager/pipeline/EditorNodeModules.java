package dev.packager.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.packager.model.Content;
import dev.packager.model.Task;
import dev.packager.npm.NpmProject;
import dev.packager.npm.disk.FolderRecord;
import dev.packager.npm.disk.ManagedNodeModules;
import dev.packager.project.Layout;
import dev.packager.store.Fingerprint;
import java.io.File;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** The {@code node_modules} that editors and {@code tsc} read. */
public final class EditorNodeModules {
  private static final String VITE = "vite/client";

  private EditorNodeModules() {}

  /**
   * Lays it out.
   *
   * @param isAsked whether the user named the goal. In a build, another tool's folder is no fault
   */
  public static void layOut(Workspace workspace, BuildSettings settings, boolean isAsked) {
    ManagedNodeModules folder = workspace.nodeModules(settings.layout().app());
    if (!isAsked && folder.isForeign()) {
      workspace.log().info("node_modules is managed by another tool, and stays as it is");
    } else if (isAsked || FolderRecord.in(NpmProject.at(settings.layout().app()).root()) == null) {
      folder.layOut(extras(settings));
    } else {
      keepCurrent(workspace, settings);
    }
  }

  /** A failure is tried and told once for each lock. */
  static void keepCurrent(Workspace workspace, BuildSettings settings) {
    NpmProject project = NpmProject.at(settings.layout().app());
    if (FolderRecord.in(project.root()) == null) {
      return;
    }
    String attempt = "node_modules " + project.files().stream().map(Fingerprint::ofFile).toList();
    if (!workspace.hasSaid(attempt)) {
      workspace
          .nodeModules(project.base())
          .keepCurrent(extras(settings))
          .ifPresent(
              failure -> {
                workspace.isNews(attempt);
                workspace.log().report(failure);
              });
    }
  }

  private static ManagedNodeModules.Extras extras(BuildSettings settings) {
    return new ManagedNodeModules.Extras(
        settings.libraries().artifacts(),
        Task.once(
            () ->
                namesVite(settings.layout())
                    ? Map.of(
                        VITE + ".d.ts",
                        requireNonNull(
                            EditorTypes.declarations(true, List.of()).get("modules.d.ts")))
                    : Map.of()));
  }

  /** Where Vite's starters name its types. */
  private static boolean namesVite(Layout layout) {
    return Stream.of(layout.app(), layout.app().resolve("src"), layout.sources())
        .flatMap(
            folder ->
                Stream.of(Objects.requireNonNullElse(folder.toFile().listFiles(), new File[0])))
        .filter(file -> file.getName().matches("[jt]sconfig.*\\.json|.*\\.d\\.ts") && file.isFile())
        .anyMatch(file -> new String(Content.of(file.toPath()).bytes(), UTF_8).contains(VITE));
  }
}
