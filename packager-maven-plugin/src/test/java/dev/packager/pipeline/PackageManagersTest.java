package dev.packager.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.model.Json;
import dev.packager.store.AtomicFiles;
import dev.packager.testing.Folders;
import dev.packager.testing.NpmPackage;
import dev.packager.testing.Project;
import dev.packager.testing.RealLibraries;
import dev.packager.testing.TestRegistry;
import dev.packager.testing.WebServer;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The real npm, pnpm and Yarn, from a registry on loopback that wants a login. */
class PackageManagersTest extends ScriptCase {
  private static final String INSTALLING = "Installing the libraries";
  private TestRegistry registry;

  @BeforeEach
  void publish() {
    registry = new TestRegistry(folder.resolve("registry"));
    RealLibraries.lend(registry, "pnpm", "yarn", "@yarnpkg/cli-dist");
    registry.publish(
        NpmPackage.of(
            "words@1.0.0",
            "'scripts': {'postinstall': 'node made.js'}",
            "index.js",
            "module.exports = 'words 1'",
            "made.js",
            "require('fs').writeFileSync('made.txt', '')"));
    project.npmRegistry = registry.url();
    project.files(
        "build.cjs",
        """
        const fs = require("fs");
        fs.mkdirSync("dist", { recursive: true });
        const isMade = fs.existsSync(require.resolve("words").replace("index.js", "made.txt"));
        fs.writeFileSync("dist/index.html", [require("words"), isMade, fs.existsSync("own.log"), process.env.npm_config_user_agent.split(" ")[0]].join());
        if (process.env.FAIL) process.exit(1);
        """,
        "own.cjs",
        "require('fs').writeFileSync('own.log', '')");
  }

  @AfterEach
  void stop() {
    registry.close();
  }

  private Project manifest(String fields) {
    return project.manifest(
        "'name': 'app', 'private': true, 'scripts': {'build': 'node build.cjs', 'postinstall': 'node own.cjs'}, 'dependencies': {'words': '^1.0.0'}"
            + fields);
  }

  @ParameterizedTest
  @CsvSource({
    "'', package-lock.json, npm/",
    "pnpm@9.15.9, pnpm-lock.yaml, pnpm/9.15.9",
    "pnpm@10.34.10, pnpm-lock.yaml, pnpm/10.34.10",
    "yarn@1.22.22, yarn.lock, yarn/1.22.22",
    "yarn@4.18.1, yarn.lock, yarn/4.18.1"
  })
  void eachInstallsItsLockWithOurRegistryAndLogin(String manager, String lock, String agent)
      throws IOException {
    if (manager.startsWith("yarn@4")) {
      project.files(
          ".yarnrc.yml", "npmMinimalAgeGate: 0\nenableGlobalCache: false\nenableMirror: false\n");
    }
    manifest(manager.isEmpty() ? "" : ", 'packageManager': '" + manager + "'").build();
    assertThat(page()).startsWith("words 1,false,true," + agent);

    // A fresh checkout on another machine, whose lock names the registry of its author.
    project.files(
        lock,
        Folders.read(project.base.resolve(lock))
            .replace(registry.url(), "http://127.0.0.1:9/npm/"));
    String locked = Folders.read(project.base.resolve(lock));
    for (String made :
        List.of("node_modules", ".yarn", ".pnp.cjs", "target", "own.log", "../home")) {
      AtomicFiles.deleteTree(project.base.resolve(made));
    }
    registry.publish(NpmPackage.of("words@1.1.0", ""));
    registry
        .server
        .handlers()
        .put(
            "/words/-/words-1.0.0.tgz",
            exchange -> {
              if ("Bearer s3cret".equals(exchange.getRequestHeaders().getFirst("Authorization"))) {
                registry.server.serveFile(exchange);
              } else {
                WebServer.respond(exchange, 401, "text/plain", new byte[0]);
              }
            });
    project.servers.put(
        URI.create(registry.url()).getAuthority(), Map.of("Authorization", "Bearer s3cret"));
    project.installScripts = true;
    assertThat(project.logOfBuild()).contains(INSTALLING).doesNotContain("s3cret");
    assertThat(page()).startsWith("words 1,true,true," + agent);
    assertThat(Folders.read(project.base.resolve(lock))).isEqualTo(locked);

    project.files(
        "package.json",
        Folders.read(project.base.resolve("package.json")).replace("^1.0.0", "^1.1.0"));
    assertThat(project.failure()).contains("this asks for words ^1.1.0, but " + lock);
  }

  @Test
  void whatFitsTheLockIsLeftAloneWhoeverInstalledIt() throws IOException {
    manifest("").build();
    Files.delete(project.base.resolve("node_modules/.packager-installed"));
    project.files("node_modules/words/index.js", "module.exports = 'patched'");
    assertThat(project.logOfBuild()).doesNotContain(INSTALLING);
    assertThat(page()).startsWith("patched");
    Files.delete(project.base.resolve("node_modules/.packager-installed"));
    project.library("words", "'version': '0.9.0'");
    assertThat(project.logOfBuild()).contains(INSTALLING);
    assertThat(page()).startsWith("words 1");
  }

  @Test
  void aTarballThatChangesAndKeepsItsVersionIsInstalledAgain() {
    for (String text : List.of("first", "second")) {
      Folders.write(
          project.base.resolve(text + ".tgz"),
          NpmPackage.of("words@1.0.0", "", "index.js", "module.exports = '" + text + "'")
              .tarball());

      project.manifest(
          "'scripts': {'build': 'node build.cjs'}, 'dependencies': {'words': 'file:"
              + text
              + ".tgz'}");
      project
          .files(
              "package-lock.json",
              Json.pretty(
                  NpmPackage.json(
                      "{'lockfileVersion': 3, 'packages': {'': {'dependencies': {'words': 'file:NAME.tgz'}}, 'node_modules/words': {'version': '1.0.0', 'resolved': 'file:NAME.tgz'}}}"
                          .replace("NAME", text))))
          .build();
      assertThat(page()).startsWith(text);
    }
  }

  @Test
  void aFailureNamesTheInstallScriptsThatWereSkippedAndTheProjectCanAllowThem() {
    project.env.put("FAIL", "1");
    assertThat(manifest("").failure())
        .contains("The install scripts of words have not run", "<installScripts>");
    assertThat(manifest(", 'allowScripts': {'words': true}").failure())
        .doesNotContain("install scripts");
    assertThat(project.base.resolve("node_modules/words/made.txt")).exists();
  }

  @Test
  void aLockThatLacksOtherPlatformsIsInstalledAsItIs() throws IOException {
    registry.publish(
        NpmPackage.of("native@1.0.0", "'os': ['aix']"),
        NpmPackage.of("words@1.0.1", "'optionalDependencies': {'native': '1.0.0'}"));
    manifest("").build();
    Map<String, Object> lock =
        Json.asMap(Json.parse(Folders.read(project.base.resolve("package-lock.json"))));
    assertThat(Json.asMap(lock.get("packages")).remove("node_modules/native")).isNotNull();
    AtomicFiles.deleteTree(
        project.files("package-lock.json", Json.pretty(lock)).base.resolve("node_modules"));
    registry.publish(NpmPackage.of("words@1.1.0", ""));
    project.build();
    assertThat(page()).startsWith("words@1.0.1");
    assertThat(Folders.read(project.base.resolve("package-lock.json")))
        .isEqualTo(Json.pretty(lock));
  }

  @Test
  void noLockIsWrittenWhenFrozenAndBunsNeedsBun() {
    project.frozen = true;
    assertThat(manifest("").failure())
        .contains("there is no package-lock.json, and <frozen> forbids writing it");
    assertThat(project.files("bun.lock", "{}").failure())
        .contains("bun.lock is Bun's lock", "Run bun install before Maven");
    project.library("words", "", "index.js", "module.exports = 'from Bun'").build();
    assertThat(page()).startsWith("from Bun");
  }
}
