package dev.packager.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.packager.npm.Edit;
import dev.packager.npm.Installation;
import dev.packager.npm.lock.Lock;
import dev.packager.store.FileGroup;
import dev.packager.store.FileNames;
import dev.packager.testing.Folders;
import dev.packager.testing.NpmPackage;
import dev.packager.testing.RealLibraries;
import dev.packager.testing.WebServer;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The goals outdated and update, and edits that the project's own package manager makes. */
class UpdateTest extends RegistryCase {
  private void publishFirst() {
    publish(
        "leaf@1.0.0",
        "greet@1.0.0 'dependencies': {'leaf': '^1'}",
        "@s/pinned@1.0.0",
        "tilde@1.0.0");
    project.manifest(
        "'name': 'app', 'dependencies': {'greet': '^1.0.0', '@s/pinned': '1.0.0'}, 'devDependencies': {'tilde': '~1.0.0'}");
  }

  private void publishNewer() {
    publish(
        "leaf@1.1.0",
        "greet@1.2.0 'dependencies': {'leaf': '^1'}",
        "greet@2.0.0",
        "@s/pinned@1.0.1",
        "tilde@1.0.5",
        "tilde@1.1.0");
  }

  private List<String> locked() {
    return new Installation(folder, project.access())
        .lock().entries().values().stream()
            .filter(entry -> entry.source() == Lock.Source.DOWNLOAD)
            .map(Lock.Entry::id)
            .sorted()
            .toList();
  }

  private String outdated(String... names) {
    int start = project.log.text().length();
    project.libraryGoals().outdated(List.of(names), false);
    return project.log.text().substring(start);
  }

  @Test
  void outdatedListsLockedWantedAndLatestAndWhatIsDeprecated() {
    publishFirst();
    publish("gone@1.0.0");
    edit(Edit.Kind.ADD, "gone", "alias@npm:leaf@1");
    assertThat(outdated()).contains("No library is outdated");
    publishNewer();
    publish("gone@1.0.0 'deprecated': 'Use\\n\\u001b[2Jgreet.'");
    Map<String, String> before = Folders.hashes(folder);

    assertThat(outdated())
        .contains(
            "Library      Locked  Wanted  Latest\n",
            "@s/pinned    1.0.0   1.0.0   1.0.1\n",
            "alias        1.0.0   1.1.0   1.1.0\n",
            "gone         1.0.0   1.0.0   1.0.0   deprecated: Use ",
            "greet        1.0.0   1.2.0   2.0.0\n",
            "tilde (dev)  1.0.0   1.0.5   1.1.0\n")
        .doesNotContain("\u001b");
    assertThat(outdated("greet")).contains("greet  ").doesNotContain("tilde");
    assertThatThrownBy(() -> outdated("gret"))
        .hasMessageContaining("package.json: it does not list \"gret\"");
    assertThat(Folders.hashes(folder)).isEqualTo(before);
  }

  @Test
  void updateMovesTheNamedOrAllWithinTheirRangesAsNpmDoes() {
    publishFirst();
    edit(Edit.Kind.ADD);
    String manifest = read("package.json");
    assertThat(update()).contains("package-lock.json is up to date");
    Path theirs = Folders.copy(folder, temp.resolve("theirs"));
    publishNewer();

    assertThat(update("greet")).contains("greet: 1.0.0 -> 1.2.0").doesNotContain("leaf:");
    assertThat(update("leaf")).contains("leaf: 1.0.0 -> 1.1.0").doesNotContain("tilde:");
    assertThat(update()).contains("tilde: 1.0.0 -> 1.0.5");

    assertThat(locked())
        .containsExactly("@s/pinned@1.0.0", "greet@1.2.0", "leaf@1.1.0", "tilde@1.0.5");
    assertThat(read("package.json")).isEqualTo(manifest);
    tools().succeeds(theirs, "npm update --package-lock-only --omit-lockfile-registry-resolved");
    assertThat(read("package-lock.json"))
        .isEqualTo(Folders.read(theirs.resolve("package-lock.json")));
    tools().assertAccepted(folder);
  }

  @Test
  void aPeerMovesAlongAndABuildThatTheMirrorLacksStays() {
    publish(
        "core@1.0.0",
        "native@1.0.0 'os': ['aix']",
        "dom@1.0.0 'peerDependencies': {'core': '^1.0.0'}, 'optionalDependencies': {'native': '1'}");
    edit(Edit.Kind.ADD, "core", "dom");
    publish(
        "core@1.1.0",
        "dom@1.1.0 'peerDependencies': {'core': '^1.1.0'}, 'optionalDependencies': {'native': '1'}");
    update("dom");
    assertThat(locked()).containsExactly("core@1.1.0", "dom@1.1.0", "native@1.0.0");

    registry.server.handlers().remove("/native");
    assertThat(update()).contains("is up to date");
  }

  @Test
  void aFailureChangesNeitherFile() {
    publishFirst();
    edit(Edit.Kind.ADD);
    publishNewer();
    Map<String, String> before = Folders.hashes(folder);

    assertThatThrownBy(() -> update("pinned"))
        .hasMessageContaining("package-lock.json: it has no library named \"pinned\"")
        .hasMessageContaining("such as @s/pinned");
    assertThatThrownBy(() -> update("greet@2"))
        .hasMessageContaining("Give the name alone, such as greet.");
    assertThatThrownBy(() -> edit(Edit.Kind.ADD, "--global"))
        .hasMessageContaining("\"--global\" is not the name of an npm library");
    project.frozen = true;
    assertThatThrownBy(this::update)
        .hasMessageContaining(
            "package-lock.json: this lock file cannot change while <frozen> is set");
    project.frozen = false;
    registry
        .server
        .handlers()
        .put("/leaf", exchange -> WebServer.respond(exchange, 403, "text/plain", new byte[0]));
    assertThatThrownBy(this::update).hasMessageContaining("cannot look up leaf");
    project.offline = true;
    assertThatThrownBy(this::outdated)
        .hasMessageContaining("cannot look up")
        .hasMessageContaining("offline");

    assertThat(Folders.hashes(folder)).isEqualTo(before);
  }

  @Test
  void aFileThatCannotBeReplacedTakesTheOtherBack() {
    project.files("lock", "old", "manifest/in the way", "");
    Map<Path, byte[]> files =
        new TreeMap<>(
            Map.of(
                folder.resolve("first"),
                new byte[1],
                folder.resolve("lock"),
                new byte[1],
                folder.resolve("manifest"),
                new byte[1]));

    assertThatThrownBy(() -> FileGroup.replace(files, FileNames::name))
        .hasMessageContaining("cannot write manifest");
    assertThat(Folders.list(folder)).containsExactly("lock", "manifest/in the way");
    assertThat(read("lock")).isEqualTo("old");
  }

  @ParameterizedTest
  @CsvSource({
    "pnpm@10.34.10, pnpm-lock.yaml",
    "pnpm@9.15.9, pnpm-lock.yaml",
    "yarn@1.22.22, yarn.lock",
    "yarn@4.18.1, yarn.lock"
  })
  void pnpmAndYarnEditTheirOwnLocks(String manager, String lock) {
    publishFirst();
    RealLibraries.lend(registry, "pnpm", "yarn", "@yarnpkg/cli-dist");
    Folders.write(temp, "linked/package.json", "{\"name\": \"linked\", \"version\": \"1.0.0\"}");
    project.manifest(
        "'name': 'app', 'packageManager': '"
            + manager
            + "', 'scripts': {'postinstall': 'exit 1'}, 'dependencies': {'greet': '^1.0.0', '@s/pinned': '^1.0.0', 'linked': 'link:../linked'}");
    project.files(".yarnrc.yml", "npmMinimalAgeGate: 0\n");
    assertThatThrownBy(() -> edit(Edit.Kind.ADD, "tilde"))
        .hasMessageContaining("Or set <builder> to auto");
    project.withNode();
    edit(Edit.Kind.ADD_DEV, "tilde@~1.0.0");
    project.layOut();
    assertThat(read("package.json"))
        .containsPattern("\"devDependencies\": \\{\\s+\"tilde\": \"~1.0.0\"");
    String manifest = read("package.json");
    publishNewer();

    assertThat(outdated())
        .containsPattern("greet +1.0.0 +1.2.0 +2.0.0")
        .contains("not checked: linked");
    assertThat(update("leaf")).contains("leaf: 1.0.0 -> 1.1.0").doesNotContain("greet:");
    update();
    assertThat(locked())
        .containsExactly("@s/pinned@1.0.1", "greet@1.2.0", "leaf@1.1.0", "tilde@1.0.5");
    assertThat(read("package.json")).isEqualTo(manifest);
    assertThat(read("node_modules/greet/index.js")).contains("greet@1.2.0");

    String before = read(lock);
    assertThatThrownBy(() -> edit(Edit.Kind.ADD, "leaf", "missing"))
        .hasMessageContaining("has failed, and nothing was changed")
        .hasMessageContaining("missing");
    assertThat(List.of(read(lock), read("package.json"))).containsExactly(before, manifest);
    edit(Edit.Kind.REMOVE, "greet");
    assertThat(locked()).containsExactly("@s/pinned@1.0.1", "tilde@1.0.5");
    assertThat(folder.resolve("node_modules/greet")).doesNotExist();
    keepsToTheLeastAgeOrWarns(manager);
  }

  private void keepsToTheLeastAgeOrWarns(String manager) {
    registry.date = Instant.now().minus(Duration.ofDays(3));
    publish("tilde@1.0.6", "@s/pinned@1.0.2");
    project.files(".yarnrc.yml", "", ".npmrc", "min-release-age=7\nmin-release-age-exclude[]=@s/*");
    String log = update();
    if (manager.matches("pnpm@9.*|yarn@1.*")) {
      assertThat(log).contains(".npmrc: min-release-age has no effect, because");
    } else {
      assertThat(locked()).containsExactly("@s/pinned@1.0.2", "tilde@1.0.5");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "pnpm-workspace.yaml, minimumReleaseAge: 10080, 1.0.0",
    "pnpm-workspace.yaml, minimumReleaseAge: 1440, 1.1.0",
    ".yarnrc.yml, npmMinimalAgeGate: 1w, 1.0.0",
    ".yarnrc.yml, npmMinimalAgeGate: 48h, 1.1.0",
    ".yarnrc.yml, '{npmMinimalAgeGate: 7d, npmPreapprovedPackages: [leaf]}', 1.1.0"
  })
  void outdatedKeepsToAnotherToolsLeastAge(String file, String setting, String wanted) {
    publish("leaf@1.0.0");
    registry.date = Instant.now().minus(Duration.ofDays(3));
    publish("leaf@1.1.0");
    project.manifest("'dependencies': {'leaf': '^1'}").files(file, setting);

    assertThat(outdated()).containsPattern("leaf +\\S+ +" + wanted);
  }

  @Test
  void anUpdateCountsEvenIfTheLockHadThatVersionElsewhere() {
    publish("a@1.0.0", "c@1.0.0 'dependencies': {'a': '1.0.0'}");
    edit(Edit.Kind.ADD, "a", "c");
    publish("a@1.2.0", "b@1.0.0 'dependencies': {'a': '^1.2.0'}");
    edit(Edit.Kind.ADD, "b");
    assertThat(outdated()).containsPattern("a +1.0.0 +1.2.0");

    update("a");
    assertThat(outdated()).contains("No library is outdated");
    assertThat(update()).contains("is up to date");
    tools().assertAccepted(folder);
  }

  @Test
  void whatPackagerCannotLockGoesToNpm() {
    publishFirst();
    publishNewer();
    project.manifest("'overrides': {'greet': {'leaf': '1.0.0'}}").withNode();
    edit(Edit.Kind.ADD, "greet@1");

    assertThat(project.log.text())
        .contains("Running npm, because Packager cannot lock the nested override of greet");
    assertThat(locked()).containsExactly("greet@1.2.0", "leaf@1.0.0");
    assertThat(folder.resolve("node_modules")).doesNotExist();
  }

  @Test
  void aTarballsUrlGoesToNpm() {
    NpmPackage far = NpmPackage.of("far@1.0.0", "");
    registry.publish(far);
    project.manifest("").withNode();
    edit(Edit.Kind.ADD, "far@" + registry.server.url(far.path()));

    assertThat(project.log.text()).contains("Running npm");
    assertThat(locked()).containsExactly("far@1.0.0");
  }
}
