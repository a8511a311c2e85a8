package dev.packager.it;

import static dev.packager.testing.Chromium.assertShows;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import dev.packager.testing.Chromium;
import dev.packager.testing.Folders;
import dev.packager.testing.Maven;
import dev.packager.testing.RealLibraries;
import dev.packager.testing.Repository;
import dev.packager.testing.RunningMaven;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The spring-boot template, against the real server that it builds. */
class SpringBootIT {
  private static final String SECURITY =
      """

      package com.example;

      import org.springframework.context.annotation.*;
      import org.springframework.security.config.Customizer;
      import org.springframework.security.config.annotation.web.builders.HttpSecurity;
      import org.springframework.security.web.SecurityFilterChain;
      import org.springframework.web.bind.annotation.*;
      import org.springframework.web.socket.*;
      import org.springframework.web.socket.config.annotation.*;
      import org.springframework.web.socket.handler.TextWebSocketHandler;

      @Configuration @EnableWebSocket @RestController
      class More implements WebSocketConfigurer {
        @Bean SecurityFilterChain login(HttpSecurity http) throws Exception {
          return http.authorizeHttpRequests(all -> all.anyRequest().authenticated()).formLogin(Customizer.withDefaults()).csrf(csrf -> csrf.disable()).build();
        }
        @PostMapping("/api/shout") String shout(@RequestBody String text) { return text.toUpperCase(); }
        @PostMapping("/api/expire") void expire(jakarta.servlet.http.HttpSession session) { session.invalidate(); }
        public void registerWebSocketHandlers(WebSocketHandlerRegistry registry) {
          registry.addHandler(new TextWebSocketHandler() {
            protected void handleTextMessage(WebSocketSession session, TextMessage text) throws Exception { session.sendMessage(new TextMessage(text.getPayload() + "!")); }
          }, "/api/socket");
        }
      }
      """;

  @TempDir Path folder;
  private BootJar server;

  @AfterEach
  void stop() {
    if (server != null) {
      server.close();
    }
  }

  @Test
  void itRunsFromItsJarBehindALoginAndUnderTheDevelopmentServer() throws Exception {
    Path project = Archetype.generate(folder, "shop", "-Dtemplate=spring-boot");
    Folders.write(project, ".mvn/maven.config", "-Dpackager.npmRegistry=" + RealLibraries.url());
    Repository.init(project).commit("notes.txt", "").git("checkout", "-qb", "feature/x");
    Maven maven = Maven.in(project).env("PATH", WithoutNode.path());
    assertThat(maven.succeeds("package"))
        .contains("Tests run: 2, Failures: 0", "Tests run: 1, Failures: 0", "Checked the types");
    try (ZipFile jar = new ZipFile(project.resolve("target/shop-1.0.0-SNAPSHOT.jar").toFile())) {
      assertThat(jar.stream().map(ZipEntry::getName).filter(name -> name.contains("/static/")))
          .contains("BOOT-INF/classes/static/index.html")
          .noneMatch(name -> name.matches(".*(feature|docs|\\.json|\\.map).*"));
    }
    String url;
    try (Chromium chromium = new Chromium()) {
      Page page =
          chromium.open(
              run(project, "--server.servlet.context-path=/any/path", "--app.stage=a \"<b>")
                  + "/any/path/hello/Jörg");
      assertShows(page, "h1", "Hello, Jörg!");
      assertShows(page, "footer", "Stage: a \"<b>");
      page.click("text=Greet Maven");
      assertShows(page, "h1", "Hello, Maven!");
      assertThat(page.url()).endsWith("/any/path/hello/Maven");
      assertThat(page.getAttribute("meta[name=description]", "content"))
          .isEqualTo("A Spring Boot server with a React page.");
      assertThat(
              page.evaluate(
                  "Promise.all([location, ...[...document.querySelectorAll('script, link[rel=stylesheet]')].map(e => e.src || e.href)].map(url => fetch(url).then(r => r.headers.get('Cache-Control')))).then(all => [...new Set(all)].join('; '))"))
          .isEqualTo("no-cache; max-age=31536000, public, immutable");
      assertThat(
              page.evaluate("navigator.serviceWorker.getRegistrations().then(all => all.length)"))
          .isEqualTo(0);
      assertThat(chromium.errors()).isEmpty();
      stop();

      secure(project);
      maven.succeeds("package", "-DskipTests", "-Dpackager.serviceWorker");
      url = run(project, "--spring.security.user.password=secret");
      assertAnExpiredSessionLeadsToTheLoginAndBack(chromium.open(url + "/"), url);
    }
    assertTheDailyLoop(project, maven, url);
  }

  private static void secure(Path project) {
    String starters =
        Stream.of("security", "websocket")
            .map(
                name ->
                    "<dependency><groupId>org.springframework.boot</groupId><artifactId>spring-boot-starter-"
                        + name
                        + "</artifactId></dependency>")
            .collect(Collectors.joining());
    edit(project.resolve("pom.xml"), "<dependencies>", "<dependencies>" + starters);
    edit(
        project.resolve("pom.xml"),
        "<proxy>",
        "<proxy><route><path>/login</path><url>${backend.url}</url></route>");
    Folders.write(project, "src/main/java/com/example/More.java", SECURITY);
    // A service worker stores only the page that was built, so the server must not fill it in.
    edit(
        project.resolve("src/main/java/com/example/PageController.java"),
        "\"{stage}\"",
        "\"{nothing}\"");
  }

  private static void edit(Path file, String from, String to) {
    assertThat(Folders.read(file)).contains(from);
    Folders.write(file, Folders.read(file).replace(from, to).getBytes(UTF_8));
  }

  private String run(Path project, String... arguments) throws IOException, InterruptedException {
    server = BootJar.run(project.resolve("target/shop-1.0.0-SNAPSHOT.jar"), arguments);
    return server.url();
  }

  private static void signIn(Page page) {
    page.fill("#username", "user");
    page.fill("#password", "secret");
    page.click("button[type=submit]");
    assertShows(page, "h1", "Hello, world!");
  }

  private static void assertAnExpiredSessionLeadsToTheLoginAndBack(Page page, String url) {
    signIn(page);
    page.waitForFunction("navigator.serviceWorker.controller");
    page.evaluate("fetch('/api/expire', { method: 'POST' }).then(() => {})");
    page.navigate(url + "/");
    assertThat(page.url()).endsWith("/login");
    assertThat(page.evaluate("caches.keys().then(String)")).isEqualTo("");
    // Long enough for the browser's own check of sw.js, which the login would return to.
    page.waitForTimeout(3000);
    signIn(page);
    assertThat(page.url()).doesNotContain("sw.js");
  }

  /** In a browser of its own: ports share cookies, and a login returns to any late request. */
  private static void assertTheDailyLoop(Path project, Maven maven, String backEnd) {
    try (RunningMaven serve =
            maven.start("packager:serve", "-Dpackager.port=0", "-Dbackend.url=" + backEnd);
        Chromium chromium = new Chromium()) {
      String url = serve.appUrl();
      Page page = chromium.open(url + "login");
      signIn(page);
      assertThat(page.url()).startsWith(url);
      page.navigate(url + "hello/again");
      assertShows(page, "h1", "Hello, again!");
      assertThat(
              page.evaluate(
                  "fetch('/api/shout', { method: 'POST', body: 'hi' }).then(r => r.text())"))
          .isEqualTo("HI");
      assertThat(
              page.evaluate(
                  "new Promise((done, fail) => { const s = new WebSocket('/api/socket'); s.onopen = () => s.send('hi'); s.onmessage = e => done(e.data); s.onerror = fail })"))
          .isEqualTo("hi!");

      page.dblclick("button");
      edit(project.resolve("src/main/frontend/src/Counter.tsx"), "Count: ", "Clicks: ");
      assertShows(page, "button", "Clicks: 2");
      edit(project.resolve("src/main/frontend/src/style.css"), "gap: 1rem", "gap: 7px");
      page.waitForFunction("getComputedStyle(document.querySelector('nav')).gap == '7px'");
      assertShows(page, "button", "Clicks: 2");
    }
  }
}
