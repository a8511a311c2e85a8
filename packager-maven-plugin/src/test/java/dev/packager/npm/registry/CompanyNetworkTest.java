package dev.packager.npm.registry;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.packager.npm.NpmProject;
import dev.packager.testing.Folders;
import dev.packager.testing.Project;
import dev.packager.testing.TestProxy;
import dev.packager.testing.WebServer;
import dev.packager.tool.http.Http;
import dev.packager.tool.http.Network;
import java.io.IOException;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Which login and which proxy a download gets, from the settings of each tool. */
class CompanyNetworkTest {
  private static final String TARBALL = "/npm/@acme/a/-/a-1.0.0.tgz";
  private static final URI FAR = URI.create("https://npm.corp.example/a");

  @TempDir Path temp;
  private Project project;
  private WebServer server;
  private final List<String> logins = new CopyOnWriteArrayList<>();

  @BeforeEach
  void start() {
    server = new WebServer(temp);
    project = new Project(temp.resolve("app"));
    project.home = temp.resolve("home");
    project.environment.putAll(
        Map.of(
            "XDG_CONFIG_HOME", temp.resolve("config").toString(), "TOKEN", "s3cret", "EMPTY", ""));
    project.npmRegistry = server.url("/npm/");
    answer(server, TARBALL, 200);
  }

  @AfterEach
  void stop() {
    server.close();
    assertThat(project.log.text()).doesNotContain("s3cret");
  }

  private void answer(WebServer at, String path, int status) {
    at.handlers()
        .put(
            path,
            exchange -> {
              logins.add(String.valueOf(exchange.getRequestHeaders().getFirst("Authorization")));
              WebServer.respond(exchange, status, "application/gzip", new byte[1]);
            });
  }

  /** KEY stands for the registry as a key, and URL for its address. */
  private void write(String path, String text) {
    String url = server.url("/npm/");
    Folders.write(
        temp,
        path,
        text.replace("\\n", "\n")
            .replace("KEY", url.substring("http:".length()))
            .replace("URL", url));
  }

  private Registry registry() {
    return new Registry(NpmProject.at(project.base), project.access());
  }

  private void download(Registry registry, String locked) {
    try {
      registry.download("@acme/a", "1.0.0", locked, temp.resolve("a.tgz"), bytes -> {});
    } catch (Registry.NotFound e) {
      throw e.explained();
    }
  }

  private void download() {
    download(registry(), "");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        ".npmrc|KEY:_authToken=${NPM_TOKEN}|401|NPM_TOKEN",
        ".npmrc|KEY:_authToken=${EMPTY}|403|EMPTY",
        ".npmrc|registry=URL\\n_auth=${NPM_AUTH}|404|NPM_AUTH",
        ".npmrc|KEY:username=ada\\nKEY:_password=${PASSWORD}|401|PASSWORD",
        ".yarnrc.yml|npmRegistryServer: URL\\nnpmAuthToken: ${NPM_TOKEN:-}|401|NPM_TOKEN"
      })
  void anUnsetVariableMattersOnlyOnceTheRegistryRefuses(
      String file, String text, int status, String variable) {
    write("app/" + file, text);
    download();
    assertThat(logins).containsExactly("null");
    answer(server, TARBALL, status);
    assertThatThrownBy(this::download)
        .hasMessageContainingAll(
            "HTTP " + status, file + ": ", "needs the environment variable " + variable);
  }

  @Test
  void theUsersLoginServesWhileTheProjectsVariableIsUnset() {
    write("app/.npmrc", "KEY:_authToken=${NPM_TOKEN}\nproxy=${UNSET}");
    write("home/.npmrc", "KEY:_authToken=own");
    download();
    assertThat(logins).containsExactly("Bearer own");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "yarn|home/.yarnrc.yml|npmRegistries: {'KEY': {npmAuthToken: '${TOKEN}'}}|Bearer s3cret",
        "yarn|home/.yarnrc.yml|npmRegistries: {'URL': {npmAuthIdent: 'a:b'}}|Basic YTpi",
        "yarn|home/.yarnrc.yml|npmRegistryServer: URL\\nnpmAuthToken: ${UNSET-other}|Bearer other",
        "yarn|home/.yarnrc.yml|npmScopes: {acme: {npmRegistryServer: 'URL', npmAuthToken: ours}}|Bearer ours",
        "yarn|home/.yarnrc.yml|npmScopes: {other: {npmRegistryServer: 'URL', npmAuthToken: theirs}}|null",
        "yarn|app/.yarnrc.yml|npmRegistryServer: URL\\nnpmScopes: {acme: {npmAuthIdent: YTpi}}|Basic YTpi",
        "npm|home/.yarnrc.yml|npmRegistries: {'KEY': {npmAuthToken: yarns}}|null",
        "pnpm|config/pnpm/auth.ini|KEY:_authToken=${TOKEN}|Bearer s3cret",
        "pnpm|config/pnpm/auth.ini|KEY:_authToken=all\\nKEY:@acme:_authToken=scoped|Bearer scoped",
        "pnpm|config/pnpm/config.yaml|_auth: {'URL': {'@': {authToken: stored}}}|Bearer stored",
        "pnpm|config/pnpm/auth.ini|//127.0.0.1:9/npm/:_authToken=elsewhere|null"
      })
  void eachToolsLoginIsSentToItsOwnRegistry(String tool, String file, String text, String login) {
    write(
        "app/" + (tool.equals("pnpm") ? "pnpm-lock.yaml" : "yarn.lock"),
        tool.equals("yarn") ? "__metadata:" : "");
    write(file, text);
    download();
    assertThat(logins).containsExactly(login);
  }

  @Test
  void aProjectCannotChooseTheHostOfTheUsersLogin() {
    write("app/.yarnrc.yml", "npmScopes: {acme: {npmRegistryServer: 'URL'}}");
    write("home/.yarnrc.yml", "npmAuthToken: s3cret\nnpmScopes: {acme: {npmAuthToken: s3cret}}");
    answer(server, TARBALL, 401);
    assertThatThrownBy(this::download)
        .hasMessageContaining(
            ".yarnrc.yml: @acme:_authToken is not sent, because that file does not say which registry")
        .hasMessageNotContaining("s3cret");
    assertThat(logins).containsExactly("null");
  }

  @Test
  void theGlobalFileIsFoundAsNpmFindsIt() throws IOException {
    for (String prefix : List.of("node", "brew", "chosen")) {
      write(prefix + "/etc/npmrc", "KEY:_authToken=" + prefix);
    }
    write("named", "KEY:_authToken=named");
    write("node/bin/node", "");
    write("node/lib/npm/bin/npm-cli.js", "");
    Files.createSymbolicLink(temp.resolve("node/bin/npm"), Path.of("../lib/npm/bin/npm-cli.js"));
    project.environment.put("PATH", temp.resolve("node/bin").toString());
    download();
    write("node/lib/npm/npmrc", "prefix=" + temp.resolve("brew"));
    download();
    write("home/.npmrc", "prefix=" + temp.resolve("chosen"));
    download();
    project.environment.put("NPM_CONFIG_GLOBALCONFIG", temp.resolve("named").toString());
    download();
    Folders.write(
        project.home.resolve(".npmrc"),
        ("# caf\u00e9\n" + server.url("/").substring(5) + "npm/:_authToken=user")
            .getBytes(ISO_8859_1));
    download();
    assertThat(logins)
        .containsExactly(
            "Bearer node", "Bearer brew", "Bearer chosen", "Bearer named", "Bearer user");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "registry=URL\nKEY:_authToken=s3cret",
        "@acme:registry=URL\nKEY:_authToken=s3cret",
        "registry=URL\n_authToken=s3cret"
      })
  void aTarballUnderAnotherPathOfTheRegistrysHostGetsItsLogin(String npmrc) {
    String path = "/projects/7/npm/@acme/a/-/@acme/a-1.0.0.tgz";
    project.npmRegistry = null;
    write("app/.npmrc", npmrc);
    server.handlers().remove(TARBALL);
    answer(server, path, 200);
    download(registry(), server.url(path));
    try (WebServer other = new WebServer(temp)) {
      answer(other, path, 200);
      download(registry(), other.url(path));
    }
    write(
        "app/.npmrc",
        npmrc + "\n" + server.url("/projects/7/").substring(5) + ":_authToken=its-own");
    download(registry(), server.url(path));
    assertThat(logins).containsExactly("Bearer s3cret", "null", "Bearer its-own");
  }

  @Test
  void aRegistryThatStaysBusyIsWaitedForOnlyOnce() {
    answer(server, TARBALL, 503);
    Registry registry = registry();
    assertThatThrownBy(() -> download(registry, "")).hasMessageContaining("HTTP 503 (3 attempts)");
    assertThatThrownBy(() -> download(registry, "")).hasMessageContaining("HTTP 503");
    assertThat(logins).hasSize(4);
  }

  @ParameterizedTest
  @ValueSource(strings = {"HTTPS_PROXY", "http_proxy", "npm_config_proxy", "proxy", "https-proxy"})
  void aDownloadGoesThroughTheProxyWithItsLogin(String setting) throws IOException {
    try (TestProxy proxy = new TestProxy("me", "s3cret@+")) {
      String address = "http://me:s3cret%40+@127.0.0.1:" + proxy.port();
      if (setting.contains("_")) {
        project.environment.put(setting, address);
      } else {
        write("app/.npmrc", setting + "=" + address);
      }
      proxy.allow(server.url("/"));
      download();
      project.environment.put("NO_PROXY", "example.org, 127.0.0.1");
      download();
      assertThat(proxy.requests()).containsExactly("GET " + server.url(TARBALL));
      assertThat(logins).hasSize(2);
    }
  }

  /** Makes no request. Takes whether settings.xml has a proxy for other hosts. */
  private String proxyFor(URI url, boolean hasProxies) {
    Network settings =
        new Network() {
          @Override
          public Optional<Proxy> proxy(URI any) {
            return Optional.empty();
          }

          @Override
          public boolean hasProxies() {
            return hasProxies;
          }

          @Override
          public Map<String, String> headers(String serverId) {
            return Map.of();
          }
        };
    Http http = new Http(settings, project.access().http().get().limits(), true, project.log);
    NpmAccess access = new NpmAccess(() -> http, null, project.home, project.environment, false);
    return new Registry(NpmProject.at(project.base), access)
        .http()
        .network()
        .proxy(url)
        .map(Object::toString)
        .orElse("direct");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "HTTPS_PROXY=my_proxy:3128||my_proxy:3128",
        "HTTP_PROXY=http://p:1||direct",
        "HTTPS_PROXY=http://p/|proxy=false|p:80",
        "HTTPS_PROXY=http://p:1|proxy=http://q:2|q:2",
        "HTTPS_PROXY=http://p:1|proxy=http://q:2\\nhttps-proxy=http://r:3|r:3",
        "HTTPS_PROXY=http://p:1 no_proxy=.corp.example||direct",
        "HTTPS_PROXY=http://p:1 NO_PROXY=*.corp.example:443||direct",
        "HTTPS_PROXY=http://p:1 NO_PROXY=*||direct",
        "HTTPS_PROXY=http://p:1 NO_PROXY=orp.example,||p:1",
        "HTTPS_PROXY=http://p:1|noproxy[]=corp.example\\nnoproxy[]=other|direct"
      })
  void theProxyIsChosenAsByNpm(String variables, String npmrc, String expected) {
    Stream.of(variables.split(" "))
        .map(each -> each.split("="))
        .forEach(pair -> project.environment.put(pair[0], pair[1]));
    write("app/.npmrc", Objects.toString(npmrc, ""));
    assertThat(proxyFor(FAR, false)).isEqualTo(expected);
    assertThat(proxyFor(FAR, true)).isEqualTo("direct");
    assertThat(proxyFor(URI.create(server.url("/")), false)).isEqualTo("direct");
  }

  @Test
  void aProxyOfAnotherKindIsNamedWithoutItsPassword() {
    project.environment.put("HTTPS_PROXY", "socks5://me:s3cret@p:1080");
    assertThat(proxyFor(FAR, false)).isEqualTo("direct");
    assertThat(project.log.text()).contains("HTTPS_PROXY is not an HTTP proxy");
  }

  @ParameterizedTest
  @ValueSource(strings = {"ci:s3/cret", "ci:/s3cret", "ci:s3#c/ret", "ci:s3c ret/@", "ci:s3?cret"})
  void aPasswordThatBreaksTheRegistrysUrlIsNotShown(String login) {
    project.npmRegistry = "https://" + login + "@npm.corp.example/npm/";
    assertThatThrownBy(() -> registry().of("a"))
        .hasMessageContainingAll("\"https://***@npm.corp.example/npm/\" is not", "percent-encode")
        .hasMessageNotContaining("s3");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "yarn.lock|__metadata:|YARN_NPM_REGISTRY_SERVER|",
        "yarn.lock|__metadata:|.yarnrc.yml|npmRegistryServer: URL",
        "yarn.lock|# yarn lockfile v1|YARN_REGISTRY|",
        "yarn.lock|# yarn lockfile v1|app/.yarnrc|registry \"URL\"",
        "yarn.lock|# yarn lockfile v1|home/.yarnrc|registry URL",
        "pnpm-lock.yaml|lockfileVersion: '9.0'|pnpm_config_registry|"
      })
  void aTokenIsForTheRegistryThatTheProjectsToolWouldUse(
      String lock, String lockText, String where, String setting) {
    project.npmRegistry = null;
    write("app/" + lock, lockText);
    write("app/.npmrc", "_authToken=${TOKEN}");
    if (setting == null) {
      project.environment.put(where, server.url("/npm/"));
    } else {
      write(where, setting);
    }
    assertThat(registry().of("a")).hasToString(server.url("/npm/"));
    download();
    assertThat(logins).containsExactly("Bearer s3cret");
  }

  @Test
  void yarnsTokenVariableNeedsItsRegistryVariable() {
    write("app/yarn.lock", "__metadata:");
    write("app/.yarnrc.yml", "npmScopes: {acme: {npmRegistryServer: 'URL'}}");
    project.npmRegistry = null;
    project.environment.put("YARN_NPM_AUTH_TOKEN", "s3cret");
    answer(server, TARBALL, 401);
    assertThat(registry().http().network().headers(registry().of("public")))
        .doesNotContainKey("Authorization");
    assertThatThrownBy(this::download)
        .hasMessageContaining("unless YARN_NPM_REGISTRY_SERVER names");
    project.environment.put("YARN_NPM_REGISTRY_SERVER", server.url("/npm/"));
    answer(server, TARBALL, 200);
    download();
    assertThat(logins).containsExactly("null", "Bearer s3cret");
  }

  @Test
  void theUsersMirrorWinsOverAProjectsYarnrc() {
    project.npmRegistry = null;
    write("app/yarn.lock", "");
    write("app/.yarnrc", "registry \"http://127.0.0.1:9/\"");
    write("home/.npmrc", "registry=URL");
    assertThat(registry().of("a")).hasToString(server.url("/npm/"));
  }

  @Test
  void aTokenWithNoRegistryGoesToThePomsOnlyIfItIsTheProjects() {
    write("home/.npmrc", "_authToken=s3cret");
    download();
    write("app/.npmrc", "_authToken=projects");
    download();
    assertThat(logins).containsExactly("null", "Bearer projects");
  }
}
