package dev.packager.publish;

import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.tool.GitUrl;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a page with a base needs of the branch. */
class DeepLinksTest extends PublishFixture {
  @Test
  void theBranchGetsOneNotFoundPageThatOutlivesTheRef() {
    publish(site(branch("main"), "page"));
    assertThat(server.files(PAGES)).doesNotContain("404.html");
    root = "/app/";
    publish(site(branch("x"), "page"));
    publish(removal("x"));
    assertThat(server.read(PAGES, "404.html")).contains("data-root=\"/app/\"");
  }

  @Test
  void aProjectsOwnPageStaysUntilItIsGivenUp() {
    root = "/app/";
    publish(site(branch("x"), "page", "404.html", "own"));
    assertThat(server.files(PAGES)).doesNotContain("404.html");
    publish(site(branch("main"), "page", "404.html", "own"));
    publish(site(branch("y"), "page"));
    assertThat(server.read(PAGES, "404.html")).isEqualTo("own");
    publish(site(branch("main"), "page"));
    assertThat(server.read(PAGES, "404.html")).contains("data-root");
  }

  @Test
  void aDomainThatTheBuildDidNotKnowOfIsRefused() {
    byHand("CNAME", "app.example.org");
    root = "/app/";
    refused(site(branch("main"), "page")).hasMessageContaining("Set <cname> to app.example.org");
  }

  @ParameterizedTest
  @CsvSource({
    "git@github.com:ada/app.git, '', /app/",
    "https://github.com/Ada/ada.github.io, '', /",
    "/srv/my app.git/, '', /my%20app/",
    "git@github.com:ada/app.git, https://example.org/sites/{repo}/{ref}.json, /sites/app/"
  })
  void thePathFollowsFromTheRemote(String url, String pagesUrl, String expected) {
    assertThat(PublishedUrls.rootPath(pagesUrl, GitUrl.of(url))).isEqualTo(expected);
  }
}
