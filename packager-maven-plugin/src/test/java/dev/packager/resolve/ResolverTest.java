package dev.packager.resolve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.packager.model.BrowserPackage;
import dev.packager.model.Dependency;
import dev.packager.store.Sha256;
import dev.packager.testing.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ResolverTest extends ResolveFixture {
  @Test
  void theFirstBuildLocksAndTheSecondMakesNoRequest() {
    publish("a", "1");
    assertThat(version("u/a:main")).isEqualTo("1");
    assertThat(lock()).contains("u/a:main", server.url("/u/a/main.json"), Sha256.of(json("1")));
    publish("a", "2");
    frozen = true;
    assertThat(version("u/a:main")).isEqualTo("1");
    assertThat(server.requests()).hasSize(1);
  }

  @Test
  void fetchesInParallelAndEachAddressOnce() {
    CountDownLatch both = new CountDownLatch(2);
    for (String path : List.of("/u/a/main.json", "/u/b/main.json")) {
      on(
          path,
          exchange -> {
            both.countDown();
            org.junit.jupiter.api.Assertions.assertDoesNotThrow(() -> both.await());
            sendPackage(exchange);
          });
    }
    assertThat(resolve("z", "u/a:main", "b", "u/b:main", "a", server.url("/u/a/main.json")))
        .extracting(Dependency::name)
        .containsExactly("a", "b", "z");
    assertThat(server.requests()).hasSize(2);
  }

  @Test
  void reportsAllFailuresTogetherAndLocksNothing() {
    publish("a", "1");
    Folders.write(site, "page.json", "\n<!doctype html><h1>Not found</h1>");
    String page = server.url("/page.json");
    assertThat(
            failure(
                "a",
                "u/a:main",
                "gone",
                "u/gone:v1",
                "bad",
                "ajax",
                "page",
                page,
                "disk",
                "file:no.json"))
        .contains("\"gone\" (u/gone:v1) from " + server.url("/u/gone/v1.json") + ": HTTP 404")
        .contains("\"bad\" (ajax): this is not a dependency spec")
        .contains("\"page\" (" + page + "): not a package: it is an HTML page")
        .contains("no.json does not exist");
    assertThat(Folders.list(project)).isEmpty();
    assertThat(Folders.list(temp.resolve("cache/packages"))).containsExactly(Sha256.of(json("1")));
  }

  @Test
  void refusesChangedContentUntilUpdateAcceptsIt() throws IOException {
    publish("a", "1");
    version("u/a:main");
    String before = lock();
    publish("a", "2");
    Files.delete(cached("1"));
    assertThat(failure("a", "u/a:main"))
        .contains("\"a\"", "differs from packager.lock", "mvn packager:update -Dpackager.name=a");
    assertThat(lock()).isEqualTo(before);
    new Updater(options()).update(declare("a", "u/a:main"), null);
    assertThat(version("u/a:main")).isEqualTo("2");
  }

  @Test
  void updatesOneNameAndSaysWhatMoved() {
    publish("a", "1");
    publish("b", "1");
    Declarations both = declare("a", "u/a:main", "b", "u/b:main");
    new Resolver().resolve(both, options());
    publish("a", "2");
    publish("b", "3");
    new Updater(options()).update(both, "a");
    assertThat(lock()).contains(Sha256.of(json("2")), Sha256.of(json("1")));
    assertThat(log.text())
        .containsPattern("a: 1 \\(sha256 .* -> 2 \\(sha256")
        .contains("modules changed: main");
    assertThatThrownBy(() -> new Updater(options()).update(both, "c"))
        .hasMessageContaining("[a, b]");
    frozen = true;
    assertThatThrownBy(() -> new Updater(options()).update(both, null))
        .hasMessageContaining("frozen");
  }

  @Test
  void updateReplacesAConflictedLockButNotANewerOne() {
    publish("a", "1");
    Folders.write(project, "packager.lock", "version = 1\n<<<<<<< HEAD\n");
    new Updater(options()).update(declare("a", "u/a:main"), null);
    assertThat(lock()).doesNotContain("<<<").contains(Sha256.of(json("1")));
    Folders.write(project, "packager.lock", "version = 9\n");
    assertThatThrownBy(() -> new Updater(options()).update(declare("a", "u/a:main"), null))
        .hasMessageContaining("newer format");
    assertThat(lock()).isEqualTo("version = 9\n");
  }

  @Test
  void aChangedSpecLocksOnlyThatEntryAnew() {
    publish("a", "1");
    publish("b", "2");
    publish("c", "3");
    resolve("a", "u/a:main", "b", "u/b:main");
    publish("a", "9");
    server.requests().clear();
    resolve("a", "u/a:main", "b", "u/c:main");
    assertThat(server.requests()).containsExactly("/u/c/main.json");
    assertThat(lock()).contains(Sha256.of(json("1")), Sha256.of(json("3"))).doesNotContain("u/b");
  }

  @Test
  void forgetsARemovedDependencyUnlessAnotherExecutionHasIt() {
    publish("a", "1");
    version("u/a:main");
    new Resolver().resolve(new Declarations(Map.of(), List.of(), "a"::equals), options());
    assertThat(lock()).contains("u/a:main");
    resolve();
    assertThat(Folders.list(project)).isEmpty();
  }

  @Test
  void frozenFailsRatherThanWrite() {
    frozen = true;
    assertThat(failure("a", "u/a:main"))
        .contains("packager.lock: <frozen> is set, but this lock file must change for a");
    assertThat(server.requests()).isEmpty();
    assertThat(Folders.list(project)).isEmpty();
  }

  @Test
  void healsACorruptedCacheEntry() throws IOException {
    publish("a", "1");
    version("u/a:main");
    Files.writeString(cached("1"), json("7"));
    assertThat(version("u/a:main")).isEqualTo("1");
    assertThat(cached("1")).hasContent(json("1"));
    assertThat(log.text()).contains("is damaged");
  }

  @Test
  void offlineUsesOnlyTheCacheAndNamesWhatIsMissing() throws IOException {
    publish("a", "1");
    version("u/a:main");
    offline = true;
    assertThat(version("u/a:main")).isEqualTo("1");
    Files.delete(cached("1"));
    assertThat(failure("a", "u/a:main", "b", "u/b:main"))
        .containsPattern("\"a\".*offline, and it is not in the cache")
        .containsPattern("\"b\".*offline, and it is not in packager.lock");
    assertThatThrownBy(() -> new Updater(options()).update(declare("a", "u/a:main"), null))
        .hasMessageContaining("offline");
    assertThat(server.requests()).hasSize(1);
  }

  @Test
  void aLaterCallReusesRemotePackagesAndSeesAChangedFile() {
    publish("a", "1");
    Folders.write(project, "b.json", json("2"));
    Resolver resolver = new Resolver();
    Declarations declared = declare("a", "u/a:main", "b", "file:b.json");
    BrowserPackage first = resolver.resolve(declared, options()).get(0).content().get();
    Folders.write(project, "b.json", json("3"));
    List<Dependency> again = resolver.resolve(declared, options());
    assertThat(again.get(0).content().get()).isSameAs(first);
    assertThat(again.get(1).content().get().version()).isEqualTo("3");
    assertThat(lock()).doesNotContain("b.json");
  }

  @Test
  void neverParsesBytesThatChangedAfterTheyWereVerified() throws IOException {
    publish("a", "1");
    Resolver resolver = new Resolver();
    Declarations declared = declare("a", "u/a:main");
    Dependency dependency = resolver.resolve(declared, options()).get(0);
    Files.writeString(cached("1"), json("7"));
    assertThatThrownBy(dependency.content()::get).hasMessageContaining("changed during the build");
    assertThat(resolver.resolve(declared, options()).get(0).content().get().version())
        .isEqualTo("1");
  }

  @Test
  void refusesAnArtifactWithAnotherDependencysName() {
    publish("a", "1");
    Path file = Folders.write(project, "a.json", json("2")).resolve("a.json");
    Declarations declared =
        new Declarations(
            Map.of("a", "u/a:main"),
            List.of(new Declarations.Artifact("a", "g:a:1", file, false)),
            name -> false);
    assertThatThrownBy(() -> new Resolver().resolve(declared, options()))
        .hasMessageContaining("(g:a:1): another dependency has the same name");
  }

  @Test
  void keepsAPasswordInAUrlOutOfTheLockAndTheLog() {
    assertThat(failure("a", server.url("/a.json").replace("://", "://me:secret@")))
        .contains("settings.xml")
        .doesNotContain("secret");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "''|it is empty",
        "[]|not a JSON object",
        "Not Found|not valid JSON at line 1",
        "{\"source\":{|stops in the middle",
        "{\"source\":{}} {}|more text follows",
        "{\"name\":\"x\",\"dependencies\":{\"a\":\"^1\"}}|neither \"distribution\" nor \"source\"",
        "{\"distribution\":{\"main\":1}}|\"main\" in distribution is not an object",
        "{\"source\":{},\"dependencies\":{\"b\":{}}}|its dependency \"b\" has neither",
        "{\"packager\":{\"format\":2}}|newer format 2"
      })
  void saysWhyAFileIsNotAPackage(String text, String reason) {
    Folders.write(project, "a.json", text);
    assertThat(failure("a", "file:a.json")).contains(reason);
  }

  @Test
  void acceptsASourceOnlyPackageAndKeepsUnknownKeys() {
    Folders.write(
        project, "a.json", "\uFEFF{\"source\":{},\"dependencies\":null,\"progenitor\":7}");
    assertThat(resolve("a", "file:a.json").get(0).content().get().json())
        .containsEntry("progenitor", 7);
  }

  @Test
  void refusesNestingPastTheLimit() {
    Folders.write(
        project, "64.json", nested(64), "65.json", nested(65), "many.json", nested(50_000));
    assertThat(resolve("a", "file:64.json")).hasSize(1);
    assertThat(failure("a", "file:65.json"))
        .contains("limit of 64 levels", "-Dpackager.maxNesting");
    assertThat(failure("a", "file:many.json")).contains("limit of 64 levels");
    Folders.write(project, "arrays.json", "{\"source\":{},\"x\":" + "[".repeat(50_000));
    assertThat(failure("a", "file:arrays.json")).contains("nested more than 1000 levels deep");
  }

  private static String nested(int levels) {
    return "{\"source\":{},\"dependencies\":{\"a\":".repeat(levels)
        + json("1")
        + "}}".repeat(levels);
  }

  @Test
  void theTreeShowsVersionsSizesAndDuplicates() {
    String parent = "{\"source\":{},\"dependencies\":{\"c\":%s}}";
    Folders.write(
        project,
        "a.json",
        parent.formatted(json("1")),
        "b.json",
        parent.formatted(json("2\\u001b")),
        "c.json",
        json("1"));
    assertThat(
            Tree.lines(
                "app 1.0", resolve("a", "file:a.json", "b", "file:b.json", "c", "file:c.json")))
        .containsExactly(
            "app 1.0",
            "+- a  93 B  file:a.json",
            "|  \\- c 1  58 B",
            "+- b  105 B  file:b.json",
            "|  \\- c 2?  70 B  (another version of a > c)",
            "\\- c 1  58 B  file:c.json  (duplicate of a > c)",
            "5 packages, 256 B; 1 duplicate, 58 B");
  }
}
