package dev.packager.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import dev.packager.model.PackagerException;
import dev.packager.npm.NpmProject;
import dev.packager.npm.lock.Lock;
import dev.packager.npm.lock.LockReader;
import dev.packager.testing.Folders;
import dev.packager.testing.NodeTools;
import dev.packager.testing.NpmPackage;
import dev.packager.testing.Project;
import dev.packager.testing.TestRegistry;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Catalogs, named registries and Bun's lock. The locks that are written out are in the form of pnpm
 * 12.30 and Bun 1.5.
 */
class OtherLocksTest {
  private static final NpmPackage ONE = NpmPackage.of("leaf@1.0.0", "");
  private static final NpmPackage TWO = NpmPackage.of("leaf@2.0.0", "");
  private static final NpmPackage SCOPED =
      NpmPackage.of("@s/scoped@1.0.0", "'dependencies': {'leaf': '^1'}");

  @TempDir Path temp;
  private Project project;
  private TestRegistry registry;

  @BeforeEach
  void start() {
    registry = new TestRegistry(temp.resolve("registry")).publish(ONE, TWO, SCOPED);
    project = new Project(temp.resolve("app")).withEmptyCache(temp.resolve("cache"));
    project.npmRegistry = registry.url();
  }

  @AfterEach
  void stop() {
    registry.close();
  }

  private static String built(Project project) {
    return Json.text(project.build().distribution());
  }

  @ParameterizedTest
  @CsvSource({
    "pnpm9 install --lockfile-only, pnpm-workspace.yaml",
    "berry install --mode=update-lockfile, .yarnrc.yml"
  })
  void aCatalogGivesItsVersionAndAChangeInItMakesTheLockStale(String command, String file) {
    boolean isPnpm = command.startsWith("pnpm");
    String catalogs =
        (isPnpm ? "packages: [apps/*]\n" : "")
            + "catalog: {leaf: ^2.0.0, unused: ^7}\ncatalogs: {old: {leaf: ^1.0.0, alias: 'npm:leaf@1'}}\n";
    project.manifest("'name': 'root', 'workspaces': ['apps/*']").files(file, catalogs);
    if (!isPnpm) {
      project.files("yarn.lock", "");
    }
    new Project(project.base.resolve("apps/ui"))
        .manifest("'name': 'ui', 'dependencies': {'leaf': 'catalog:old'}")
        .files("index.js", "import 'leaf';");
    Project web =
        new Project(project.base.resolve("apps/web"))
            .manifest(
                "'name': 'web', 'dependencies': {'leaf': 'catalog:', 'alias': 'catalog:old', 'ui': 'workspace:*'}")
            .sources("main.ts", "import 'leaf'; import 'alias'; import 'ui';");
    web.cacheDirectory = project.cacheDirectory;
    web.npmRegistry = registry.url();
    new NodeTools(registry.url(), temp.resolve("home")).succeeds(project.base, command);
    assertThat(built(web)).contains("leaf@2.0.0", "leaf@1.0.0");

    Map.of(
            catalogs.replace("^2.0.0", "^3.0.0"),
                "leaf catalog: (^3.0.0 in ../../" + file + "), but ",
            catalogs.replace("leaf: ^2.0.0, ", ""), "leaf catalog: (missing in ",
            catalogs.replace("leaf@1", "leaf@2"), "alias catalog:old (npm:leaf@2 in ",
            catalogs.replace("^1.0.0", "^1.5.0"),
                "../ui/package.json:4:5: this asks for leaf catalog:old (^1.5.0 in ")
        .forEach(
            (changed, message) -> {
              project.files(file, changed);
              assertThat(web.failure()).contains(message, " install, and commit");
            });
    project.files(file, catalogs.replace("^7", "^8"));
    assertThat(built(web)).contains("leaf@2.0.0");
  }

  @Test
  void anOverrideInPnpmsSettingsIsHeldAgainstTheLock() {
    project
        .manifest("'dependencies': {'leaf': '^1'}")
        .sources("main.ts", "import 'leaf';")
        .files(
            "pnpm-workspace.yaml",
            "catalog: {leaf: ^2}\noverrides: {leaf: 'catalog:'}",
            "pnpm-lock.yaml",
            """
            ---
            lockfileVersion: '9.0'
            importers: {.: {configDependencies: {}}}
            ---
            lockfileVersion: '9.0'
            overrides: {leaf: ^2}
            importers: {.: {dependencies: {leaf: {specifier: ^2, version: 2.0.0}}}}
            packages: {leaf@2.0.0: {resolution: {integrity: %s}}}
            snapshots: {leaf@2.0.0: {}}
            """
                .formatted(TWO.integrity()));
    assertThat(built(project)).contains("leaf@2.0.0");
    for (String settings :
        List.of("catalog: {leaf: ^3}\noverrides: {leaf: 'catalog:'}", "overrides: {leaf: 1.0.0}")) {
      assertThat(project.files("pnpm-workspace.yaml", settings).failure())
          .contains(
              "pnpm-workspace.yaml: this asks for leaf ", "was written without this override");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"namedRegistries: {work: '%s'}", "registries: {'%s': {prefix: work}}"})
  void aNamedRegistryGivesItsOwnLibraryOfThatNameAndVersion(String settings) {
    NpmPackage theirs = NpmPackage.of("leaf@1.0.0", "", "index.js", "self.a = 'FROM WORK';");
    try (TestRegistry work = new TestRegistry(temp.resolve("work")).publish(theirs)) {
      project
              .manifest("'dependencies': {'leaf': 'work:^1'}")
              .sources("main.ts", "import 'leaf';")
              .files(
                  ".npmrc",
                  "registry=" + registry.url(),
                  "pnpm-lock.yaml",
                  """
              lockfileVersion: '9.0'
              importers: {.: {dependencies: {leaf: {specifier: 'work:^1', version: 'work:1.0.0'}}}}
              packages: {'leaf@work:1.0.0': {resolution: {integrity: %s}}}
              snapshots: {'leaf@work:1.0.0': {}}
              """
                      .formatted(theirs.integrity()))
              .npmRegistry =
          null;
      assertIsForPnpm("leaf comes from the named registry work");
      assertThat(built(project.files("pnpm-workspace.yaml", settings.formatted(work.url()))))
          .contains("FROM WORK");
      assertThat(registry.downloads()).isEmpty();
    }
  }

  private void assertIsForPnpm(String message) {
    assertThatThrownBy(() -> new LockReader(NpmProject.at(project.base)).read())
        .hasMessageContaining(message)
        .isInstanceOfSatisfying(
            PackagerException.class,
            e -> assertThat(e.diagnostics()).allMatch(Diagnostic::isUnsupported));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{\n\t\"lockfileVersion\": \"13.0\",\n\t\"projects\": {\n\t\t\".\": {},\n\t},\n}\n",
        "lockfileVersion: '13.0'\nprojects: {}\n",
        "---\nlockfileVersion: '9.0'\n---\n{\n\t\"lockfileVersion\": \"13.0\",\n}\n"
      })
  void pnpmsNewestLockIsLeftToPnpm(String lock) {
    project.manifest("").files("pnpm-lock.yaml", lock);
    assertIsForPnpm("its format is version 13.0");
  }

  @Test
  void bunsLockGivesItsVersionsAndNesting() {
    NpmPackage vendored = NpmPackage.of("vendored@1.0.0", "");
    Folders.write(project.base.resolve("v.tgz"), vendored.tarball());
    String root =
        "'name': 'root', 'workspaces': {'packages': ['apps/*'], 'catalog': {'leaf': '^2'}}";
    String needs =
        "'leaf': 'catalog:', '@s/scoped': '1', 'alias': 'npm:leaf@1', '@w/ui': 'workspace:*', 'v': 'file:../../v.tgz'";
    String lock =
        """
        {
          'lockfileVersion': 2,
          'workspaces': {
            '': { 'name': 'root', },
            'apps/ui': { 'name': '@w/ui', 'dependencies': { 'leaf': '^1', }, },
            'apps/web': { 'name': 'web', 'dependencies': { %s, }, },
          },
          'catalog': { 'leaf': '^2', },
          'packages': {
            '@s/scoped': ['@s/scoped@1.0.0', '', { 'dependencies': { 'leaf': '^1' } }, '%s'],
            '@w/ui': ['@w/ui@workspace:apps/ui'],
            'alias': ['leaf@1.0.0', 'http://127.0.0.1:9/leaf/-/leaf-1.0.0.tgz', {}, '%3$s'],
            'leaf': ['leaf@1.0.0', '', {}, '%3$s'],
            'v': ['vendored@../../v.tgz', {}, '%4$s'],
            'web': ['web@workspace:apps/web'],
            'web/leaf': ['leaf@2.0.0', '', {}, '%5$s'],
          }
        }
        """
            .formatted(
                needs, SCOPED.integrity(), ONE.integrity(), vendored.integrity(), TWO.integrity())
            .replace('\'', '"');
    project.manifest(root).files("bun.lock", lock, "bun.lockb", "older");
    new Project(project.base.resolve("apps/ui"))
        .manifest("'name': '@w/ui', 'dependencies': {'leaf': '^1'}")
        .files("index.js", "import 'leaf'; self.a = 'THE SIBLING';");
    Project web =
        new Project(project.base.resolve("apps/web"))
            .manifest("'name': 'web', 'dependencies': {" + needs + "}")
            .sources(
                "main.ts",
                "import 'leaf'; import '@s/scoped'; import 'alias'; import '@w/ui'; import 'v';");
    web.cacheDirectory = project.cacheDirectory;
    web.npmRegistry = registry.url();
    assertThat(built(web)).contains("leaf@2.0.0", "leaf@1.0.0", "THE SIBLING", "vendored@1.0.0");
    Lock read = new LockReader(NpmProject.at(web.base)).read();
    assertThat(read.direct()).containsEntry("leaf", "web/leaf");
    assertThat(read.entry("@s/scoped").dependencies()).containsEntry("leaf", "leaf");

    project.manifest(root.replace("^2", "^3"));
    assertThat(web.failure())
        .contains("leaf catalog: (^3 in ../../package.json)", "Run bun install");
    project
        .manifest(root)
        .files(
            "bun.lock",
            lock.replace(
                "\"catalog\":", "\"patchedDependencies\": {\"leaf@2.0.0\": \"p\"}, \"catalog\":"));
    assertThat(web.failure()).contains("leaf is patched");
  }
}
