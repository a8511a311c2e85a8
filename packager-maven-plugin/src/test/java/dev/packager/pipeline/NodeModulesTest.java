package dev.packager.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.packager.model.Json;
import dev.packager.npm.Edit;
import dev.packager.npm.disk.FolderRecord;
import dev.packager.store.AtomicFiles;
import dev.packager.testing.Folders;
import dev.packager.testing.NpmPackage;
import dev.packager.testing.Project;
import dev.packager.testing.WebServer;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The node_modules that Packager lays out. {@link LockFilesTest} has each kind of lock. */
class NodeModulesTest extends RegistryCase {
  @BeforeEach
  void lock() {
    publish("leaf@1.0.0", "greet@1.0.0 'dependencies': {'leaf': '^1'}", "other@1.0.0");
    project
        .manifest("'dependencies': {'greet': '^1'}")
        .sources("main.ts", "import greet from 'greet'; self.result = greet;");
  }

  private String built() {
    return Json.text(project.build().distribution());
  }

  @Test
  void anEditTakesEffectAndNeverReachesTheCache() {
    project.layOut();
    Map<String, String> cached = Folders.hashes(temp.resolve("cache/libraries"));
    project.files("node_modules/leaf/index.js", "module.exports = 'edited';");

    assertThat(Folders.hashes(temp.resolve("cache/libraries"))).isEqualTo(cached);
    assertThat(built()).contains("edited");
    edit(Edit.Kind.ADD, "other");
    assertThat(project.layOut()).contains("node_modules is up to date");
    assertThat(read("node_modules/leaf/index.js")).contains("edited");
  }

  @Test
  void theOutputsAreTheSameWithItAndWithout() {
    project.optimize = true;
    project.build();
    Map<String, String> without = Folders.hashes(project.site());
    project.layOut();
    project.build();

    assertThat(Folders.hashes(project.site())).isEqualTo(without);
    assertThat(project.logOfBuild()).contains("Up to date");
  }

  @Test
  void addRemoveUpdateAndEachBuildKeepItCurrent() {
    project.layOut();
    String first = read("package-lock.json");
    edit(Edit.Kind.ADD, "other");
    assertThat(folder.resolve("node_modules/other/index.js")).exists();
    edit(Edit.Kind.REMOVE, "other");
    assertThat(folder.resolve("node_modules/other")).doesNotExist();
    publish("leaf@1.1.0");
    update();
    assertThat(read("node_modules/leaf/index.js")).contains("leaf@1.1.0");

    project.files("package-lock.json", first);
    assertThat(built()).contains("leaf@1.0.0");
    assertThat(read("node_modules/leaf/index.js")).contains("leaf@1.0.0");
    assertThat(project.log.text()).doesNotContain("WARN");
  }

  @Test
  void oneThatCannotBeBroughtUpToDateIsNotUsed() {
    project.layOut();
    publish("leaf@1.1.0");
    project.editor().update(List.of());
    project.editor().add(List.of("other"), true);
    registry
        .server
        .handlers()
        .put(
            "/other/-/other-1.0.0.tgz",
            exchange -> WebServer.respond(exchange, 403, "text/plain", new byte[0]));

    assertThat(built()).contains("leaf@1.1.0");
    assertThat(project.log.text())
        .containsOnlyOnce(
            "node_modules cannot be brought up to date, so builds do not use it: cannot get other 1.0.0");
    assertThatThrownBy(project::layOut).hasMessageContaining("cannot get other 1.0.0");
    assertThat(read("node_modules/leaf/index.js")).contains("leaf@1.0.0");
  }

  @Test
  void npmTakesItOverAndThenItIsLeftAlone() {
    project.layOut();
    tools().succeeds(folder, "npm ci");
    Map<String, String> theirs = Folders.hashes(folder.resolve("node_modules"));

    assertThatThrownBy(project::layOut)
        .hasMessageContaining("node_modules: another tool manages this folder")
        .hasMessageContaining("Run npm install");
    edit(Edit.Kind.ADD, "other");
    assertThat(project.log.text()).contains("it no longer matches the lock file");
    assertThat(Folders.hashes(folder.resolve("node_modules"))).isEqualTo(theirs);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "node_modules/.package-lock.json",
        "node_modules/.modules.yaml",
        "node_modules/.yarn-integrity",
        "node_modules/.yarn-state.yml",
        ".pnp.cjs"
      })
  void aToolThatHasInstalledInItOwnsIt(String stamp) {
    project.layOut();
    project.files(stamp, "");

    assertThatThrownBy(project::layOut).hasMessageContaining("another tool manages this folder");
  }

  @Test
  void whatTheUserPutsThereIsNeverOverwritten() {
    project.files("node_modules/mine/index.js", "mine");
    assertThatThrownBy(project::layOut).hasMessageContaining("another tool manages this folder");

    assertThat(
            folder
                .resolve("node_modules/mine")
                .toFile()
                .renameTo(folder.resolve("node_modules/.cache").toFile()))
        .isTrue();
    project.layOut();
    project.files("node_modules/other/index.js", "mine");
    edit(Edit.Kind.ADD, "other");

    assertThat(project.log.text())
        .contains(
            "node_modules/other: node_modules cannot be brought up to date",
            "Packager did not create what is already there");
    assertThat(List.of(read("node_modules/other/index.js"), read("node_modules/.cache/index.js")))
        .containsOnly("mine");
  }

  @Test
  void aRunThatStopsHalfWayIsFinishedByTheNext() throws IOException {
    publish("@s/scoped@1.0.0");
    project.layOut();
    project.files("node_modules/@s", "a file is in the way");
    project.editor().add(List.of("@s/scoped", "other"), false);

    assertThatThrownBy(project::layOut)
        .hasMessageContaining("cannot write node_modules/@s/scoped")
        .hasMessageContaining("free disk space");
    Files.delete(folder.resolve("node_modules/@s"));
    project.files("node_modules/other/index.js", "cut");
    project.build();

    assertThat(read("node_modules/other/index.js")).contains("other@1.0.0");
    assertThat(read("node_modules/@s/scoped/index.js")).contains("scoped@1.0.0");
  }

  @Test
  void aPatchedLibraryHasItsTypesAndIsNotBuiltUnpatched() {
    project.files("patches/leaf+1.0.0.patch", "");

    assertThat(project.layOut()).contains("so node_modules has it as it was published");
    assertThat(folder.resolve("node_modules/leaf/index.js")).exists();
    assertThat(project.failure()).contains("leaf has a patch in patches/leaf+1.0.0.patch");
  }

  @Test
  void theProjectsOwnToolsGetAnInstallationOfTheirOwn() {
    project
            .manifest(
                "'dependencies': {'greet': '^1'}, 'scripts': {'postinstall': 'mkdir ran', 'build': 'mkdir -p dist && cp page.html dist/index.html'}")
            .files("page.html", "<p>hi")
            .withNode()
            .builder =
        "node";
    project.layOut();
    project.build();

    assertThat(folder.resolve("ran")).exists();
    assertThat(FolderRecord.in(folder)).isNull();
    assertThat(folder.resolve("node_modules/leaf/index.js")).exists();
  }

  @Test
  void programsRunAndVitesTypesAreThereWithoutVite() {
    registry.publish(
        NpmPackage.of(
            "@s/tool@1.0.0",
            "'bin': {'hello': './cli.js', '../out': 'cli.js', 'far': '../../../x'}",
            "cli.js",
            "#!/usr/bin/env node\nconsole.log('hello');"));
    project.files("tsconfig.json", "{\"compilerOptions\": {\"types\": [\"vite/client\"]}}");
    project.layOut();
    edit(Edit.Kind.ADD_DEV, "@s/tool");

    assertThat(folder.resolve("node_modules/.bin").toFile().list())
        .containsExactlyInAnyOrder("hello", "out");
    assertThat(tools().succeeds(folder, "npm exec --offline hello")).contains("hello");
    assertThat(read("node_modules/vite/client.d.ts")).contains("declare module \"*.svg\"");
    tools().succeeds(folder, "npm ls --all");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "node_modules/../../out/node_modules/leaf",
        "/tmp/node_modules/leaf",
        "node_modules/greet/../../node_modules/leaf"
      })
  void aLockCannotPlaceALibraryElsewhere(String place) {
    project.editor().add(List.of(), false);
    project.files(
        "package-lock.json", read("package-lock.json").replace("node_modules/leaf", place));
    project.layOut();

    assertThat(Folders.list(temp))
        .noneMatch(path -> path.contains("node_modules/leaf") && !path.startsWith("cache"));
  }

  @Test
  void anInstallationThatCannotStartLeavesItAsItIs() {
    project.layOut();
    Map<String, String> before = Folders.hashes(folder.resolve("node_modules"));
    project
            .manifest("'dependencies': {'greet': '^2'}, 'scripts': {'build': 'exit 1'}")
            .withNode()
            .builder =
        "node";

    assertThat(project.failure()).contains("greet");
    assertThat(Folders.hashes(folder.resolve("node_modules"))).isEqualTo(before);
  }

  @Test
  void anEmptyScopeIsNoOtherToolsWork() throws IOException {
    Files.createDirectories(folder.resolve("node_modules/@types"));

    assertThat(project.layOut()).contains("Wrote node_modules");
  }

  @Test
  void aMembersFolderIsStillOursWhenTheRootsIsDeleted() throws IOException {
    publish("leaf@2.0.0");
    project
        .manifest("'workspaces': ['web'], 'dependencies': {'leaf': '^2'}")
        .files("web/package.json", "{\"name\": \"web\", \"dependencies\": {\"leaf\": \"^1\"}}")
        .layOut();
    Project web = new Project(folder.resolve("web")).sources("main.ts", "import 'leaf';");
    web.cacheDirectory = project.cacheDirectory;
    web.npmRegistry = registry.url();
    AtomicFiles.deleteTree(folder.resolve("node_modules"));
    publish("leaf@1.1.0");
    project.editor().update(List.of());
    assertThat(read("web/node_modules/leaf/index.js")).contains("leaf@1.0.0");

    assertThat(Json.text(web.build().distribution())).contains("leaf@1.1.0");
    web.layOut();
    assertThat(read("web/node_modules/leaf/index.js")).contains("leaf@1.1.0");

    AtomicFiles.deleteTree(folder.resolve("node_modules"));
    Files.delete(folder.resolve("web/node_modules/.packager-libraries"));
    assertThatThrownBy(project::layOut)
        .hasMessageContaining("web/node_modules: another tool manages this folder");
  }

  @Test
  void bunIsAskedForAndTheFolderStays() {
    project
        .manifest("'dependencies': {'leaf': '^1'}, 'scripts': {'build': 'exit 1'}")
        .files(
            "bun.lock",
            """
            {"lockfileVersion": 1, "workspaces": {"": {"dependencies": {"leaf": "^1"}}},
             "packages": {"leaf": ["leaf@1.0.0", "", {}, "%s"]}}
            """
                .formatted(NpmPackage.of("leaf@1.0.0", "").integrity()))
        .layOut();
    project.withNode().builder = "node";

    assertThat(project.failure()).contains("Delete node_modules, and run bun install");
    assertThat(folder.resolve("node_modules/leaf/index.js")).exists();
  }
}
