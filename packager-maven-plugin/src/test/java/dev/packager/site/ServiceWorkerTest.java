package dev.packager.site;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.microsoft.playwright.CDPSession;
import com.microsoft.playwright.Page;
import dev.packager.model.RemoteScript;
import dev.packager.store.Sha256;
import dev.packager.testing.Chromium;
import dev.packager.testing.WebServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The worker in a real browser, on small sites whose files each say which deploy they are of. */
class ServiceWorkerTest {
  private static final String PAGE =
      """
      <!doctype html><link rel=icon href=data:,><body><p>page %s</p><script src="app.js"></script>
      <script>onload = () => navigator.serviceWorker.register("sw.js").catch(() => {})</script>
      """;

  private static final String REGISTRATION = "await navigator.serviceWorker.getRegistration()";

  @TempDir Path folder;
  private WebServer server;
  private Chromium chromium;
  private List<RemoteScript> remoteScripts = List.of();

  @BeforeEach
  void start() {
    server = new WebServer(folder);
    chromium = new Chromium();
  }

  @AfterEach
  void stop() {
    chromium.close();
    server.close();
  }

  private void write(String path, String text) throws IOException {
    Files.createDirectories(folder.resolve(path).normalize().getParent());
    Files.writeString(folder.resolve(path).normalize(), text);
  }

  private void deploy(String prefix, String version, String... morePathsAndTexts)
      throws IOException {
    Map<String, String> files = new HashMap<>();
    files.put("index.html", PAGE.formatted(version));
    files.put("app.js", "document.querySelector('p').append(', app " + version + "')");
    files.put("chunk-" + version + ".js", "chunk " + version);
    files.put("same.txt", "same");
    for (int i = 0; i < morePathsAndTexts.length; i += 2) {
      files.put(morePathsAndTexts[i], morePathsAndTexts[i + 1]);
    }
    SortedMap<String, String> hashes = new TreeMap<>();
    for (Map.Entry<String, String> file : files.entrySet()) {
      write(prefix + file.getKey(), file.getValue());
      hashes.put(file.getKey(), Sha256.of(file.getValue()));
    }
    write(prefix + "sw.js", ServiceWorker.script(hashes, remoteScripts));
  }

  private static void until(Page page, String condition) {
    page.evaluate(
        """
        async () => {
          for (let tries = 0; !(%s); tries++) {
            if (tries > 3000) throw Error("the condition never held");
            await new Promise(resolve => setTimeout(resolve, 20));
          }
        }
        """
            .formatted(condition));
  }

  /** Opens a page, and waits until its own worker controls it. */
  private Page visit(String path) {
    Page page = chromium.open(server.url(path));
    until(page, "navigator.serviceWorker.controller?.scriptURL == new URL('sw.js', location)");
    return page;
  }

  /** Looks for a new worker, and waits until it is active or has failed. */
  private static void update(Page page) {
    page.evaluate(
        "async () => { window.r = await (await navigator.serviceWorker.getRegistration()).update() }");
    until(page, "!r.installing && !r.waiting && r.active.state == 'activated'");
  }

  private static String shown(Page page) {
    return page.innerText("p");
  }

  private static String reload(Page page) {
    page.reload();
    return shown(page);
  }

  private static Object fetch(Page page, String url) {
    return page.evaluate("url => fetch(url).then(r => r.text(), () => 'failed')", url);
  }

  /** An expression for whether any cache holds the text as a file. */
  private static String stored(String text) {
    return "await caches.match('.packager/file/" + Sha256.of(text) + ".js')";
  }

  private void stopWorkers(Page page) {
    CDPSession session = chromium.context().newCDPSession(page);
    session.send("ServiceWorker.enable");
    session.send("ServiceWorker.stopAllWorkers");
    session.detach();
  }

  /** Makes the worker's storage fail, by running code ahead of it. */
  private void prependToWorker(String code) throws IOException {
    write("sw.js", code + ";\n" + Files.readString(folder.resolve("sw.js")));
  }

  /** Waits until the worker that the server has, if it has one, has taken over. */
  private void settle(Page page) {
    page.evaluate("async () => { await (" + REGISTRATION + ")?.update().catch(() => {}) }");
    until(page, "!(window.r = " + REGISTRATION + ")?.installing");
    // If a request woke the old worker as it was stopping, Chromium leaves it 30 s to fall idle.
    stopWorkers(page);
    until(page, "!r?.waiting");
  }

  private void assertRetires(Page page) {
    page.reload();
    assertThat(reload(page)).isEqualTo("no worker");
    // The old page may have registered the worker again as it left, which takes one more load.
    settle(page);
    page.reload();
    until(page, "!" + REGISTRATION);
  }

  /** With one attached, the tests that reload during an update would hang now and then. */
  @Test
  void runsUnderNoDebugger() throws IOException {
    deploy("", "1");
    CDPSession session = chromium.context().newCDPSession(visit("/"));
    assertThat(session.send("Target.getTargets").getAsJsonArray("targetInfos"))
        .map(JsonElement::getAsJsonObject)
        .filteredOn(target -> target.get("url").getAsString().equals(server.url("/sw.js")))
        .map(target -> target.get("attached").getAsBoolean())
        .containsExactly(false);
  }

  @Test
  void afterOneVisitStartsWithTheServerDown() throws IOException {
    deploy("repo/v1/", "1", "../v1.json", "package", "a b/é #1%?.txt", "odd", "__proto__", "p");
    visit("/repo/v1/").close();
    server.close();

    for (String path : List.of("", "index.html", "?from=mail#top")) {
      assertThat(shown(chromium.open(server.url("/repo/v1/" + path)))).isEqualTo("page 1, app 1");
    }
    Page page = chromium.open(server.url("/repo/v1/"));
    assertThat(fetch(page, "chunk-1.js?retry=1")).isEqualTo("chunk 1");
    assertThat(fetch(page, "../v1.json")).isEqualTo("package");
    assertThat(fetch(page, "a b/é %231%25%3F.txt")).isEqualTo("odd");
    assertThat(fetch(page, "__proto__")).isEqualTo("p");
  }

  @Test
  void theSecondLoadHasANewDeployAndOnlyChangedFilesAreDownloaded() throws IOException {
    deploy("", "1");
    Page page = visit("/");
    deploy("", "2");
    server.requests().clear();

    assertThat(reload(page)).isEqualTo("page 1, app 1");
    assertThat(reload(page)).isEqualTo("page 2, app 2");
    assertThat(server.requests().stream().filter(path -> !path.equals("/sw.js")))
        .containsExactlyInAnyOrder("/", "/", "/index.html", "/app.js", "/chunk-2.js");
  }

  @Test
  void anOpenTabKeepsItsVersionAcrossDeploysAndRestartsUntilItCloses() throws IOException {
    deploy(
        "",
        "1",
        "worker.js",
        "onmessage = async () => postMessage(await (await fetch('app.js')).text())");
    Page first = visit("/");
    first.evaluate(
        "() => new Promise(ok => { window.w = new Worker('worker.js'); w.onmessage = () => ok(); w.postMessage(0) })");
    deploy("", "2");
    update(first);
    Page second = visit("/");
    deploy("", "3");
    update(second);
    Page third = visit("/");
    Files.delete(folder.resolve("chunk-1.js"));
    Files.delete(folder.resolve("chunk-2.js"));

    stopWorkers(third);
    assertThat(fetch(first, "chunk-1.js")).isEqualTo("chunk 1");
    assertThat(fetch(second, "chunk-2.js")).isEqualTo("chunk 2");
    assertThat(fetch(second, "app.js")).asString().contains("app 2");
    assertThat(shown(third)).isEqualTo("page 3, app 3");

    second.close();
    third.reload();
    until(third, "!" + stored("chunk 2"));
    assertThat(fetch(first, "chunk-1.js")).isEqualTo("chunk 1");
    assertThat(
            first.evaluate(
                "() => new Promise(ok => { w.onmessage = e => ok(e.data); w.postMessage(0) })"))
        .asString()
        .contains("app 1");
  }

  @Test
  void aVersionIsCachedWholeOrNotAtAll() throws IOException {
    deploy("", "1");
    Page page = visit("/");
    String stale = Files.readString(folder.resolve("app.js"));
    deploy("", "2");
    server
        .handlers()
        .put("/app.js", e -> WebServer.respond(e, 200, "text/javascript", stale.getBytes(UTF_8)));
    update(page);
    assertThat(reload(page)).isEqualTo("page 1, app 1");
    update(page);

    server.handlers().clear();
    server.requests().clear();
    // The first may only join the browser's own check, which still got the stale file.
    update(page);
    update(page);
    assertThat(reload(page)).isEqualTo("page 2, app 2");
    assertThat(server.requests()).contains("/app.js").doesNotContain("/chunk-2.js");
  }

  @Test
  void getsPastAStaleHttpCacheAndAStaleCdn() throws IOException {
    server.headers().put("Cache-Control", "max-age=600");
    deploy("", "1");
    Page page = visit("/");
    assertThat(server.requests()).containsOnlyOnce("/app.js");
    byte[] stale = Files.readAllBytes(folder.resolve("index.html"));
    deploy("", "2");
    server
        .handlers()
        .put(
            "/index.html",
            exchange -> {
              if (exchange.getRequestURI().getQuery() == null) {
                WebServer.respond(exchange, 200, "text/html", stale);
              } else {
                server.serveFile(exchange);
              }
            });
    page.reload();
    assertThat(reload(page)).isEqualTo("page 2, app 2");
  }

  @Test
  void aDeployThatNeverMatchesDoesNotLeaveVisitorsOnTheOldOne() throws IOException {
    deploy("", "1");
    Page page = visit("/");
    deploy("", "2");
    write("index.html", PAGE.formatted("2 as the host rewrote it"));
    update(page);
    assertThat(reload(page)).isEqualTo("page 1, app 1");
    update(page);

    prependToWorker("{ const later = Date.now() + 3600e3; Date.now = () => later }");
    update(page);
    assertThat(reload(page)).isEqualTo("page 2 as the host rewrote it, app 2");
  }

  @Test
  void worksOnAHostThatRedirectsPagesAndHidesItsOwnFiles() throws IOException {
    server.headers().put("Vary", "*");
    server.headers().put("Content-Security-Policy", "img-src data:");
    deploy("", "1", "CNAME", "", ".well-known/x", "", "_headers", "");
    for (String hidden : List.of("CNAME", ".well-known/x", "_headers")) {
      Files.delete(folder.resolve(hidden));
    }
    server
        .handlers()
        .put(
            "/index.html",
            exchange -> {
              exchange.getResponseHeaders().set("Location", "/");
              exchange.sendResponseHeaders(308, -1);
            });
    Page page = visit("/");
    server.close();
    assertThat(page.reload().headers()).containsEntry("content-security-policy", "img-src data:");
    assertThat(shown(page)).isEqualTo("page 1, app 1");
  }

  @ParameterizedTest
  @ValueSource(ints = {302, 401, 403})
  void aServerThatWantsALoginWinsOverTheStoredCopy(int status) throws IOException {
    deploy("", "1");
    write("login.html", "<p>sign in</p>");
    Page page = visit("/");
    server
        .handlers()
        .put(
            "/",
            exchange -> {
              exchange.getResponseHeaders().set("Location", "/login.html");
              WebServer.respond(exchange, status, "text/html", "<p>sign in</p>".getBytes(UTF_8));
            });
    assertThat(reload(page)).isEqualTo("sign in");
    until(page, "!(" + stored("chunk 1") + ") && !" + REGISTRATION);
  }

  @Test
  void aLoginThatReturnsToTheWorkersScriptLeadsToThePage() throws IOException {
    deploy("", "1");
    visit("/");
    assertThat(shown(chromium.open(server.url("/sw.js?continue")))).isEqualTo("page 1, app 1");
  }

  @Test
  void refsAndAppsOnOneOriginLeaveEachOtherAlone() throws IOException {
    deploy("", "main", "main.json", "old");
    deploy("v1/", "tag");
    write("plain/index.html", "<p>no worker</p>");
    write("docs/index.html", "<p>docs</p>");
    Page root = visit("/");
    root.evaluate(
        "async () => { await (await caches.open('theirs')).put('x', new Response('kept')) }");
    Page tag = visit("/v1/");
    assertThat(shown(tag)).isEqualTo("page tag, app tag");

    write("main.json", "new");
    assertThat(fetch(chromium.open(server.url("/plain/")), "../main.json")).isEqualTo("new");
    assertThat(root.navigate(server.url("/docs/")).fromServiceWorker()).isFalse();
    root.navigate(server.url("/"));
    deploy("", "next");
    update(root);
    assertThat(reload(root)).isEqualTo("page next, app next");
    write("sw.js", ServiceWorker.retiring());
    write("index.html", "<p>no worker</p>");
    assertRetires(root);

    server.close();
    assertThat(reload(tag)).isEqualTo("page tag, app tag");
    assertThat(tag.evaluate("async () => (await caches.match('/x')).text()")).isEqualTo("kept");
  }

  @Test
  void passesOtherRequestsToTheNetwork() throws IOException {
    deploy("", "1");
    write("app.js.map", "map");
    Page page = visit("/");
    server.requests().clear();
    stopWorkers(page);
    assertThat(fetch(page, "app.js.map")).isEqualTo("map");
    page.evaluate(
        "async () => { await fetch('same.txt', {method: 'POST'}); await fetch('same.txt') }");
    assertThat(server.requests()).containsOnlyOnce("/app.js.map", "/same.txt");
  }

  @Test
  void answersRangeRequests() throws IOException {
    deploy("", "1", "sound.mp3", "0123456789");
    Page page = visit("/");
    server.close();
    assertThat(
            page.evaluate(
                """
                Promise.all(["0-", "2-4", "8-99", "-3", "10-", "0-1,4-5"].map(async range => {
                  const r = await fetch("sound.mp3", {headers: {range: "bytes=" + range}});
                  return [r.status, r.headers.get("content-range"), await r.text()].join();
                }))
                """))
        .isEqualTo(
            List.of(
                "206,bytes 0-9/10,0123456789",
                "206,bytes 2-4/10,234",
                "206,bytes 8-9/10,89",
                "206,bytes 7-9/10,789",
                "416,bytes */10,",
                "200,,0123456789"));
  }

  /** Loads a script as a page does, with fallbacks, and gives what it says. */
  private static Object runRemote(Page page, RemoteScript script) {
    return page.evaluate(
        """
        async ({urls, integrity}) => {
          for (const src of urls) {
            const ok = await new Promise(done => document.head.append(Object.assign(
              document.createElement("script"), {src, onload: () => done(true), onerror: () => done(false)},
              integrity && {integrity, crossOrigin: "anonymous"})));
            if (ok) return window.said;
          }
        }
        """,
        script.toJson());
  }

  @Test
  void keepsRemoteScriptsWithAndWithoutCors() throws IOException {
    for (String name : List.of("open", "closed", "checked", "changed")) {
      write("cdn/" + name + ".js", "said = '" + name + "'");
    }
    byte[] digest = Sha256.digest().digest("said = 'checked'".getBytes(UTF_8));
    Page page;
    try (WebServer open = new WebServer(folder.resolve("cdn"));
        WebServer closed = new WebServer(folder.resolve("cdn"))) {
      closed.headers().remove("Access-Control-Allow-Origin");
      remoteScripts =
          List.of(
              new RemoteScript(
                  List.of(open.url("/open.js?v=1").replace("http:", ""), open.url("/spare.js")),
                  ""),
              new RemoteScript(List.of(closed.url("/missing.js"), closed.url("/closed.js")), ""),
              new RemoteScript(
                  List.of(open.url("/changed.js"), open.url("/checked.js")),
                  "sha256-" + Base64.getEncoder().encodeToString(digest)));
      deploy("", "1");
      page = visit("/");
      deploy("", "2");
      update(page);
      assertThat(open.requests())
          .containsExactlyInAnyOrder("/open.js", "/changed.js", "/checked.js");
    }
    server.close();
    page.reload();
    assertThat(remoteScripts.stream().map(script -> runRemote(page, script)))
        .containsExactly("open", "closed", "checked");
  }

  @Test
  void aRemoteScriptThatWasDownIsStoredByALaterLoad() throws IOException {
    remoteScripts = List.of(new RemoteScript(List.of(server.url("/late.js")), ""));
    deploy("", "1");
    Page page = visit("/");
    write("late.js", "said = 'late'");
    page.reload();
    until(
        page,
        "(await (await caches.open((await caches.keys())[0])).keys()).some(k => k.url.includes('late.js'))");
    server.close();
    assertThat(runRemote(page, remoteScripts.get(0))).isEqualTo("late");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void retiresWhenTurnedOffOrWhenTheSiteIsGoneOnceNoTabNeedsIt(boolean turnedOff)
      throws IOException {
    deploy("", "1");
    Page page = visit("/");
    write("index.html", "<p>no worker</p>");
    Files.delete(folder.resolve("app.js"));
    Files.delete(folder.resolve("chunk-1.js"));
    if (turnedOff) {
      write("sw.js", ServiceWorker.retiring());
    } else {
      Files.delete(folder.resolve("sw.js"));
    }
    assertThat(reload(page)).isEqualTo("page 1, app 1");
    until(page, "!await caches.match('.packager/current')");
    settle(page);
    Page later = chromium.open(server.url("/"));
    assertThat(shown(later)).isEqualTo("no worker");
    stopWorkers(page);
    assertThat(fetch(page, "chunk-1.js")).isEqualTo("chunk 1");

    page.close();
    assertRetires(later);
    until(later, "!(await caches.keys()).length");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Object.defineProperty(self, 'caches', {get() { throw Error('denied') }})",
        "Cache.prototype.put = async () => { throw new DOMException('full', 'QuotaExceededError') }"
      })
  void whenStorageFailsThePageRunsFromTheNetwork(String breakage) throws IOException {
    deploy("", "1");
    Page page = visit("/");
    deploy("", "2");
    prependToWorker(breakage);
    update(page);
    assertThat(reload(page)).isEqualTo("page 2, app 2");
  }

  @Test
  void storesTheSiteAgainAfterSomethingClearedIt() throws IOException {
    deploy("", "1");
    Page page = visit("/");
    page.evaluate(
        "async () => { for (const name of await caches.keys()) await caches.delete(name) }");
    assertThat(reload(page)).isEqualTo("page 1, app 1");
    until(page, "await caches.match('.packager/current')");
    server.close();
    assertThat(reload(page)).isEqualTo("page 1, app 1");
  }
}
