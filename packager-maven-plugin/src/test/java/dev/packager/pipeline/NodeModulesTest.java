package dev.packager.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.model.Json;
import dev.packager.store.AtomicFiles;
import dev.packager.testing.Folders;
import dev.packager.testing.Project;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Libraries that another tool has installed: where they are found, and when they have changed. */
class NodeModulesTest {
  @TempDir Path temp;
  private Project project;

  @BeforeEach
  void write() {
    project = new Project(temp).sources("main.ts", "import a from 'a'; console.log(a);");
  }

  private String code() {
    return Json.text(project.build().distribution());
  }

  private void link(String link, String target) throws IOException {
    Files.createDirectories(temp.resolve(link).getParent());
    Files.createSymbolicLink(temp.resolve(link), temp.resolve(target));
  }

  @Test
  void inAPnpmWorkspaceALibraryGetsTheOneBesideIt() throws IOException {
    project
        .library(".pnpm/a@1/node_modules/a", "", "index.js", "module.exports = require('b');")
        .library(".pnpm/b@1/node_modules/b", "", "index.js", "module.exports = 'RIGHT';");
    link("node_modules/.pnpm/a@1/node_modules/b", "node_modules/.pnpm/b@1/node_modules/b");
    link("app/node_modules/a", "node_modules/.pnpm/a@1/node_modules/a");
    project =
        new Project(temp.resolve("app"))
            .library("b", "'version': '2.0.0'", "index.js", "module.exports = 'WRONG';")
            .sources("main.ts", "import 'a';");
    assertThat(code()).contains("RIGHT").doesNotContain("WRONG");
  }

  @ParameterizedTest
  @ValueSource(strings = {"['apps/*']", "{'packages': ['./apps/**', '!apps/other']}"})
  void aWorkspacesHoistedLibrariesAreFoundByItsMembersAlone(String workspaces) {
    project
        .manifest("'workspaces': " + workspaces)
        .library("a", "", "index.js", "module.exports = 'HOISTED';");
    project = new Project(temp.resolve("apps/web")).manifest("").sources("main.ts", "import 'a';");
    assertThat(code()).contains("HOISTED");
    assertThat(
            new Project(temp.resolve("stranger"))
                .manifest("")
                .sources("main.ts", "import 'a';")
                .failure())
        .contains("cannot find \"a\"");
  }

  @Test
  void aBuildIsUpToDateUntilWhatItReachedChanges() throws IOException {
    project
            .library(
                "a",
                "",
                "index.js",
                "module.exports = require('./d') + require('b');",
                "d.json",
                "\"ONE\"",
                "unreached.js",
                "1")
            .library("b", "", "index.js", "module.exports = 'TOP';")
            .optimize =
        true;
    project.build();
    Path data = temp.resolve("node_modules/a/d.json");
    FileTime time = Files.getLastModifiedTime(data);
    project.files("node_modules/a/unreached.js", "2", "node_modules/a/d.json", "\"ONE\"");
    assertThat(project.logOfBuild()).contains("Nothing to compile", "Up to date");

    project.files("node_modules/a/d.json", "\"TWO\"");
    Files.setLastModifiedTime(data, time);
    assertThat(code()).contains("TWO");
    project.files("node_modules/a/d.js", "module.exports = 'SHADOW';");
    assertThat(code()).contains("SHADOW");
    project.library(
        "a/node_modules/b", "'version': '2.0.0'", "index.js", "module.exports = 'NESTED';");
    assertThat(code()).contains("NESTED");
    project.files("node_modules/a/LICENSE", "Be nice.");
    assertThat(Json.text(project.build().packager())).contains("Be nice.");
    project.library("a", "'main': 'unreached.js'");
    assertThat(code()).doesNotContain("NESTED");
    assertThat(project.logOfBuild()).contains("Up to date");
  }

  @Test
  void theBundleOfLibrariesOutlivesCleanAndAnEdit() throws IOException {
    project.library(
                "a",
                "",
                "index.js",
                "require('./a.css'); module.exports = import('./b.js');",
                "a.css",
                "a { top: 0 }",
                "b.js",
                "")
            .optimize =
        true;
    assertThat(project.logOfBuild()).contains("Bundled 1 library");
    Map<String, String> first = Folders.hashes(project.site());
    AtomicFiles.deleteTree(temp.resolve("target"));
    assertThat(project.logOfBuild()).doesNotContain("Bundled");
    assertThat(Folders.hashes(project.site())).isEqualTo(first);
    assertThat(project.sources("main.ts", "import 'a';").logOfBuild()).doesNotContain("Bundled");
  }

  @Test
  void aLinkThatLeadsElsewhereIsAChange() throws IOException {
    for (String name : List.of("ONE", "TWO")) {
      project.files(
          name + "/package.json",
          "{\"main\": \"a.tsx\"}",
          name + "/a.tsx",
          "export default '" + name + "' as string;");
      Files.deleteIfExists(temp.resolve("node_modules/a"));
      link("node_modules/a", name);
      assertThat(code()).contains(name);
    }
  }

  @Test
  void aLockThatCannotBeReadDoesNotStopWhatNodeModulesServes() {
    project
        .library("a", "", "index.js", "module.exports = 'INSTALLED';")
        .manifest("'dependencies': {'a': '1'}")
        .files("package-lock.json", "{");
    assertThat(code()).contains("INSTALLED");
  }

  @Test
  void aFlatProjectsOldManifestIsNoReasonToAskARegistry() {
    project =
        new Project(temp.resolve("flat"))
            .manifest("'dependencies': {'a': '1'}")
            .files("pixie.json", "{}", "main.js", "if (self.x) require('a');");
    assertThat(project.logOfBuild()).contains("[WARNING] main.js:1:21: cannot find \"a\"");
    assertThat(project.base.resolve("package-lock.json")).doesNotExist();
  }
}
