package dev.packager.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.packager.model.BrowserPackage;
import dev.packager.model.Json;
import dev.packager.npm.Edit;
import dev.packager.store.AtomicFiles;
import dev.packager.testing.Folders;
import dev.packager.testing.NodeTools;
import dev.packager.testing.NpmPackage;
import dev.packager.testing.Project;
import dev.packager.testing.Verdaccio;
import dev.packager.unpack.Unpacker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Locks that the real tools wrote, and ours as npm judges them, against a real registry. */
class LockFilesTest extends BrowserCase {
  private static final String TREE =
      "old@1.0.0(leaf@1.0.0,plugin@1.0.0(leaf@1.0.0)),@s/scoped@1.0.0(leaf@2.0.0),leaf@1.0.0,plugin@1.0.0(leaf@2.0.0)";
  private static final String DEPENDENCIES =
      "'old': '^1', '@s/scoped': '1.0.0', 'alias': 'npm:leaf@^1', 'leaf': '^2', 'plugin': '*', 'unreached': '1'";
  private static final String MAIN =
      "import old from 'old'; import scoped from '@s/scoped'; import alias from 'alias'; import plugin from 'plugin'; const tree = [old, scoped, alias, plugin];";

  @TempDir static Path shared;
  private static Verdaccio registry;
  private static NodeTools tools;

  @BeforeAll
  static void stock() throws Exception {
    registry = new Verdaccio(shared);
    tools = registry.tools;
    registry.publish(
        NpmPackage.of("leaf@1.0.0", ""),
        NpmPackage.of("leaf@2.0.0", "'license': 'MIT'"),
        NpmPackage.of("plugin@1.0.0", "'peerDependencies': {'leaf': '*'}"),
        NpmPackage.of("old@1.0.0", "'dependencies': {'leaf': '^1', 'plugin': '1'}"),
        NpmPackage.of("@s/scoped@1.0.0", "'dependencies': {'leaf': '^2'}"),
        NpmPackage.of("native@1.0.0", "'os': ['aix']"),
        NpmPackage.of(
            "unreached@1.0.0",
            "'optionalDependencies': {'native': '1'}, 'scripts': {'postinstall': 'exit 1'}"),
        NpmPackage.of(
            "picky@1.0.0",
            "'peerDependencies': {'leaf': '^1', 'absent': '1'}, 'peerDependenciesMeta': {'absent': {'optional': true}}"));
  }

  @AfterAll
  static void stopRegistry() {
    registry.close();
  }

  @BeforeEach
  void useRegistry() {
    project.withEmptyCache(folder.resolve(".cache")).npmRegistry = registry.url();
  }

  private void lockWith(String command) throws IOException {
    if (command.startsWith("berry")) {
      project.files("yarn.lock", "");
    }
    tools.succeeds(folder, command);
    for (String installed :
        List.of("node_modules", "apps/web/node_modules", "apps/ui/node_modules")) {
      AtomicFiles.deleteTree(folder.resolve(installed));
    }
  }

  static Stream<String> commands() {
    return Stream.of(
        "npm install --lockfile-version 1",
        "npm install --lockfile-version 2",
        "npm install --omit-lockfile-registry-resolved",
        "pnpm8 install --lockfile-only",
        "pnpm9 install --lockfile-only",
        "yarn install --ignore-scripts",
        "berry install --mode=update-lockfile");
  }

  static Stream<String> commandsWithWorkspaces() {
    return commands().skip(1);
  }

  @ParameterizedTest
  @MethodSource("commands")
  void theLockedVersionsAndNestingAreBuiltAndOnlyWhatIsReachedIsFetched(String command)
      throws IOException {
    project
        .manifest("'name': 'app', 'dependencies': {" + DEPENDENCIES + "}")
        .sources("main.ts", MAIN + "self.result = tree.join();");
    lockWith(command);
    // The locks of npm and Yarn 1 have one plugin for all.
    String expected =
        command.matches("(npm|yarn).*")
            ? TREE.replace("plugin@1.0.0(leaf@1.0.0)", "plugin@1.0.0(leaf@2.0.0)")
            : TREE;
    assertResultEveryWay(expected);
    assertThat(Folders.list(folder.resolve(".cache/libraries")))
        .noneMatch(path -> path.contains("unreached"));
    assertThat(project.logOfBuild()).contains("Nothing to compile", "Up to date");

    assertThat(project.layOut()).contains("Wrote node_modules");
    assertThat(
            tools
                .succeeds(
                    folder, "node -p ['old','@s/scoped','alias','plugin'].map(require).join()")
                .strip())
        .isEqualTo(expected);
    assertThat(folder.resolve("node_modules/unreached/index.js")).exists();
    // The first formats do not lock platforms.
    assertThat(Files.exists(folder.resolve("node_modules/native")))
        .isEqualTo(command.matches("yarn.*|.*version 1"));
    if (command.startsWith("npm")) {
      assertThat(tools.succeeds(folder, "npm ls --all")).doesNotContain("extraneous", "invalid");
    }
    assertThat(project.logOfBuild()).doesNotContain("WARN");
    assertThat(result(chromium.open(project.singleFile().toUri().toString()))).isEqualTo(expected);

    project.manifest(
        "'name': 'app', 'dependencies': {"
            + DEPENDENCIES.replace("'leaf': '^2'", "'leaf': '^3'")
            + "}");
    assertThat(project.failure())
        .contains(
            "package.json:7:5: this asks for leaf ^3, but ",
            command.replaceAll("\\d? .*", "").replace("berry", "yarn") + " install");
  }

  @ParameterizedTest
  @MethodSource("commandsWithWorkspaces")
  void aWorkspacesMemberGetsItsSiblingAndItsLocalTarball(String command) throws IOException {
    boolean byProtocol = command.matches("(pnpm|berry).*");
    project.manifest("'name': 'root', 'private': true, 'workspaces': ['apps/*']");
    if (command.startsWith("pnpm")) {
      project.files("pnpm-workspace.yaml", "packages: ['apps/*']");
    }
    Folders.write(
        folder.resolve("vendored-1.0.0.tgz"), NpmPackage.of("vendored@1.0.0", "").tarball());
    new Project(folder.resolve("apps/ui"))
        .manifest(
            "'name': 'ui', 'version': '1.0.0', 'main': 'ui.ts', 'dependencies': {'leaf': '^1'}")
        .files("ui.ts", "import leaf from 'leaf'; export const ui: string = 'ui uses ' + leaf;");
    Project web =
        new Project(folder.resolve("apps/web"))
            .manifest(
                "'name': 'web', 'version': '1.0.0', 'dependencies': {'leaf': '^2', 'vendored': 'file:../../vendored-1.0.0.tgz', 'ui': '"
                    + (byProtocol ? "workspace:*" : "*")
                    + "'}")
            .sources(
                "main.ts",
                "import { ui } from 'ui'; import leaf from 'leaf'; import v from 'vendored'; self.result = [ui, leaf, v].join();");
    lockWith(command);
    web.cacheDirectory = project.cacheDirectory;
    web.npmRegistry = registry.url();
    web.build();
    assertThat(result(chromium.open(web.singleFile().toUri().toString())))
        .isEqualTo("ui uses leaf@1.0.0,leaf@2.0.0,vendored@1.0.0");
    web.layOut();
    assertThat(
            tools
                .succeeds(
                    web.base,
                    "node -p [require('leaf'),require('vendored'),require.resolve('ui/ui.ts')].join()")
                .strip())
        .isEqualTo("leaf@2.0.0,vendored@1.0.0," + folder.resolve("apps/ui/ui.ts").toRealPath());
    assertThat(tools.succeeds(folder.resolve("apps/ui"), "node -p require('leaf')").strip())
        .isEqualTo("leaf@1.0.0");
    if (command.startsWith("npm")) {
      assertThat(tools.succeeds(folder, "npm ls --all")).doesNotContain("extraneous", "invalid");
    }

    project.files("apps/ui/ui.ts", "export const ui = 'EDITED';");
    assertThat(Json.text(web.build().distribution())).contains("EDITED");
    project.files(
        "apps/ui/package.json",
        Folders.read(folder.resolve("apps/ui/package.json")).replace("^1", "^3"));
    assertThat(web.failure()).contains("../ui/package.json:", "leaf");
  }

  @Test
  void anOverrideThatTheLockDoesNotHaveIsRefused() throws IOException {
    project.manifest("'dependencies': {'old': '1'}").sources("main.ts", "import 'old';");
    lockWith("npm install");
    project.manifest("'dependencies': {'old': '1'}, 'overrides': {'leaf': '2.0.0'}");
    assertThat(project.failure())
        .contains("this asks for leaf 2.0.0, but package-lock.json was written for something else");
    lockWith("npm update");
    assertThat(Json.text(project.build().distribution())).contains("leaf@2.0.0");
  }

  private Map<String, Object> packages() {
    return Json.asMap(
        NpmPackage.json(Folders.read(folder.resolve("package-lock.json"))).get("packages"));
  }

  @Test
  void theFirstBuildWritesALockThatNpmAcceptsUnlessFrozen() {
    project.manifest("'dependencies': {" + DEPENDENCIES + "}").sources("main.ts", MAIN).frozen =
        true;
    assertThat(project.failure())
        .contains("there is no package-lock.json, and <frozen> forbids writing one");
    project.frozen = false;
    assertThat(project.logOfBuild()).contains("Wrote package-lock.json");
    assertThat(project.logOfBuild()).contains("Nothing to compile", "Up to date");
    assertThat(packages())
        .containsKeys("node_modules/native", "node_modules/old/node_modules/leaf");
    assertThat(Folders.read(folder.resolve("package-lock.json"))).doesNotContain("127.0.0.1");
    tools.assertAccepted(folder);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void addingAndRemovingChangeWhatNpmWouldAndNothingElse(int version) throws IOException {
    project.files(
        "package.json",
        "{\r\n\t\"name\": \"app\",\r\n\t\"dependencies\": {\r\n\t\t\"old\": \"^1\"\r\n\t}\r\n}\r\n");
    lockWith("npm install --lockfile-version " + version);
    Path theirs = Files.createDirectory(folder.resolve("theirs"));
    for (String name : List.of("package.json", "package-lock.json")) {
      Files.copy(folder.resolve(name), theirs.resolve(name));
    }
    Map<String, Runnable> steps = new LinkedHashMap<>();
    steps.put("install @s/scoped@1", () -> project.editor().add(List.of("@s/scoped@1"), false));
    steps.put("install -D unreached", () -> project.editor().add(List.of("unreached"), true));
    steps.put(
        "uninstall @s/scoped unreached",
        () -> project.editor().remove(List.of("@s/scoped", "unreached")));
    steps.forEach(
        (command, ours) -> {
          tools.succeeds(theirs, "npm " + command + " --package-lock-only");
          ours.run();
          assertThat(Folders.read(folder.resolve("package.json")))
              .isEqualTo(Folders.read(theirs.resolve("package.json")));
          // A registry's short metadata has no licence.
          String expected = Folders.read(theirs.resolve("package-lock.json"));
          assertThat(Folders.read(folder.resolve("package-lock.json")))
              .as(command)
              .isEqualTo(expected.replaceAll(",\r\n\t+\"license\": \"MIT\"", ""));
        });
  }

  @Test
  void aVersionOneLockBecomesVersionThreeWithTheSameVersions() throws IOException {
    project.manifest("'dependencies': {'old': '^1', 'leaf': '1.0.0'}");
    lockWith("npm install --lockfile-version 1");
    project
        .manifest("'dependencies': {'old': '^1', 'leaf': '*'}")
        .editor()
        .add(List.of("@s/scoped"), false);
    assertThat(Json.asMap(packages().get("node_modules/leaf"))).containsEntry("version", "1.0.0");
    assertThat(Json.asMap(packages().get("node_modules/plugin"))).containsKey("peerDependencies");
    tools.assertAccepted(folder);
  }

  @Test
  void aWorkspaceWithAnOverrideIsLockedAsAWhole() {
    project
        .manifest("'name': 'root', 'workspaces': ['apps/*'], 'overrides': {'leaf@^1': '2.0.0'}")
        .files(
            "apps/ui/package.json",
            "{\"name\": \"ui\", \"version\": \"1.0.0\"}",
            "local/package.json",
            "{\"name\": \"local\", \"version\": \"1.0.0\"}");
    Project web =
        new Project(folder.resolve("apps/web"))
            .manifest("'name': 'web', 'dependencies': {'ui': '*', 'local': 'file:../../local'}");
    web.npmRegistry = registry.url();
    web.editor().add(List.of("old"), false);
    assertThat(Json.asMap(packages().get("node_modules/leaf"))).containsEntry("version", "2.0.0");
    assertThat(packages()).containsKeys("apps/web", "node_modules/ui", "local");
    tools.succeeds(folder, "npm ci");
  }

  @Test
  void peersAreInstalledAndAConflictChangesNothing() {
    project.editor().add(List.of("picky", "plugin"), false);
    assertThat(Json.asMap(packages().get("node_modules/leaf")))
        .containsEntry("version", "1.0.0")
        .containsEntry("peer", true);
    tools.assertAccepted(folder);
    Map<String, String> before = Folders.hashes(folder);
    assertThatThrownBy(() -> project.editor().add(List.of("leaf@2"), false))
        .hasMessageContainingAll(
            "no version of leaf satisfies",
            "picky 1.0.0 asks for \"^1\" as a peer",
            "legacy-peer-deps");
    assertThatThrownBy(() -> project.editor().add(List.of("leaf@9"), false))
        .hasMessageContaining("The latest is 2.0.0");
    assertThatThrownBy(() -> project.editor().add(List.of("laef"), false))
        .hasMessageContainingAll("laef: HTTP 404", "Check the name");
    assertThatThrownBy(() -> project.editor().add(List.of("user/repo"), false))
        .hasMessageContaining("use npm install");
    assertThatThrownBy(() -> project.editor().remove(List.of("leaf")))
        .hasMessageContaining("picky, plugin");
    assertThat(Folders.hashes(folder)).isEqualTo(before);

    project.files(".npmrc", "legacy-peer-deps=true").editor().add(List.of("leaf@2"), false);
    tools.succeeds(folder, "npm ci");
    project.files("pnpm-lock.yaml", "").manifest("'packageManager': 'pnpm@9.0.0'");
    assertThatThrownBy(
            () -> project.libraryGoals().edit(new Edit(Edit.Kind.ADD_DEV, List.of("leaf"))))
        .hasMessageContaining("Use pnpm itself");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "npm install",
        "pnpm9 install --lockfile-only",
        "berry install --mode=update-lockfile"
      })
  void anUnpackedPackageBuildsWithTheSameLibraries(String command) throws IOException {
    project
        .manifest(
            "'name': 'app', 'dependencies': {'old': '^1', '@s/scoped': '1', 'alias': 'npm:leaf@1'}, 'devDependencies': {'unreached': '1'}")
        .sources("main.ts", "import 'old'; import '@s/scoped'; import 'alias';")
        .files("src/test/web/a.ts", "import 'unreached';");
    lockWith(command);
    BrowserPackage before = project.build();
    assertThat(Json.text(before.json())).doesNotContain("127.0.0.1");
    Project again = new Project(folder.resolve("again")).withEmptyCache(folder.resolve(".other"));
    Unpacker.unpack(before, again.base, "0.1.0", again.log);
    again.npmRegistry = registry.url();
    again.frozen = true;
    again.withTests = true;
    BrowserPackage after = again.build();
    assertThat(after.distribution()).isEqualTo(before.distribution());
    assertThat(after.packager()).isEqualTo(before.packager());
    assertThat(Folders.read(again.base.resolve("pom.xml"))).doesNotContain("mvnpm");
    tools.succeeds(again.base, "npm ci");
  }
}
