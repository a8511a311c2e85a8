package dev.packager.node;

import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.npm.Installation;
import dev.packager.npm.NpmProject;
import dev.packager.testing.Folders;
import dev.packager.testing.Project;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a package manager is given when it edits a copy of the project. */
class ManagerEditTest {
  @TempDir Path temp;

  private static Map<String, String> variables(Project project, Manager.Kind manager) {
    try (RegistryVariables settings =
        new RegistryVariables(
            new Installation(project.base, project.access()),
            manager,
            project.access().http().get())) {
      return settings.variables;
    }
  }

  @Test
  void theAuthoritiesFileHasItsFullPath() {
    Project project = new Project(temp).files(".npmrc", "cafile=certs/ca.pem", "certs/ca.pem", "");
    project.npmRegistry = "http://127.0.0.1:9/";
    String path = temp.resolve("certs/ca.pem").toString();

    assertThat(variables(project, Manager.Kind.PNPM)).containsEntry("npm_config_cafile", path);
    assertThat(variables(project, Manager.Kind.BERRY))
        .containsEntry("YARN_HTTPS_CA_FILE_PATH", path);
    project.files(".npmrc", "cafile=${UNSET}");
    assertThat(variables(project, Manager.Kind.NPM)).doesNotContainKey("npm_config_cafile");
  }

  @Test
  void theCopyHasEachFileThatTheSettingsName() throws IOException {
    List<String> named =
        List.of(
            "tools/yarn.cjs",
            "tools/plugin.cjs",
            "fixes/a.patch",
            "fixes/b.patch",
            "fixes/c.patch");
    Project project =
        new Project(temp.resolve("app"))
            .manifest(
                "'pnpm': {'patchedDependencies': {'a': 'fixes/a.patch'}}, 'resolutions': {'c': 'patch:c@npm%3A1#~/fixes/c.patch'}")
            .files(
                ".yarnrc.yml",
                "{yarnPath: tools/yarn.cjs, plugins: [{path: tools/plugin.cjs}]}",
                "pnpm-workspace.yaml",
                "patchedDependencies: {b: fixes/b.patch}",
                "tools/other.cjs",
                "");
    named.forEach(path -> project.files(path, ""));
    ProjectCopy copy =
        new ProjectCopy(NpmProject.at(project.base), temp.resolve("copy"), List.of());

    assertThat(Folders.list(copy.of(project.base)))
        .containsAll(named)
        .doesNotContain("tools/other.cjs");
  }
}
