package dev.packager.loader;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the loader keeps between visits, and how it checks it. */
class CacheTest extends LoaderFixture {
  @BeforeEach
  void writeModules() throws IOException {
    for (String id : List.of("a", "b", "lib/c", "lib/live/d")) {
      file(id + ".js", "define(() => '" + id + "')");
    }
  }

  /** Runs the code on a new visit, and gives what it fetched. */
  private List<String> visit(String code) {
    page.reload();
    run(code);
    return fetched();
  }

  @Test
  void keepsAFileUntilItsVersionChanges() throws IOException {
    server.headers().put("Cache-Control", "max-age=600");
    assertThat(visit("await load('a', {cache: {version: '一'}})")).containsExactly("/a.js");
    file("a.js", "define(() => 'new')");
    assertThat(visit("await load('a', {cache: {version: '一'}})")).isEmpty();
    assertThat(json("await load('a', {cache: {version: 2}})")).isEqualTo("'new'");
    assertThat(fetched()).containsExactly("/a.js");
  }

  @Test
  void storesNothingUnlessAsked() {
    run("await load(['a', 'missing']).catch(() => {})");
    assertThat(json("await caches.keys()")).isEqualTo("[]");
  }

  @Test
  void aLifetimeCountsFromTheDownloadAndPrefixesOverrideIt() {
    String load =
        """
        Date.now = () => %d;
        await load(["a", "lib/c", "lib/live/d"],
          {cache: {lifetime: 100}, cacheByPrefix: {lib: {lifetime: 1000}, "lib/live/": false}});
        """;
    assertThat(visit(load.formatted(0))).hasSize(3);
    assertThat(visit(load.formatted(99))).containsExactly("/lib/live/d.js");
    assertThat(visit(load.formatted(100))).containsExactlyInAnyOrder("/a.js", "/lib/live/d.js");
  }

  @Test
  void clearsOneEntryTheExpiredOnesOrAllOfThisApp() throws IOException {
    String load =
        "Date.now = () => 0; await load(['a', 'b', 'lib/c'], {cache: true, cacheByPrefix: {b: {lifetime: 5}}})";
    visit(load);
    run("await clearCache('x', {paths: {x: 'a'}})");
    assertThat(visit(load)).containsExactly("/a.js");
    run("Date.now = () => 5; await clearExpired()");
    assertThat(visit(load)).containsExactly("/b.js");

    file("neighbour/index.html", Files.readString(folder.resolve("index.html")));
    page.navigate(server.url("/neighbour/"));
    run("await clearCache()");
    page.navigate(server.url("/"));
    assertThat(visit(load)).isEmpty();
    run("await clearCache()");
    assertThat(visit(load)).hasSize(3);
    run("await unload('a')");
    assertThat(visit(load)).containsExactly("/a.js");
  }

  @Test
  void theLeastRecentlyUsedEntryGoesWhenStorageIsFull() throws IOException {
    com.google.gson.JsonObject quota = new com.google.gson.JsonObject();
    quota.addProperty("origin", server.url(""));
    quota.addProperty("quotaSize", 1_000_000);
    chromium.context().newCDPSession(page).send("Storage.overrideQuotaForOrigin", quota);
    for (String name : List.of("1", "2", "3")) {
      file(name, name.repeat(400_000));
    }
    file("huge", "x".repeat(2_000_000));
    String load = "for (const id of %s) await load('text!' + id, {cache: true})";
    assertThat(visit(load.formatted("[1, 2]"))).containsExactly("/1", "/2");
    assertThat(visit(load.formatted("[1, 3]"))).containsExactly("/3");
    assertThat(visit(load.formatted("[1, 3, 2]"))).containsExactly("/2");
    assertThat(json("(await load('text!huge', {cache: true})).length")).isEqualTo("2000000");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Object.defineProperty(window, 'caches', {get() { throw Error('denied') }})",
        "Cache.prototype.put = Cache.prototype.match = async () => { throw Error('broken') }"
      })
  void loadsWhenStorageThrows(String breakage) {
    run(breakage);
    assertThat(json("await load('a', {cache: true})")).isEqualTo("'a'");
    run("await clearCache(); await clearExpired(); await unload('a')");
  }

  @Test
  void cachedCodeKeepsItsNameAndLinesInAStackTrace() throws IOException {
    file("a.js", "define(() =>\n Error().stack)");
    visit("await load('a', {cache: true})");
    assertThat(visit("await load('a', {cache: true})")).isEmpty();
    assertThat(json("await load('a', {cache: true})")).contains(server.url("/a.js:2:"));
  }

  @Test
  void aFileThatDoesNotMatchItsIntegrityNeverRuns() throws IOException {
    file("changed.js", "document.ran = true; define({})");
    String integrity = "integrity: {a: 'sha256-AAAA " + integrity("define(() => 'a')") + "'}";
    assertThat(json("await failures(load('a', {paths: {a: 'changed'}, " + integrity + "}))"))
        .isEqualTo("['a /changed.js Error: integrity mismatch']");
    assertThat(json("await load('a', {paths: {a: ['changed', 'a']}, " + integrity + "})"))
        .isEqualTo("'a'");
    assertThat(json("await failures(load('a', {integrity: {a: 'typo'}}))")).contains("mismatch");

    assertThat(json("await failures(load('a', {" + integrity.replace("256-A", "512-A") + "}))"))
        .contains("mismatch");

    run("delete Crypto.prototype.subtle");
    assertThat(json("await load('a', {paths: {a: ['changed', 'a.js?']}, " + integrity + "})"))
        .isEqualTo("'a'");
    assertThat(json("document.ran")).isEqualTo("null");
  }

  @Test
  void integrityIsCheckedOnACachedCopyToo() {
    String load =
        "await load('a', {cache: true, integrity: {a: '" + integrity("define(() => 'a')") + "'}})";
    visit(load);
    assertThat(visit(load)).isEmpty();
    run(
        """
        const cache = await caches.open((await caches.keys())[0]);
        await cache.put("a.js", new Response("define(() => 'changed')", await cache.match("a.js")));
        """);
    assertThat(visit(load)).containsExactly("/a.js");
    assertThat(json(load)).isEqualTo("'a'");
  }

  @Test
  void doesNotKeepAnAnswerThatItCouldNotUse() throws IOException {
    file("a.json", "<html>Please sign in</html>");
    visit("await load('json!a.json', {cache: true}).catch(() => {})");
    file("a.json", "1");
    assertThat(visit("await load('json!a.json', {cache: true})")).containsExactly("/a.json");
  }
}
