package dev.packager.tool;

import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.testing.Folders;
import dev.packager.testing.Repository;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.CharRange;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GitTest {
  @Test
  void listsIgnoredFilesAndFoldersRelativeToTheDirectory(@TempDir Path folder) {
    assertThat(Git.ignored(folder)).isEmpty();
    Repository.init(folder).commit(".gitignore", "*.log\nout/\n", "app/a.js", "");
    Folders.write(
        folder,
        "app/b c.log",
        "",
        "app/out/deep/x.js",
        "",
        "app/new/y.js",
        "",
        "app/new/y.log",
        "");
    assertThat(Git.ignored(folder.resolve("app"))).hasValue(Set.of("b c.log", "out/", "new/y.log"));
    assertThat(Git.ignored(folder.resolve("app/new"))).hasValue(Set.of("y.log"));
    assertThat(Git.ignored(folder.resolve("app/out"))).isEmpty();
    assertThat(Git.ignored(folder.resolve("app/out/deep"))).isEmpty();
  }

  @Test
  void aHooksVariablesDoNotRedirectACommand(@TempDir Path folder) {
    Repository.init(folder);
    assertThat(
            Git.in(folder)
                .with(Map.of("GIT_DIR", "elsewhere"))
                .run("rev-parse", "--git-dir")
                .text())
        .isEqualTo(".git");
  }

  @ParameterizedTest
  @CsvSource({
    "https://example.org/ada/app.git, ada/app",
    "https://t0ken@example.org:8443/ada/app/, ada/app",
    "git@example.org:ada/app.js.git, ada/app.js",
    "ssh://git@example.org:22/ada/app, ada/app",
    "https://example.org/app.git, ''",
    "/srv/ada/app.git, ''",
    "file:///srv/ada/app.git, ''",
    "C:\\ada\\app, ''",
    "C:/ada/app, ''"
  })
  void namesTheRepositoryOfAServerOnly(String url, String repository) {
    assertThat(GitUrl.of(url).repository()).isEqualTo(repository);
  }

  @Property(tries = 300, seed = "3")
  void noPasswordSurvivesInAShownUrl(
      @ForAll
          @CharRange(from = 'a', to = 'f')
          @Chars({':', '/', '%', '+', '#'})
          @StringLength(max = 12)
          String password) {
    GitUrl url = GitUrl.of("https://ada:" + password + "@example.org/ada/app.git");
    assertThat(url).hasToString("https://example.org/ada/app.git");
    assertThat(url.repository()).isEqualTo("ada/app");
  }
}
