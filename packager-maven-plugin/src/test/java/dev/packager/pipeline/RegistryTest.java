package dev.packager.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import dev.packager.model.BrowserPackage;
import dev.packager.model.Content;
import dev.packager.model.Json;
import dev.packager.model.PackagerException;
import dev.packager.model.Task;
import dev.packager.store.AtomicFiles;
import dev.packager.testing.Folders;
import dev.packager.testing.NpmPackage;
import dev.packager.testing.Project;
import dev.packager.testing.TestProxy;
import dev.packager.testing.TestRegistry;
import dev.packager.testing.TlsServer;
import dev.packager.testing.WebServer;
import dev.packager.tool.esbuild.EsbuildBinary;
import dev.packager.tool.http.Network;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.compress.archivers.tar.TarConstants;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Fetching a locked library from registries that are faulty, private or far away. */
class RegistryTest {
  private static final NpmPackage A = NpmPackage.of("a@1.0.0", "");
  private static final NpmPackage SCOPED = NpmPackage.of("@corp/b@1.0.0", "");

  @TempDir Path temp;
  private Project project;
  private TestRegistry registry;
  private TestRegistry other;

  @BeforeEach
  void start() {
    registry = new TestRegistry(temp.resolve("registry")).publish(A);
    other = new TestRegistry(temp.resolve("other")).publish(A, SCOPED);
    project = new Project(temp.resolve("app")).withEmptyCache(temp.resolve("cache"));
    project.npmRegistry = registry.url();
    lock(project, "", A);
  }

  @AfterEach
  void stop() {
    registry.close();
    other.close();
  }

  /** Writes a project that imports the libraries, each locked with these further fields. */
  private static Project lock(Project project, String fields, NpmPackage... libraries) {
    Map<String, Object> specs = new LinkedHashMap<>();
    Map<String, Object> packages = new LinkedHashMap<>();
    StringBuilder main = new StringBuilder();
    for (NpmPackage library : libraries) {
      specs.put(library.name(), library.version());
      Map<String, Object> entry =
          Json.object("version", library.version(), "integrity", library.integrity());
      entry.putAll(NpmPackage.json("{" + fields + "}"));
      packages.put("node_modules/" + library.name(), entry);
      main.append("import '" + library.name() + "';");
    }
    return project
        .sources("main.ts", main.toString())
        .files(
            "package.json",
            Json.text(Json.object("dependencies", specs)),
            "package-lock.json",
            Json.text(Json.object("lockfileVersion", 3, "packages", packages)));
  }

  private void assertBuilds() {
    assertThat(Json.text(project.build().distribution())).contains("a@1.0.0");
  }

  private void assertNothingStored() {
    assertThat(Folders.list(temp.resolve("cache/libraries")))
        .allMatch(path -> path.startsWith("locks/"));
  }

  private void answer(HttpHandler... handlers) {
    AtomicInteger calls = new AtomicInteger();
    registry
        .server
        .handlers()
        .put(
            A.path(),
            exchange -> {
              int call = calls.getAndIncrement();
              (call < handlers.length ? handlers[call] : (HttpHandler) registry.server::serveFile)
                  .handle(exchange);
            });
  }

  private static void cut(HttpExchange exchange) throws IOException {
    exchange.sendResponseHeaders(200, A.tarball().length);
    exchange.getResponseBody().write(A.tarball(), 0, 20);
    exchange.getResponseBody().flush();
  }

  /** Notes the Authorization header of each download. */
  private static List<String> logins(TestRegistry at, NpmPackage library) {
    List<String> logins = new CopyOnWriteArrayList<>();
    at.server
        .handlers()
        .put(
            library.path(),
            exchange -> {
              String login = exchange.getRequestHeaders().getFirst("Authorization");
              logins.add(String.valueOf(login));
              at.server.serveFile(exchange);
            });
    return logins;
  }

  @Test
  void aCutDownloadAndA429AreTriedAgain() {
    answer(
        RegistryTest::cut, exchange -> WebServer.respond(exchange, 429, "text/html", new byte[1]));
    assertBuilds();
    assertThat(project.log.text()).contains("cut short", "HTTP 429; trying again");
  }

  @Test
  void aDownloadThatIsAlwaysCutLeavesNothing() {
    answer(RegistryTest::cut, RegistryTest::cut, RegistryTest::cut);
    assertThat(project.failure()).contains("cannot get a 1.0.0", "cut short", "3 attempts");
    assertNothingStored();
    assertBuilds();
  }

  @Test
  void aTarballWithAnotherHashIsNeverOpened() {
    registry.publish(NpmPackage.of("a@1.0.0", "", "index.js", "EVIL"));
    assertThat(project.failure())
        .contains(
            "does not have the checksum that package-lock.json gives",
            "expected: " + A.integrity());
    assertNothingStored();
  }

  @ParameterizedTest
  @CsvSource({"false, 0, false", "false, 2, true", "true, 0, true", "true, 2, false"})
  void whatWasMadeFromADamagedLibraryIsMadeAgainOnceThatIsDeleted(
      boolean isApp, int above, boolean cleans) throws IOException {
    NpmPackage library = NpmPackage.of("a@1.0.0", "", "index.js", "self.a = 'a@1.0.0';");
    registry.publish(library);
    lock(project, "", library).optimize = isApp;
    if (isApp) {
      AtomicFiles.deleteTree(project.base.resolve("src"));
      project.files("index.html", "<script type=module>import 'a'</script>").includeSource = false;
    }
    assertBuilds();
    Path store = temp.resolve("cache/libraries");
    Path script =
        store.resolve(
            Folders.list(store).stream()
                .filter(path -> path.endsWith("a/index.js"))
                .findFirst()
                .orElseThrow());
    Files.writeString(script, "self.a = 'DAMAGED';");
    AtomicFiles.deleteTree(store.resolve("bundles"));
    AtomicFiles.deleteTree(project.base.resolve("target"));
    assertThat(Json.text(project.build().distribution())).contains("DAMAGED");

    AtomicFiles.deleteTree(script.resolveSibling("./" + "../".repeat(above)).normalize());
    if (cleans) {
      AtomicFiles.deleteTree(project.base.resolve("target"));
    }
    assertThat(Json.text(project.build().distribution()))
        .contains("a@1.0.0")
        .doesNotContain("DAMAGED");
    assertThat(project.logOfBuild()).contains("Up to date");
  }

  @Test
  void a401NamesBothWaysToLogIn() {
    answer(exchange -> WebServer.respond(exchange, 401, "text/html", new byte[1]));
    assertThat(project.failure())
        .contains("HTTP 401", ":_authToken=${NPM_TOKEN} in .npmrc", "<server>");
  }

  @Test
  void offlineMakesNoRequestAndNeedsNoneOnceCached() throws IOException {
    project.offline = true;
    assertThat(project.failure()).contains("cannot get a 1.0.0", "Maven is offline");
    assertThat(registry.server.requests()).isEmpty();
    project.offline = false;
    assertBuilds();
    AtomicFiles.deleteTree(project.base.resolve("target"));
    assertBuilds();
    assertThat(registry.server.requests()).containsExactly(A.path());
  }

  @Test
  void librariesAreFetchedTogetherAndTwoBuildsMayRace() {
    registry.publish(SCOPED);
    CountDownLatch all = new CountDownLatch(4);
    for (NpmPackage library : List.of(A, SCOPED)) {
      // None is answered until both builds have asked for both.
      registry
          .server
          .handlers()
          .put(
              library.path(),
              exchange -> {
                all.countDown();
                if (Task.start("wait", () -> all.await(25, TimeUnit.SECONDS)).join()) {
                  registry.server.serveFile(exchange);
                }
              });
    }
    Project second = lock(new Project(temp.resolve("second")), "", A, SCOPED);
    second.cacheDirectory = project.cacheDirectory;
    second.npmRegistry = registry.url();
    Task<BrowserPackage> racing = Task.start("race", second::build);
    assertThat(lock(project, "", A, SCOPED).build().distribution())
        .isEqualTo(racing.join().distribution());
    assertThat(registry.downloads()).hasSize(4);
    assertThat(Folders.list(temp.resolve("cache/libraries")))
        .filteredOn(path -> path.endsWith("index.js"))
        .hasSize(2);
  }

  private void publishWith(TarArchiveEntry entry, byte[] bytes) {
    Content tar =
        out -> {
          try (TarArchiveOutputStream archive = NpmPackage.archive(out)) {
            NpmPackage.add(archive, entry, bytes);
            NpmPackage.add(archive, new TarArchiveEntry("package/out/index.js"), new byte[1]);
            NpmPackage.add(
                archive,
                new TarArchiveEntry("other-name/index.js"),
                "self.a = 'a@1.0.0'".getBytes(UTF_8));
          }
        };
    NpmPackage library = A.withTarball(tar.bytes());
    registry.publish(library);
    lock(project, "", library);
  }

  @ParameterizedTest
  @ValueSource(strings = {"package/../../../../escaped", "/tmp/escaped", "package/..\\..\\escaped"})
  void aPathThatLeavesTheFolderIsRefused(String path) {
    publishWith(new TarArchiveEntry(path, true), new byte[1]);
    assertThat(project.failure()).contains("would lie outside its folder");
    assertNothingStored();
  }

  @Test
  void aLinkIsLeftOutSoNothingIsWrittenThroughIt() throws IOException {
    TarArchiveEntry link = new TarArchiveEntry("package/out", TarConstants.LF_SYMLINK);
    link.setLinkName(Files.createDirectory(temp.resolve("outside")).toString());
    publishWith(link, new byte[0]);
    assertBuilds();
    assertThat(temp.resolve("outside")).isEmptyDirectory();
  }

  @Test
  void whatUnpacksToMoreThanTheLimitIsRefused() {
    publishWith(new TarArchiveEntry("package/zeros"), new byte[2_000_000]);
    project.maxBytes = 1_000_000;
    assertThat(project.failure()).contains("larger than the limit of 1.0 MB", "maxPackageSize");
    assertNothingStored();
  }

  @Test
  void eachLoginGoesToItsOwnRegistryAndNowhereElse() {
    lock(project, "", A, SCOPED).npmRegistry = null;
    List<String> atOther = logins(other, SCOPED);
    List<String> redirected = logins(other, A);
    List<String> atMain = new CopyOnWriteArrayList<>();
    answer(
        exchange -> {
          atMain.add(exchange.getRequestHeaders().getFirst("Authorization"));
          exchange.getResponseHeaders().set("Location", other.server.url(A.path()));
          WebServer.respond(exchange, 302, "text/html", new byte[0]);
        });
    project.environment.put("TOKEN", "s3cret");
    project.files(
        ".npmrc",
        "; Ours\nregistry = \""
            + registry.url()
            + "\"\n@corp:registry="
            + other.url()
            + " # theirs\n"
            + registry.url().substring(5)
            + ":_authToken=${TOKEN}\n");
    Folders.write(
        project.home(),
        ".npmrc",
        other.url().substring(5)
            + "@corp/:_auth=czNjcmV0\n_authToken=for-the-public-one\n//unused.example/:_authToken=${UNSET}");
    assertBuilds();
    assertThat(List.of(atMain, atOther, redirected))
        .containsExactly(List.of("Bearer s3cret"), List.of("Basic czNjcmV0"), List.of("null"));
    assertThat(project.log.text() + Folders.read(project.base.resolve("target/app.json")))
        .doesNotContain("s3cret", "czNjcmV0");
  }

  @Test
  void aLoginMayBeInTheUrlBesideTheRegistryOrInSettings() throws IOException {
    List<String> logins = logins(registry, A);
    project.npmRegistry = null;
    List<Runnable> ways =
        List.of(
            () ->
                project.files(
                    ".npmrc", "registry=" + registry.url().replace("//", "//ada:s3cret@")),
            () -> project.files(".npmrc", "registry=" + registry.url() + "\n_auth=YTpi"),
            () ->
                project.servers.put(
                    registry.url().replaceAll("http://|/", ""),
                    Map.of("Authorization", "Bearer maven")));
    for (Runnable way : ways) {
      way.run();
      AtomicFiles.deleteTree(temp.resolve("cache/libraries"));
      AtomicFiles.deleteTree(project.base.resolve("target"));
      assertBuilds();
    }
    assertThat(logins)
        .containsExactly(Network.basic("ada", "s3cret"), "Basic YTpi", "Bearer maven");
  }

  @Test
  void theChosenRegistryComesBeforeTheLocksAndNpmRegistryLeavesNoOther() {
    lock(project, "'resolved': '" + other.server.url(A.path()) + "'", A);
    HttpHandler missing = exchange -> WebServer.respond(exchange, 404, "text/html", new byte[1]);
    answer(missing, missing);
    assertThat(project.failure()).contains(registry.url(), "HTTP 404");
    assertThat(other.server.requests()).isEmpty();

    project.files(".npmrc", "registry=http://127.0.0.1:9/").npmRegistry = null;
    project.environment.put("NPM_CONFIG_REGISTRY", registry.url());
    assertBuilds();
    assertThat(registry.downloads()).hasSize(2);
    assertThat(other.downloads()).hasSize(1);
  }

  @Test
  void aTarballAtAnUnusualPlaceIsFoundThroughTheMetadata() {
    Object version =
        Json.object("dist", Json.object("tarball", registry.server.url("/download/42")));
    byte[] metadata =
        Json.text(Json.object("versions", Json.object("1.0.0", version))).getBytes(UTF_8);
    answer(exchange -> WebServer.respond(exchange, 404, "text/html", new byte[1]));
    registry
        .server
        .handlers()
        .put("/a", exchange -> WebServer.respond(exchange, 200, "application/json", metadata));
    Folders.write(temp.resolve("registry/download/42"), A.tarball());
    assertBuilds();
  }

  @Test
  void aPrivateAuthorityIsTrustedThroughCafileBehindAProxyWithALogin() throws Exception {
    try (TlsServer tls = new TlsServer(temp);
        TestProxy proxy = new TestProxy("me", "secret")) {
      project.npmRegistry =
          tls.on(
              "/npm/",
              exchange ->
                  WebServer.respond(exchange, 200, "application/octet-stream", A.tarball()));
      assertThat(project.failure()).contains("not trusted", "cafile");
      assertThat(project.files(".npmrc", "cafile=certs/ca.pem").failure())
          .contains("ca.pem, which does not exist");
      project.files("certs/ca.pem", tls.certificate());
      assertBuilds();
      AtomicFiles.deleteTree(temp.resolve("cache/libraries"));
      AtomicFiles.deleteTree(project.base.resolve("target"));
      proxy.allow(project.npmRegistry);
      project.proxy = new Network.Proxy("127.0.0.1", proxy.port(), "me", "secret");
      assertBuilds();
      assertThat(proxy.requests()).anyMatch(line -> line.startsWith("CONNECT"));
    }
  }

  @Test
  void aGitOrPatchedLibraryIsRefusedOnlyIfItIsReached() {
    lock(project, "'resolved': 'git+ssh://git@example.org/a.git#0123abc'", A);
    assertThat(project.failure())
        .contains("package-lock.json: a comes from git", "Run npm install before Maven");
    project.sources("main.ts", "").build();
    lock(project, "", A).build();
    for (String patch :
        List.of("parent++a+1.0.0.patch", "a+1.0.0.patch", "a+0.9.0+001+fix.patch")) {
      assertThat(project.files("patches/" + patch, "").failure())
          .contains("a has a patch in patches/" + patch);
    }
  }

  @Test
  void aLoginThatNamesNoRegistryIsNotForThePublicOneWhenAnotherIsInUse() {
    Folders.write(project.home(), ".npmrc", "registry=" + registry.url());
    project.files(".npmrc", "_authToken=company").npmRegistry = null;
    List<String> logins = new CopyOnWriteArrayList<>();
    answer(
        exchange -> {
          logins.add(exchange.getRequestHeaders().getFirst("Authorization"));
          WebServer.respond(exchange, 403, "text/html", new byte[1]);
        });
    assertThat(project.failure()).contains("HTTP 403");
    assertThat(logins).containsOnly("Bearer company");
  }

  @Test
  void nodeModulesWinsWithAWarningAndTheLockGivesTheRestTheSameInstance() {
    NpmPackage user = NpmPackage.of("user@1.0.0", "'peerDependencies': {'a': '*'}");
    registry.publish(user);
    lock(project, "", A, user)
        .library("a", "'version': '1.0.1'", "index.js", "module.exports = 'PATCHED';");
    assertThat(Json.text(project.build().distribution()))
        .contains("PATCHED", "user@1.0.0")
        .doesNotContain("a@1.0.0");
    assertThat(registry.downloads()).containsExactly(user.path());
    assertThat(project.logOfBuild())
        .contains(
            "Up to date",
            "[WARNING] using a 1.0.1 from node_modules, but package-lock.json has 1.0.0");
  }

  @Test
  void aBundledLibraryAReplacedOneAndASharedTsconfigAreFound() {
    NpmPackage host =
        NpmPackage.of(
            "host@1.0.0",
            "'dependencies': {'inner': '1', 'a': '1'}, 'browser': {'stream': 'a'}",
            "index.js",
            "require('inner'); require('stream');",
            "node_modules/inner/package.json",
            "{}",
            "node_modules/inner/index.js",
            "self.a = 'INNER';",
            "tsconfig.json",
            "{\"compilerOptions\": {\"jsxImportSource\": \"preact\"}}");
    registry.publish(host);
    lock(project, "", host, A)
        .sources("main.ts", "import 'host';")
        .files("tsconfig.json", "{\"extends\": \"host\"}");
    assertThat(Json.text(project.build().json())).contains("INNER", "a@1.0.0\\\"", "preact");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "package-lock.json|{\"lockfileVersion\": 4}|its format is version 4, and Packager reads 1 to 3",
        "package-lock.json|{\\n<<<<<<< HEAD|package-lock.json:2:1: it has merge conflict markers",
        "package-lock.json|{\\n\"a\"|package-lock.json:2: invalid JSON",
        "pnpm-lock.yaml|lockfileVersion: 5.4|Packager reads 6 and 9",
        "pnpm-lock.yaml|a: 1\\n b: [|pnpm-lock.yaml:2: this line cannot be read",
        "bun.lock|{}|Run bun install before Maven",
        "bun.lock|{\\n\"a\"|bun.lock:2:4: invalid JSON",
        "bun.lockb|binary|bun install --save-text-lockfile"
      })
  void aLockThatCannotBeReadIsNamedWithTheWayOut(String name, String text, String message)
      throws IOException {
    Files.delete(project.base.resolve("package-lock.json"));
    assertThat(project.files(name, text.replace("\\n", "\n")).failure()).contains(message);
  }

  @Test
  void aProjectWithLibrariesFallsBackToMavensEsbuildAndLeavesTheRegistryAloneForAWhile() {
    project =
        new Project(temp.resolve("listing"))
            .manifest("'dependencies': {'a': '1'}")
            .library("a", "", "index.js", "");
    project.cacheDirectory = temp.resolve("empty");
    project.npmRegistry = registry.url();
    for (String main : List.of("import 'a'", "import 'a'; 2")) {
      assertThat(project.sources("main.ts", main).logOfBuild())
          .contains(
              "[WARNING] Using esbuild "
                  + EsbuildBinary.FROM_MAVEN
                  + " from Maven, and not "
                  + EsbuildBinary.FROM_NPM);
    }
    assertThat(registry.downloads()).filteredOn(path -> path.contains("@esbuild")).hasSize(1);
  }

  @Test
  void esbuildComesFromTheRegistryWhereMavenHasNoneAndOnlyWithItsPinnedHash() throws IOException {
    project = new Project(temp.resolve("bare")).sources("main.ts", "export enum Needs { Esbuild }");
    project.cacheDirectory = temp.resolve("empty");
    project.npmRegistry = registry.url();
    project.artifacts =
        coordinates -> {
          throw new PackagerException("cannot get " + coordinates, "Check the mirrors.");
        };
    String name = "@esbuild/" + new File("node_modules/@esbuild").list()[0];
    NpmPackage forged = NpmPackage.of(name + "@" + EsbuildBinary.FROM_MAVEN, "");
    registry.publish(forged);
    assertThat(project.failure())
        .contains(
            "cannot get org.mvnpm.at.esbuild", "does not have the checksum that Packager gives");

    // The plugin's own build has had npm fetch it.
    Process pack =
        new ProcessBuilder("npm", "pack", "--prefer-offline", name + "@" + EsbuildBinary.FROM_MAVEN)
            .directory(temp.toFile())
            .start();
    assertThat(pack.onExit().join().exitValue()).isZero();
    registry.publish(
        forged.withTarball(
            Files.readAllBytes(
                temp.resolve(
                    name.substring(1).replace('/', '-')
                        + "-"
                        + EsbuildBinary.FROM_MAVEN
                        + ".tgz"))));
    assertThat(Project.content(project.build().distribution(), "main")).contains("Esbuild");
  }
}
