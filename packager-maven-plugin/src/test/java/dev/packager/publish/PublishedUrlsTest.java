package dev.packager.publish;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.packager.tool.GitUrl;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PublishedUrlsTest {
  @ParameterizedTest
  @CsvSource({
    "git@github.com:Ada/App.git, main, '', '', '', https://ada.github.io/App/",
    "https://t0ken@github.com/Ada/App, v1#2, '', '', '', https://ada.github.io/App/v1%232/",
    "git@github-work:Ada/Ada.github.io.git, v1, admin, '', '', https://ada.github.io/admin/v1/",
    "git@github.com:Ada/App.git, v1, '', app.example.org, '', https://app.example.org/v1/",
    "git@example.org:Ada/App.git, v1, '', '', https://{user}.example.org/{repo}/{ref}.json, https://ada.example.org/App/v1/"
  })
  void namesThePage(
      String remote, String ref, String path, String domain, String pagesUrl, String page) {
    assertThat(lines(remote, ref, path, domain, pagesUrl).get(0)).isEqualTo("Page:       " + page);
  }

  @Test
  void makesUpNoAddressForAnotherHost() {
    assertThat(lines("git@example.org:Ada/App.git", "v1", "admin", "", ""))
        .containsExactly("Dependency: Ada/App:admin/v1");
    assertThat(lines("/srv/ada/app.git", "v1", "", "", "")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"https://example.org", "example.org/app", "example.org:80", "a.org\nb.org", "app"})
  void aCnameIsOneBareDomain(String cname) {
    assertThatThrownBy(() -> PublishedUrls.domain(cname)).hasMessageContaining("<cname>");
  }

  private static List<String> lines(
      String remote, String ref, String path, String domain, String pagesUrl) {
    Deployment deployment =
        new Deployment(
            null,
            "g:a",
            PublishFixture.branch(ref),
            null,
            List.of(),
            new Deployment.Options(path, "", pagesUrl, "", false, false));
    return PublishedUrls.of(deployment, GitUrl.of(remote), domain);
  }
}
